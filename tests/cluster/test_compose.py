"""Starts the commands and health checks that docker-compose.yml names, without Docker.

Only addresses are changed: every host becomes this one, and every port a free one.
"""

import json
import os
import re
import secrets
import subprocess
import sys
import tomllib
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml

from tests.cluster import work
from tests.outside import ROOT, program
from tests.processes import Program, Server
from tests.services import PostgreSQL, free_port
from tests.waiting import eventually

COMPOSE, DOCKERFILE = ((ROOT / name).read_text() for name in ("docker-compose.yml", "Dockerfile"))


def services_with(variables):
    def value(found):
        name, sign, default = found.groups()
        return variables[name] if sign == "?" else variables.get(name, default)

    text = re.sub(r"@(postgres|redis):", "@127.0.0.1:", COMPOSE).replace("0.0.0.0", "127.0.0.1")
    ports = {port: str(free_port()) for port in ("8000", "6379", "5432")}
    text = re.sub(r"\b(8000|6379|5432)\b", lambda found: ports[found[0]], text)
    return yaml.safe_load(re.sub(r"\$\{(\w+):([?-])([^}]*)}", value, text))["services"]


def is_healthy(service, environment):
    _, *command = service["healthcheck"]["test"]
    return subprocess.run(command, env=environment, capture_output=True).returncode == 0


def test_the_services_start_pass_their_health_checks_and_run_a_job(tmp_path):
    services = services_with({"POSTGRES_PASSWORD": secrets.token_hex(24), "REDIS_PASSWORD": secrets.token_hex(24)})
    postgresql, _ = PostgreSQL(), program("redis-server")
    path = os.pathsep.join([str(Path(sys.executable).parent), str(postgresql.programs), os.environ["PATH"]])
    given = {name: {"PATH": path} | service["environment"] for name, service in services.items()}
    with ExitStack() as stack:

        def start(name, **options):
            assert not is_healthy(services[name], given[name] | {"MAKEREADY_HOME": str(tmp_path)})
            process = stack.enter_context(subprocess.Popen(services[name]["command"], env=given[name], **options))
            stack.callback(process.terminate)
            eventually(lambda: is_healthy(services[name], given[name]))

        # What PostgreSQL's image does at its first start.
        stack.callback(postgresql.remove)
        postgresql.create(password=given["postgres"]["POSTGRES_PASSWORD"], database=given["postgres"]["POSTGRES_USER"])
        given["postgres"]["PGDATA"] = f"{postgresql.folder}/data"
        start("postgres", cwd=postgresql.folder, **postgresql.as_user)
        start("redis", cwd=tmp_path)

        web = stack.enter_context(
            Server(tmp_path / "web", services["web"]["command"][:1], services["web"]["command"][1:], **given["web"])
        )
        assert is_healthy(services["web"], web.environment)
        workers = [
            Program(tmp_path / f"worker-{number}", services["worker"]["command"], [], **given["worker"])
            for number in range(services["worker"]["deploy"]["replicas"])
        ]
        assert not is_healthy(services["worker"], workers[0].environment)
        for worker in workers:
            stack.enter_context(worker)
        eventually(lambda: is_healthy(services["worker"], workers[0].environment))

        task, token = work.electre(), web.run("token", "robot")
        _, study = web.call("POST", "/api/v1/studies/", task.request[1], token)
        _, job = web.call("POST", f"/api/v1/studies/{study['id']}/runs/", task.request[2], token)
        assert web.finished_job(job["id"], token)["result"] == task.result
        assert len(web.call("GET", "/api/v1/workers/", token=token)[1]["workers"]) == 2


@pytest.mark.parametrize("known", ["POSTGRES_PASSWORD", "REDIS_PASSWORD"])
def test_no_secret_has_a_default(known):
    with pytest.raises(KeyError, match="_PASSWORD"):
        services_with({known: "given"})


def test_the_image_serves_as_a_plain_user_and_is_built_from_all_that_the_wheel_needs():
    assert re.findall(r"^USER (\w+)", DOCKERFILE, re.MULTILINE) == ["makeready"]
    assert json.loads(DOCKERFILE.partition("\nCMD ")[2]) == yaml.safe_load(COMPOSE)["services"]["web"]["command"]
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert set(wheel["only-include"]) <= set(re.findall(r"^!(\S+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
