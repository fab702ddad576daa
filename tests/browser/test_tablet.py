"""A dispatch list on a tablet at the machine."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_desk import opened
from tests.planning.shops import order, shop


@pytest.fixture
def tablet(page, owner):
    """A page of its own, since it may log failed requests."""
    opened(page, shop(*(order(f"J{number:02}", {"Press": 30}) for number in range(30))))
    tablet = owner.new_page()
    tablet.set_viewport_size({"width": 820, "height": 700})
    tablet.goto(f"{page.url.split('?')[0]}dispatch/")
    yield tablet
    tablet.evaluate("localStorage.clear()")
    tablet.close()


def row(page, number):
    return page.locator(".dispatch-list tbody tr").nth(number)


def tap(page, number, name):
    row(page, number).get_by_role("button", name=name, exact=True).click()


def test_a_row_stays_under_the_finger_with_its_question(tablet):
    row(tablet, 15).evaluate("(row) => row.scrollIntoView({ block: 'center' })")
    top = row(tablet, 15).bounding_box()["y"]
    tap(tablet, 15, "Start")
    expect(row(tablet, 15)).to_contain_text("Since")
    assert abs(row(tablet, 15).bounding_box()["y"] - top) < 2
    tap(tablet, 16, "Start")
    expect(row(tablet, 16)).to_contain_text("This machine is still running")
    tap(tablet, 16, "Record it")
    expect(row(tablet, 16)).to_contain_text("Since")


def test_taps_without_a_network_are_kept_and_sent_later(tablet):
    tablet.route("**/report", lambda route: route.abort())
    tap(tablet, 0, "Start")
    expect(row(tablet, 0)).to_contain_text(re.compile(r"Start at \d\d:\d\d is not sent yet"))
    tap(tablet, 0, "Finish")
    tablet.reload()
    expect(row(tablet, 0).get_by_role("status")).to_have_count(2)
    tablet.unroute("**/report")
    expect(row(tablet, 0)).to_contain_text("Done")
    expect(tablet.locator(".tap")).to_have_count(0)


def test_a_tablet_follows_the_next_published_plan(page, tablet):
    page.get_by_role("button", name="Publish").click()
    page.locator("summary", has_text="Scenario").click()
    page.get_by_role("button", name="Make a copy").click()
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_role("status").first).to_contain_text("Published")
    tap(tablet, 0, "Start")
    expect(tablet.get_by_role("heading", level=1)).to_contain_text("Copy of")
