"""Settings from the environment, and serving behind a TLS proxy."""

import http.client
import re
import subprocess
import sys
from urllib.parse import urlencode

import pytest

from tests.outside import ROOT
from tests.processes import Program, Server

PUBLIC = "https://plan.example.com"


def test_djangos_deployment_check_is_clean_with_an_https_address_and_only_then(tmp_path):
    def check(**environment):
        manage = Program(tmp_path, [], [sys.executable, ROOT / "manage.py"], **environment)
        return manage.run("check", "--deploy", "--fail-level", "WARNING")

    assert check(MAKEREADY_URL=PUBLIC) == "System check identified no issues (0 silenced)."
    with pytest.raises(subprocess.CalledProcessError):
        check()


def test_forms_work_as_a_proxy_passes_them_on_and_cookies_are_secure(tmp_path):
    with Server(tmp_path, MAKEREADY_URL=f"{PUBLIC}:443/") as server:
        assert server.setup_link.startswith(f"{PUBLIC}/setup/")
        server.run("password", "owner", input="ink-and-paper\nink-and-paper\n", start_new_session=True)
        backend = http.client.HTTPConnection(server.url.removeprefix("http://"))

        def forward(method, body=None, **headers):
            headers |= {"Host": "plan.example.com", "Content-Type": "application/x-www-form-urlencoded"}
            backend.request(method, "/sign-in/", body, headers)
            return (response := backend.getresponse()), response.read().decode()

        page, html = forward("GET")
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        form = {"csrfmiddlewaretoken": re.search(r'token" value="(\w+)', html)[1]}
        form = urlencode(form | {"username": "owner", "password": "ink-and-paper"})
        cookie = page.headers["Set-Cookie"].partition(";")[0]
        assert forward("POST", form, Cookie=cookie, Origin="https://elsewhere.example")[0].status == 403
        signed_in, _ = forward("POST", form, Cookie=cookie, Origin=PUBLIC)
        assert signed_in.status == 302
        assert ["Secure" in cookie for cookie in signed_in.headers.get_all("Set-Cookie")] == [True, True]


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("REDIS_URL", ""),
        ("REDIS_URL", "localhost:6379"),
        ("REDIS_URL", "redis://:hunter/2@127.0.0.1"),
        ("DATABASE_URL", "postgresql://me:hunter#2@127.0.0.1/name"),
        ("MAKEREADY_URL", f"{PUBLIC}/hunter"),
        ("MAKEREADY_SECRET_KEY", "hunter"),
    ],
)
def test_a_wrong_variable_is_named_and_not_repeated(tmp_path, variable, value):
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        Program(tmp_path, [], **{variable: value}).run("token" if value else "worker", *["robot"] * bool(value))
    assert (refusal.value.returncode, "hunter" in refusal.value.stderr) == (2, False)
    assert refusal.value.stderr.startswith(f"Error: {variable}: ")
