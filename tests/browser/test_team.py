"""An owner, a viewer and an operator, each in a browser of their own."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.steps import import_document, make_plan
from tests.browser.test_studies import button
from tests.planning.shops import full_shop


@contextmanager
def invited(page, role):
    page.goto("/team/")
    page.get_by_label("Role", exact=True).select_option(role)
    button(page, "Make a link").click()
    with page.context.browser.new_context() as context:
        guest = context.new_page()
        guest.goto(page.locator("#new-link").inner_text())
        guest.get_by_label("Username").fill(f"new-{role}")
        guest.get_by_label("Password").fill("toner-and-card")
        button(guest, "Create account and join").click()
        yield guest


def test_a_viewer_moves_sliders_and_can_keep_nothing(page):
    with invited(page, "viewer") as viewer:
        expect(viewer.get_by_role("button", name="Open a sample").first).to_be_disabled()
        viewer.get_by_role("link", name="Ranking studies").first.click()
        viewer.get_by_role("link", name="Quotes for").last.click()
        viewer.get_by_label("Weight of Price, typed").fill("500", timeout=90_000)
        expect(viewer.locator(".rank-row.first")).to_contain_text("Overseas broker")
        viewer.locator("summary", has_text="Save").click()
        viewer.locator("[name=into][value=here]").click()
        expect(viewer.get_by_role("alert")).to_contain_text("Your role here is viewer")


def test_an_operator_starts_a_job_and_the_owner_sees_who_did(page):
    import_document(page, full_shop() | {"name": "For the floor"})
    make_plan(page, "edd")
    with invited(page, "operator") as operator:
        operator.get_by_role("listitem").filter(has_text="For the floor").get_by_role("link").click()
        expect(operator.get_by_role("link", name="Gantt chart")).to_be_hidden()
        operator.get_by_label("Show").select_option(label="Everything")
        operator.wait_for_url(re.compile("days=0"))
        button(operator, "Start").first.click()
        expect(button(operator, "Finish")).to_be_enabled()
    page.get_by_role("link", name="History", exact=True).click()
    expect(page.locator("tbody tr").first).to_contain_text(re.compile("new-operator.*: start", re.DOTALL))


def test_a_deletion_is_undone_from_its_message(page):
    page.goto("/")
    page.get_by_role("button", name="Open a sample: Tours").click()
    page.wait_for_url(re.compile(r"/tours/\d"))
    address = page.url
    button(page, "Delete").click()
    button(page, "Undo").click()
    expect(page).to_have_url(address)
