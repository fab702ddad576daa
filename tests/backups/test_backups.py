"""Backups by the real commands, between real databases."""

import gzip
import json
import sqlite3
import subprocess
import threading
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from django.core.management import call_command

from dss.backups.restoring import restore_backup
from dss.backups.saving import save_backup
from dss.errors import InputError
from tests.filling import everything_stored, fill
from tests.planning.shops import full_shop
from tests.processes import Program, Server
from tests.services import PostgreSQL

RELEASES = sorted(Path(__file__).with_name("releases").glob("*.zip"))


def contents(path):
    with zipfile.ZipFile(path) as archive:
        tables = (name for name in archive.namelist() if name != "manifest.json")
        return {name: [*map(json.loads, archive.read(name).splitlines())] for name in tables}


def holds(answer, earlier):
    """A later release may add keys."""
    if isinstance(earlier, dict):
        return all(key in answer and holds(answer[key], value) for key, value in earlier.items())
    if isinstance(earlier, list):
        return len(answer) == len(earlier) and all(map(holds, answer, earlier))
    return answer == earlier


@pytest.fixture
def backup(committing, api, tmp_path):
    fill(api)
    save_backup(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_a_restore_gives_back_every_row_and_keeps_what_it_replaces(backup, api):
    before = everything_stored()
    api.post("/api/v1/shops/", full_shop())
    with pytest.raises(InputError, match="add --replace"):
        restore_backup(backup)
    _, replaced = restore_backup(backup, replace=True)
    assert everything_stored() == before
    assert (len(contents(replaced)["tables/planning.shop.jsonl"]), backup.stat().st_mode & 0o077) == (2, 0)
    assert api.post("/api/v1/shops/", full_shop()).status_code == 201


def test_a_backup_that_is_damaged_or_too_new_changes_nothing(backup, tmp_path):
    before = everything_stored()
    spoilers = {
        "is damaged": lambda name, data: b"" if "planning.order" in name else data,
        "nothing has changed": lambda name, data: data.replace(b"[", b"[9", 1) if "planning.shop" in name else data,
        "a later release": lambda name, data: data.replace(b'"format_version": 1', b'"format_version": 2'),
    }
    for message, spoil in spoilers.items():
        with zipfile.ZipFile(backup) as sound, zipfile.ZipFile(tmp_path / "spoilt.zip", "w") as spoilt:
            for name in sound.namelist():
                spoilt.writestr(name, spoil(name, sound.read(name)))
        with pytest.raises(InputError, match=message):
            restore_backup(tmp_path / "spoilt.zip", replace=True)
    (other := tmp_path / "orders.csv").write_text("mine")
    for attempt in (save_backup, restore_backup):
        with pytest.raises(InputError, match="no backup"):
            attempt(other)
    assert (everything_stored(), other.read_text()) == (before, "mine")


@pytest.mark.parametrize("path", RELEASES, ids=lambda path: path.stem)
def test_a_release_s_backup_opens_whole(committing, client, path):
    restore_backup(path)
    kept = json.loads(path.with_suffix(".json").read_text())
    for route, earlier in kept["answers"].items():
        assert holds(client.get(route, headers={"Authorization": f"Bearer {kept['token']}"}).json(), earlier), route


@pytest.mark.parametrize("path", RELEASES, ids=lambda path: path.stem)
def test_a_release_s_database_opens_whole(tmp_path, path):
    (tmp_path / "makeready.sqlite3").write_bytes(gzip.decompress(path.with_suffix(".sqlite3.gz").read_bytes()))
    kept = json.loads(path.with_suffix(".json").read_text())
    with Server(tmp_path, DATABASE_URL="") as server:
        for route, earlier in kept["answers"].items():
            assert holds(server.call("GET", route, token=kept["token"])[1], earlier), route
    with closing(sqlite3.connect(tmp_path / "makeready.sqlite3")) as database:  # a preview that was left open
        assert database.execute("SELECT upload_id, name FROM imports_uploadedfile").fetchall() == [(1, "more.csv")]


def test_a_backup_from_before_a_migration_is_brought_up_to_date(committing, api, tmp_path):
    api.post("/api/v1/sequences/", document := {"jobs": [{"name": "A", "duration": 2, "due": 3}]})
    call_command("migrate", "planning", "0003", verbosity=0)
    save_backup(tmp_path / "old.zip")
    call_command("migrate", verbosity=0)
    restore_backup(tmp_path / "old.zip", replace=True)
    [listed] = api.get("/api/v1/sequences/").json()["results"]
    assert (listed["version"], api.get(f"/api/v1/sequences/{listed['id']}/document/").json()) == (1, document)


def test_an_install_moves_from_sqlite_to_postgresql_while_it_serves(tmp_path):
    with Server(tmp_path / "old", DATABASE_URL="") as server, PostgreSQL() as postgresql:
        server.run("restore", RELEASES[-1])
        token, stop, answers = server.run("token", "planner"), threading.Event(), []

        def write():
            while not stop.is_set():
                answers.append(server.call("POST", "/api/v1/shops/", full_shop(), token)[0])

        (writer := threading.Thread(target=write)).start()
        try:
            server.run("backup", tmp_path / "first.zip")
        finally:
            stop.set()
            writer.join()
        first = contents(tmp_path / "first.zip")
        shops = len(first["tables/planning.shop.jsonl"])
        assert (set(answers), shops > 1) == ({201}, True)
        assert len(first["tables/planning.order.jsonl"]) == shops * len(full_shop()["orders"])

        moved = Program(tmp_path / "new", [], DATABASE_URL=postgresql.url)
        moved.run("restore", tmp_path / "first.zip")
        moved.run("backup", tmp_path / "second.zip")
        assert contents(tmp_path / "second.zip") == first
        assert moved.run("token", "somebody-new").startswith("mr_")
        with pytest.raises(subprocess.CalledProcessError) as refusal:
            moved.run("restore", tmp_path / "first.zip")
        assert refusal.value.returncode == 2

        server.run("restore", "--replace", tmp_path / "first.zip")
        assert server.call("GET", "/api/v1/shops/", token=token)[1]["count"] == shops
