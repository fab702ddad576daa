"""A real Chromium against a real server, whose owner signs up once."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.outside import chromium
from tests.processes import Server

_FLAGS = ["--disable-background-networking", "--disable-gpu"]


# Per package, since Django's database refuses to work while Playwright's event loop runs.
@pytest.fixture(scope="package")
def owner(tmp_path_factory):
    """The browser context of the owner, who has just signed up."""
    executable = chromium()
    expect.set_options(timeout=20_000)
    with Server(tmp_path_factory.mktemp("home")) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=_FLAGS)
        context = browser.new_context(
            base_url=server.url, timezone_id="Europe/Lisbon", viewport={"width": 1440, "height": 900}
        )
        context.set_default_timeout(90_000)
        page = context.new_page()
        page.goto(server.setup_link)
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password").fill("ink-and-paper")
        page.get_by_role("button", name="Create account").click()
        page.wait_for_selector("canvas[data-bars-in-view]")
        context.set_default_timeout(20_000)
        yield context
        browser.close()


@pytest.fixture
def page(owner):
    """A page that must log no error, and ask no other host for anything."""
    page, complaints = owner.new_page(), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.on(
        "request",
        lambda sent: sent.url.startswith(("http://127.0.0.1", "data:", "blob:")) or complaints.append(sent.url),
    )
    page.on("dialog", lambda dialog: dialog.accept())
    yield page
    page.close()
    assert complaints == []
