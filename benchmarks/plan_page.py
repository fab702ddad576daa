"""1,500 orders with shifts, from the click on "Make the plan" to bars on the screen"""

import json
import shutil
import tempfile
import threading
import time
from itertools import count
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.common import heading, median_seconds, reference_tool, row
from tests.processes import Server

_ORDERS, _SEED, _RUNS = 1500, 2, 5


class _PeakMemory(threading.Thread):
    """The most that a process and its children have resident together."""

    def __init__(self, pid: int) -> None:
        super().__init__(daemon=True)
        self.process, self.megabytes, self.done = psutil.Process(pid), 0.0, threading.Event()

    def run(self) -> None:
        for sample in count():
            if self.done.wait(0.05):
                return
            if sample % 20 == 0:  # finding the children is slow enough to disturb the timing
                family = [self.process, *self.process.children(recursive=True)]
            self.megabytes = max(self.megabytes, sum(member.memory_info().rss for member in family) / 2**20)


def main() -> None:
    make_shop, baseline = reference_tool("make_shop").make_shop, reference_tool("cpsat_baseline")
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(base_url=server.url)
        page.set_default_timeout(120_000)
        _sign_up(page, server.setup_link)
        memory = _PeakMemory(server.process.pid)
        memory.start()
        _import(page, json.dumps(make_shop(_ORDERS, _SEED, True)).encode())
        seconds = [_plan_and_draw(page) for _ in range(_RUNS)]
        heap = page.evaluate("performance.memory.usedJSHeapSize") / 2**20
        memory.done.set()
        memory.join()
    plain = baseline.Shop(make_shop(_ORDERS, _SEED))
    peer = median_seconds(lambda: baseline.forward(plain, plain.orders), 3)
    heading("Median (s)", "Slowest (s)", "Server and workers (MB)", "Page's heap (MB)", "Against plain `forward` alone")
    figures = f"{median(seconds):.2f}", f"{max(seconds):.2f}", f"{memory.megabytes:.0f}", f"{heap:.0f}"
    row(*figures, f"{median(seconds) / peer:.2f} of its {peer:.1f} s")


def _sign_up(page: Page, link: str) -> None:
    page.goto(link)
    page.get_by_label("Username").fill("owner")
    page.get_by_label("Password").fill("ink-and-paper")
    page.get_by_role("button", name="Create account").click()
    page.wait_for_selector("canvas[data-bars-in-view]")


def _import(page: Page, document: bytes) -> None:
    page.goto("/shops/import/")
    page.locator("[type=file]").set_input_files({"name": "shop.json", "mimeType": "text/plain", "buffer": document})
    page.get_by_role("button", name="Preview", exact=True).click()
    page.get_by_role("button", name="Import", exact=True).click()


def _plan_and_draw(page: Page) -> float:
    page.locator("summary", has_text="Plan").click()
    page.locator("[name=method][value=iterative]").check()
    began = time.perf_counter()
    with page.expect_navigation():
        page.get_by_role("button", name="Make the plan").click()
    page.wait_for_function("() => document.querySelector('canvas')?.dataset.barsInView > 0")
    return time.perf_counter() - began
