"""Twenty users who read and edit for a minute while an optimisation runs, on SQLite and on PostgreSQL"""

import http.client
import json
import random
import re
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.cookies import SimpleCookie
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

import numpy as np

from benchmarks.common import heading, row
from tests.processes import Server
from tests.services import PostgreSQL

_USERS, _SECONDS, _SHARED_ORDERS = 20, 60, 4
_THINKING = 1.0  # seconds between one user's steps, on average
_SHARE_OF_EDITS = 0.25


class _User:
    """With a session for pages, and a token for edits."""

    def __init__(self, server: Any, invitation: str, name: str) -> None:
        self.server, self.cookies, self.chance = server, SimpleCookie(), random.Random(name)
        self.connection = http.client.HTTPConnection(server.url.removeprefix("http://"))
        self.pages, self.edits, self.errors, self.added = list[float](), list[float](), list[str](), Counter[str]()
        self._submit(urlsplit(invitation).path, username=name, password="ink-and-paper")
        self.token = re.findall(r'id="new-token">([^<]+)', self._submit("/tokens/", name="load"))[0]

    def work(self, pages: list[str], orders: list[str], until: float) -> None:
        while time.monotonic() + (pause := self.chance.expovariate(1 / _THINKING)) < until:
            time.sleep(pause)
            began = time.perf_counter()
            if self.chance.random() < _SHARE_OF_EDITS:
                self._add_one(self.chance.choice(orders))
                self.edits.append(time.perf_counter() - began)
            else:
                self._send("GET", self.chance.choice(pages))
                self.pages.append(time.perf_counter() - began)

    def _add_one(self, order: str) -> None:
        """To its quantity, reading again if somebody else has been quicker."""
        headers, status = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}, 412
        while status == 412:
            read, text = self._send("GET", order, None, headers)
            changed = (known := json.loads(text)) | {"quantity": known["quantity"] + 1}
            status = self._send("PUT", order, json.dumps(changed), headers | {"If-Match": read.headers["ETag"]})[
                0
            ].status
        self.added[order] += status == 200

    def _submit(self, path: str, **fields: str) -> str:
        fields["csrfmiddlewaretoken"] = re.findall(r'csrfmiddlewaretoken" value="(\w+)', self._send("GET", path)[1])[0]
        return self._send("POST", path, urlencode(fields), {"Content-Type": "application/x-www-form-urlencoded"})[1]

    def _send(self, method: str, path: str, body: str | None = None, headers: Any = None) -> tuple[Any, str]:
        cookie = "; ".join(f"{key}={own.value}" for key, own in self.cookies.items())
        self.connection.request(method, path, body, {"Cookie": cookie} | (headers or {}))
        response = self.connection.getresponse()
        for line in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(line)
        if response.status not in (200, {"PUT": 412, "POST": 302}.get(method)):
            self.errors.append(f"{method} {path}: {response.status}")
        return response, response.read().decode()


def main() -> None:
    heading(
        "Database", "Pages", "Edits", "Errors", "Lost", "Page alone (ms)", "Median", "95th percentile", "An edit, 95th"
    )
    _measure("SQLite", "")
    with PostgreSQL(durable=True) as postgresql:
        _measure("PostgreSQL", postgresql.url)


def _measure(label: str, database_url: str) -> None:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), DATABASE_URL=database_url) as server:
        token = server.run("token", "owner")

        def api(method: str, path: str, body: object = None) -> Any:
            return server.call(method, f"/api/v1/{path.removeprefix('/api/v1/')}", body, token)[1]

        shop, study = (api("POST", f"{name}/sample/", {})["id"] for name in ("shops", "studies"))
        server.finished_job(api("POST", f"shops/{shop}/runs/", {"time_limit": 1})["id"], token)  # which compiles
        plan, listed = api("GET", "plans/")["results"][0]["id"], api("GET", f"shops/{shop}/orders/")["results"]
        before = {f"/api/v1/shops/{shop}/orders/{own['id']}/": own["quantity"] for own in listed[:_SHARED_ORDERS]}
        pages = ["/", "/history/", "/jobs/", f"/studies/{study}/", f"/shops/{shop}/orders/{listed[0]['id']}/"]
        pages += [f"/shops/{shop}/{name}/" for name in ("orders", "centres", "plans")]
        pages += [f"/plans/{plan}/{name}" for name in ("", "gantt.json", "orders/", "dispatch/")]
        users = [_User(server, api("POST", "invitations/", {"role": "editor"})["link"], f"u{n}") for n in range(_USERS)]
        alone = _User(server, api("POST", "invitations/", {"role": "viewer"})["link"], "alone")
        for page in pages * 3:
            began = time.perf_counter()
            alone._send("GET", page)
            alone.pages.append(time.perf_counter() - began)
        search, until = api("POST", f"shops/{shop}/runs/", {"time_limit": 3600})["id"], time.monotonic() + _SECONDS
        with ThreadPoolExecutor(_USERS) as threads:
            list(threads.map(lambda user: user.work(pages, list(before), until), users))
        if api("GET", f"jobs/{search}/")["state"] != "running":
            raise SystemExit("The optimisation did not last.")
        api("POST", f"jobs/{search}/cancel/")
        added = sum((user.added for user in users), Counter[str]())
        lost = sum(quantity + added[order] - api("GET", order)["quantity"] for order, quantity in before.items())
    read, edits = ([own for user in users for own in getattr(user, key)] for key in ("pages", "edits"))
    times = [np.median(alone.pages), np.median(read), np.quantile(read, 0.95), np.quantile(edits, 0.95)]
    row(
        label,
        len(read),
        len(edits),
        sum(len(user.errors) for user in users),
        lost,
        *(f"{1000 * own:.0f}" for own in times),
    )
