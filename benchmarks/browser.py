"""A real server and Chromium, for the benchmarks of pages."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright

from tests.outside import chromium
from tests.processes import Server


@contextmanager
def signed_up_page() -> Iterator[tuple[Any, Page]]:
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        page = browser.new_page(base_url=server.url, viewport={"width": 1440, "height": 900})
        page.set_default_timeout(120_000)
        page.goto(server.setup_link)
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password").fill("ink-and-paper")
        page.get_by_role("button", name="Create account").click()
        page.wait_for_selector("canvas[data-bars-in-view]")
        yield server, page


def import_shop(page: Page, document: bytes) -> None:
    page.goto("/shops/import/")
    page.locator("[type=file]").set_input_files({"name": "shop.json", "mimeType": "text/plain", "buffer": document})
    page.get_by_role("button", name="Preview", exact=True).click()
    page.get_by_role("button", name="Import", exact=True).click()


def make_plan(page: Page) -> float:
    """By `iterative`. Returns the seconds from the click to bars on the screen."""
    page.locator("summary", has_text="Plan").click()
    page.locator("[name=method][value=iterative]").check()
    began = time.perf_counter()
    with page.expect_navigation():
        page.get_by_role("button", name="Make the plan").click()
    page.wait_for_function("() => document.querySelector('canvas')?.dataset.barsInView > 0")
    return time.perf_counter() - began
