"""A workspace with a little of everything in it, made over REST."""

from dss.jobs.models import Job
from fitting.sample import sample_fit
from mcda.sample import sample_study
from tests.jobs.inline import run_here
from tests.planning.shops import full_shop
from tests.queueing.queues import PAPER

COSTS = {"server": 10, "extra_server": 14, "waiting": 2}
DOCUMENTS = {
    "shops": (full_shop(), {"method": "edd"}),
    "sequences": (
        {"jobs": [{"name": n, "duration": 2, "due": 3} for n in "AB"]},
        {"method": "descent", "iterations": 9},
    ),
    "studies": (sample_study().as_json(), {"group": False}),
    "queues": (PAPER | {"costs": COSTS, "wait_target": 0.5, "design": {"max_servers": 3}}, {"method": "design"}),
    "tours": ({"stops": ["Works", "Évora", "=Porto"], "costs": [[0, 1, 4], [2, 0, 1], [1, 5, 0]]}, {}),
    "fits": (sample_fit().as_json(), {}),
}


def fill(api):
    """The ids of what it made, by collection."""

    def post(path, body=None):
        answer = api.post(f"/api/v1/{path}", body)
        assert answer.status_code < 300, answer.json()
        return answer.json()

    ids = {}
    for collection, (document, options) in DOCUMENTS.items():
        ids[collection] = post(f"{collection}/", document)["id"]
        ids["jobs"] = post(f"{collection}/{ids[collection]}/runs/", options)["id"]
        run_here(Job.objects.get(pk=ids["jobs"]))
    ids["plans"] = api.get("/api/v1/plans/").json()["results"][0]["id"]
    post(f"plans/{ids['plans']}/edits/", {"kind": "move", "order": "A", "operation": "A1"})
    spare = post("fits/", {"name": "Deleted", "formula": "x^2"})["id"]
    api.delete(f"/api/v1/fits/{spare}/")
    ids["history"] = api.get("/api/v1/history/").json()["results"][0]["id"]
    ids["invitations"] = post("invitations/", {"role": "viewer"})["id"]
    return ids


def everything_stored(*left_out):
    from dss.backups.tables import known_migrations, tables_after

    def plain(row):
        return [bytes(value) if isinstance(value, memoryview) else value for value in row]

    tables = {label: model for label, model in tables_after(known_migrations()).items() if label not in left_out}
    return {label: [*map(plain, model.objects.order_by("pk").values_list())] for label, model in tables.items()}
