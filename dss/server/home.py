"""The folder that holds the SQLite file and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs


def home_folder() -> Path:
    folder = Path(os.environ.get("MAKEREADY_HOME") or platformdirs.user_data_path("makeready")).expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(home: Path) -> str:
    """The key in the home folder, made on first use and readable by its owner alone."""
    path = home / "secret_key"
    if not path.exists():
        handle, draft = tempfile.mkstemp(dir=home)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
        try:
            with suppress(FileExistsError):  # of two first starts at once, one wins and both use its key
                os.link(draft, path)
        except OSError:  # a file system without links
            Path(draft).replace(path)
        Path(draft).unlink(missing_ok=True)
    return path.read_text().strip()
