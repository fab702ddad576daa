"""Keeps a small backup of this release, with what REST says of it: `pytest tests/backups/keep_release.py`.

Its name keeps it out of the test run. Those of earlier releases are never made again.
"""

import json
from pathlib import Path

from dss import __version__
from dss.accounts.services import create_token
from dss.backups.saving import save_backup
from tests.filling import DOCUMENTS, fill


def test_keep_a_backup_of_this_release(committing, api, user, workspace, member):
    path, ids = Path(__file__).with_name("releases") / f"{__version__}.zip", fill(api)
    assert not path.exists()
    member("operator")
    token = create_token(user, workspace, "kept")
    routes = [f"{name}/{ids[name]}/{part}" for name in DOCUMENTS for part in ("", "document/")]
    routes += [f"plans/{ids['plans']}/{part}" for part in ("", "result/", "edits/")]
    routes += [f"jobs/{job.pk}/" for job in workspace.jobs.all()] + ["members/", "tokens/", "history/"]
    answers = {f"/api/v1/{route}": api.get(f"/api/v1/{route}").json() for route in routes}
    path.parent.mkdir(exist_ok=True)
    save_backup(path)
    path.with_suffix(".json").write_text(json.dumps({"token": token, "answers": answers}) + "\n")
