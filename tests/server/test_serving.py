"""`makeready serve` as a user starts it."""

import os
import site
import subprocess
import sys
import venv

import pytest

from tests.outside import ROOT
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
