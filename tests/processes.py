"""The product as real processes."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request

COMMAND = [sys.executable, "-m", "dss"]


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return outcome


class Server:
    """`makeready serve` on a free port, with its data in `home`."""

    def __init__(self, home, command=COMMAND, **environment):
        inherited = {key: value for key, value in os.environ.items() if not key.startswith(("DJANGO", "DATABASE_"))}
        self.home, self.command = home, command
        self.environment = inherited | {"MAKEREADY_HOME": str(home)} | environment

    def __enter__(self):
        log = self.home / "server.log"
        with log.open("w") as output:
            arguments = [*self.command, "serve", "--port", "0"]
            self.process = subprocess.Popen(
                arguments, env=self.environment, cwd=self.home, stdout=output, stderr=output
            )
        eventually(lambda: self.process.poll() is not None or "serving at" in log.read_text())
        assert self.process.poll() is None, log.read_text()
        self.url = re.search(r"http://[\d.:]+", log.read_text())[0]
        assert self.call("GET", "/healthz")[0] == 200
        self.printed = log.read_text()
        return self

    def __exit__(self, *error):
        self.process.terminate()
        self.process.wait(timeout=30)

    @property
    def setup_link(self):
        return re.search(r"http://\S+/setup/\S+", self.printed)[0]

    def run(self, *arguments, **options):
        given = {"env": self.environment, "cwd": self.home, "capture_output": True, "text": True, "check": True}
        return subprocess.run([*self.command, *arguments], **given, **options).stdout.strip()

    def call(self, method, path, body=None, token=None):
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.url + path, data, headers, method=method)
        try:
            response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            content = response.read()
            return response.status, json.loads(content) if "json" in response.headers["Content-Type"] else content

    def finished_job(self, job_id, token):
        def finished():
            _, job = self.call("GET", f"/api/v1/jobs/{job_id}/", token=token)
            return job["state"] not in ("queued", "running") and job

        return eventually(finished)
