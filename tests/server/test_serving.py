"""`makeready serve` as a user starts it."""

import json
import os
import site
import subprocess
import sys
import venv

import pytest

from dss.cli import main
from tests.filling import DOCUMENTS
from tests.outside import ROOT
from tests.planning.shops import full_shop, planned
from tests.processes import Program, Server

WHEEL_COMMANDS = [
    "plan shops --method edd",
    "convert shops",
    "sequence sequences --iterations 9",
    "random-jobs",
    "rank studies",
    "queue queues",
    "staff calls.csv --handle-time 180 --target 80/20",
    "tour tours",
    "fit fits",
    "minimise (x-1)^2",
    "worker --help",
    "token robot",
    "password robot",
    "backup all.zip",
    "restore --replace all.zip",
]


def plans_over_rest(server):
    token = server.run("token", "robot")
    assert server.call("GET", "/api/v1/shops/")[0] == 401
    _, shop = server.call("POST", "/api/v1/shops/", full_shop(), token)
    _, job = server.call("POST", f"/api/v1/shops/{shop['id']}/runs/", {"method": "iterative"}, token)
    assert server.call("GET", f"/api/v1/shops/{shop['id']}/document/", token=token) == (200, full_shop())
    assert server.finished_job(job["id"], token)["result"] == planned(full_shop(), "iterative").as_json()
    return token


def test_key_and_data_outlast_a_restart_and_debug_is_off(tmp_path):
    with Server(tmp_path) as server:
        token, key = plans_over_rest(server), (tmp_path / "secret_key").read_text()
        assert "/setup/" in server.setup_link
        status, page = server.call("GET", "/nowhere/")
        assert (status, b"DEBUG" in page) == (404, False)
        with pytest.raises(subprocess.CalledProcessError) as second:
            server.run("serve", "--port", server.url.rpartition(":")[2])
        assert (second.value.returncode, "cannot listen here" in second.value.stderr) == (2, True)
        server.run("password", "robot", input="ink-and-paper\nink-and-paper\n", start_new_session=True)
        assert len(key) >= 50
        assert (tmp_path / "secret_key").stat().st_mode & 0o077 == 0
        assert server.stop() == 0
        server.launch().wait_until_ready()
        assert server.call("GET", "/api/v1/plans/", token=token)[1]["count"] == 1
        assert ("/setup/" in server.printed, (tmp_path / "secret_key").read_text()) == (False, key)
    assert (tmp_path / "makeready.sqlite3").exists() != bool(os.environ.get("DATABASE_URL"))


def installed(source, folder):
    """The command, in a new environment that borrows the dependencies but not their link to the checkout."""
    venv.create(folder)
    [packages], python = folder.glob("lib/*/site-packages"), folder / "bin/python"
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    subprocess.run([python, "-m", "pip", "install", *offline, source], cwd=folder, check=True)
    where = subprocess.check_output([python, "-c", "import planning; print(planning.__file__)"], cwd=folder, text=True)
    assert where.startswith(str(packages))
    return [folder / "bin/makeready"]


def test_the_wheel_serves_and_runs_every_command_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT], check=True)
    for name, (document, _) in DOCUMENTS.items():
        (tmp_path / name).write_text(json.dumps(document))
    (tmp_path / "calls.csv").write_text("start,calls\n2027-03-15 09:00,40\n2027-03-15 09:30,60\n")
    # Kernels are cached by their path, and to compile them all again here would take a minute.
    with Server(tmp_path, installed(*tmp_path.glob("*.whl"), tmp_path / "env"), NUMBA_DISABLE_JIT="1") as server:
        plans_over_rest(server)
        assert b"Create the owner" in server.call("GET", server.setup_link.removeprefix(server.url))[1]
        for path in ("dss/makeready.css", "planning/gantt/main.js", "plotly/plotly.min.js"):
            assert server.call("GET", f"/static/{path}")[0] == 200
        for line in WHEEL_COMMANDS:
            assert server.run(*line.split(), input="ink-and-paper\n" * 2, start_new_session=True), line
    assert {line.split()[0] for line in WHEEL_COMMANDS} | {"serve"} == set(main.list_commands(None))


def test_it_installs_from_a_git_address(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    command = installed(f"git+{ROOT.as_uri()}", tmp_path / "env")
    assert Program(tmp_path, [], command, DATABASE_URL="").run("token", "robot").startswith("mr_")
