"""The product as real processes."""

import json
import os
import re
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import ExitStack, suppress

import psutil

from tests.services import new_database
from tests.waiting import eventually

COMMAND = [sys.executable, "-m", "dss"]


class Program:
    """A command of the product's that runs until it is stopped, with its data and its log in `home`."""

    ready = ""

    def __init__(self, home, arguments, command=COMMAND, **environment):
        inherited = {key: value for key, value in os.environ.items() if not key.startswith(("DJANGO", "REDIS_URL"))}
        self.home, self.command, self.arguments = home, command, arguments
        self.environment = inherited | {"MAKEREADY_HOME": str(home)} | environment
        self.log = home / f"{id(self)}.log"
        home.mkdir(exist_ok=True)

    def __enter__(self):
        return self.launch().wait_until_ready()

    def __exit__(self, *error):
        self.stop()

    def launch(self):
        with self.log.open("w") as output:
            given = {"env": self.environment, "cwd": self.home, "stdout": output, "stderr": output}
            self.process = subprocess.Popen([*self.command, *self.arguments], **given)
        return self

    def wait_until_ready(self):
        eventually(lambda: self.process.poll() is not None or self.ready in self.printed)
        assert self.process.poll() is None, self.printed
        return self

    @property
    def printed(self):
        return self.log.read_text()

    @property
    def family(self):
        own = psutil.Process(self.process.pid)
        return [own, *own.children(recursive=True)]

    def stop(self):
        self.process.terminate()
        try:
            return self.process.wait(timeout=30)
        finally:
            self.process.kill()

    def kill(self):
        """As a power cut would."""
        for process in self.family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.process.wait()

    def run(self, *arguments, **options):
        given = {"env": self.environment, "cwd": self.home, "capture_output": True, "text": True, "check": True}
        return subprocess.run([*self.command, *arguments], **given | options).stdout.strip()


class Worker(Program):
    ready = "is ready for"

    def __init__(self, home, *options, **environment):
        super().__init__(home, ["worker", *options], **environment)

    @property
    def name(self):
        return re.search(r"Worker (\S+) is ready", self.printed)[1]


class Server(Program):
    """On a free port. If the tests run on PostgreSQL and it is given no database, it gets one of its own there."""

    ready = "serving at"

    def __init__(self, home, command=COMMAND, arguments=("serve", "--port", "0"), **environment):
        self.cleanup = ExitStack()
        if os.environ.get("DATABASE_URL") and "DATABASE_URL" not in environment:
            environment["DATABASE_URL"] = self.cleanup.enter_context(new_database(os.environ["DATABASE_URL"]))
        super().__init__(home, arguments, command, **environment)

    def __exit__(self, *error):
        with self.cleanup:
            self.stop()

    def wait_until_ready(self):
        super().wait_until_ready()
        self.url = re.search(r"http://[\d.:]+", self.printed)[0]
        assert self.call("GET", "/healthz")[0] == 200
        return self

    @property
    def setup_link(self):
        return re.search(r"https?://\S+/setup/\S+", self.printed)[0]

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
