"""`makeready serve` as a user starts it."""

import os
import shutil
import site
import socket
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

import pytest

from tests.outside import ROOT, program
from tests.planning.shops import full_shop, planned
from tests.processes import Server


def plans_over_rest(server):
    token = server.run("token", "robot")
    assert server.call("GET", "/api/v1/shops/")[0] == 401
    _, shop = server.call("POST", "/api/v1/shops/", full_shop(), token)
    _, job = server.call("POST", f"/api/v1/shops/{shop['id']}/runs/", {"method": "iterative"}, token)
    assert server.call("GET", f"/api/v1/shops/{shop['id']}/document/", token=token) == (200, full_shop())
    assert server.finished_job(job["id"], token)["result"] == planned(full_shop(), "iterative").as_json()
    return token


@pytest.fixture
def postgresql_url():
    """A cluster of the test's own."""
    programs = Path(program("initdb", *map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")))).parent
    folder, as_user = tempfile.mkdtemp(), {"user": "postgres"} if os.geteuid() == 0 else {}
    if as_user:  # PostgreSQL will not run as root
        shutil.chown(folder, "postgres")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def run(name, *arguments):
        subprocess.run([programs / name, "-D", "data", *arguments], cwd=folder, check=True, **as_user)

    run("initdb", "--username=makeready", "--auth=trust", "--encoding=UTF8", "--no-sync")
    run("pg_ctl", "--log=log", f"--options=-h 127.0.0.1 -p {port} -k {folder} -F", "start")
    yield f"postgresql://makeready@127.0.0.1:{port}/postgres"
    run("pg_ctl", "--mode=immediate", "stop")
    shutil.rmtree(folder)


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
    with Server(tmp_path) as server:
        assert server.call("GET", "/api/v1/plans/", token=token)[1]["count"] == 1
        assert ("/setup/" in server.printed, (tmp_path / "secret_key").read_text()) == (False, key)


def test_on_postgresql(tmp_path, postgresql_url):
    with Server(tmp_path, DATABASE_URL=postgresql_url) as server:
        plans_over_rest(server)
    assert not (tmp_path / "makeready.sqlite3").exists()


def test_the_wheel_serves_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT], check=True)
    venv.create(tmp_path / "env")
    python = tmp_path / "env/bin/python"
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "--python",
            python,
            "install",
            "--no-deps",
            "--no-index",
            *tmp_path.glob("*.whl"),
        ],
        check=True,
    )
    # The dependencies are borrowed, without the link to the checkout that lies among them.
    [packages] = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    where = subprocess.check_output(
        [python, "-c", "import planning; print(planning.__file__)"], cwd=tmp_path, text=True
    )
    assert where.startswith(str(packages))
    with Server(tmp_path, [tmp_path / "env/bin/makeready"]) as server:
        plans_over_rest(server)
        assert b"Create the owner" in server.call("GET", server.setup_link.removeprefix(server.url))[1]
        for path in ("dss/makeready.css", "planning/gantt/main.js", "plotly/plotly.min.js"):
            assert server.call("GET", f"/static/{path}")[0] == 200
