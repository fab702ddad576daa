"""The planner's day, with real pointer and key events."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import drag, import_document, make_plan, point
from tests.planning.engine.test_desk import CARD, at, three_jobs
from tests.planning.shops import order, shop

PRESS, DIGITAL, FOLDER, PACKER = range(4)  # rows


@pytest.fixture
def desk(page):
    """Press: A 08-09, B 09-10, C 10-11; see `three_jobs`."""
    return opened(page, three_jobs(products=CARD))


def opened(page, document):
    import_document(page, document)
    make_plan(page, "edd")
    page.get_by_role("button", name="Day", exact=True).click()
    return page


def at_version(page, version):
    expect(page.locator("canvas")).to_have_attribute("data-version", str(version))


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def queue(page, machine):
    """Each job's order and start, as the queue's table shows them."""
    button(page, "Queues").click()
    page.get_by_label("Queue", exact=True).get_by_label("Machine").select_option(machine)
    return [
        re.search(r"(\S+)\n.*?(\d\d:\d\d)", text, re.DOTALL).groups()
        for text in page.locator(".queue tbody tr").all_inner_texts()
    ]


def pick(page, minute, row):
    page.locator("canvas").click(position=point(page, minute, row))
    button(page, "Order").click()


def fill(page, dialog, submit, **fields):
    form = page.get_by_role("dialog", name=dialog)
    for name, value in fields.items():
        field = form.locator(f"[name={name.removesuffix('_')}]")
        field.select_option(label=value) if name in ("place", "action", "time_limit") else field.fill(value)
    form.get_by_role("button", name=submit, exact=True).click()
    return form


def test_a_drag_shows_its_consequences_and_undo_survives_a_reload(desk):
    drag(desk, (150, PRESS), (10, PRESS))
    changes = desk.get_by_label("Changes", exact=True)
    expect(changes.get_by_role("heading", level=2)).to_have_text("Moved C · C1 ahead of A on Press")
    expect(changes.get_by_role("row", name="A 1.0 h later")).to_contain_text("Became late")
    expect(changes.get_by_role("row", name="Late orders")).to_contain_text("+1")
    expect(desk.locator("#late-orders")).to_have_text("1")
    assert queue(desk, "Press") == [("C", "08:00"), ("A", "09:00"), ("B", "10:00")]

    desk.reload()
    at_version(desk, 2)
    desk.keyboard.press("Control+z")
    expect(desk.locator("#late-orders")).to_have_text("0")
    desk.reload()
    button(desk, "Redo").click()
    expect(desk.locator("#late-orders")).to_have_text("1")
    button(desk, "Release Press").click()
    expect(changes).not_to_contain_text("The sequence of Press")


def test_a_bar_goes_to_an_alternative_centre_and_to_no_other(desk):
    drag(desk, (90, PRESS), (300, PACKER))
    drag(desk, (90, PRESS), (300, PRESS), before_release=lambda: desk.keyboard.press("Escape"))
    drag(desk, (90, PRESS), (90, DIGITAL))
    at_version(desk, 2)
    assert [name for name, _ in queue(desk, "Digital")] == ["B"]


def test_a_queue_is_reordered_by_keyboard_and_by_pointer(desk):
    desk.locator("canvas").click(position={"x": 60, "y": point(desk, 0, PRESS)["y"]})
    rows = desk.locator(".queue tbody tr")
    rows.first.focus()
    for key in ("Space", "ArrowDown", "Escape", "ArrowDown", "ArrowDown", "Space", "ArrowUp", "ArrowUp", "Space"):
        desk.keyboard.press(key)
    at_version(desk, 2)
    expect(rows.locator("strong")).to_have_text(["C", "A", "B"])
    expect(rows.first).to_be_focused()
    desk.keyboard.press("Alt+ArrowDown")
    at_version(desk, 3)
    rows.last.drag_to(rows.first)
    at_version(desk, 4)
    assert queue(desk, "Press") == [("B", "08:00"), ("A", "09:00"), ("C", "10:00")]

    button(desk, "Suggest a sequence").click()
    expect(desk.get_by_label("Queue", exact=True)).to_contain_text("1 → 0")
    button(desk, "Impose it").click()
    expect(desk.locator("#late-orders")).to_have_text("0")


def test_a_cycle_is_refused_in_words(page):
    opened(page, shop(order("A", {"Press": 60}, {"Folder": 60}, {"Press": 60})))
    drag(page, (150, 0), (10, 0))
    expect(page.locator(".toast")).to_contain_text('"A1" of "A" waits for "A3" of "A", in the queue of Press')
    expect(page.locator(".toast li")).to_have_count(3)
    expect(button(page, "Undo")).to_be_disabled()


def test_pin_freeze_priority_and_optimise_the_rest(desk):
    pick(desk, 150, PRESS)
    desk.get_by_label("Priority").select_option("3")
    at_version(desk, 2)
    button(desk, "Pin").click()
    form = fill(desk, "Pin", "Pin", start=at("07:00"))
    expect(form.get_by_role("alert")).to_contain_text("To start at: is before the plan begins")
    fill(desk, "Pin", "Pin", start=at("14:00"))
    button(desk, "Freeze").click()
    fill(desk, "Freeze", "Freeze", hours="0.5")
    at_version(desk, 4)
    button(desk, "Optimise the rest").click()
    fill(desk, "Optimise the rest", "Optimise", time_limit="1 second")
    changes = desk.get_by_label("Changes", exact=True)
    expect(changes.get_by_role("heading", level=2)).to_have_text("Optimised the rest", timeout=120_000)
    expect(changes).to_contain_text("Frozen until Mon 15 Mar, 08:30")
    assert queue(desk, "Press")[::2] == [("A", "08:00"), ("C", "14:00")]


def test_a_late_order_is_explained_and_its_chain_lit(desk):
    drag(desk, (150, PRESS), (10, PRESS))
    at_version(desk, 2)
    desk.get_by_label("Changes", exact=True).get_by_role("button", name="A", exact=True).click()
    button(desk, "Why is it late?").click()
    expect(desk.locator(".why")).to_contain_text("A is 1 h late. With the shop to itself it would be on time")
    expect(desk.locator(".why")).to_contain_text("1 h behind C")
    script = "(canvas, { x, y }) => [...canvas.getContext('2d').getImageData(x, y - 6, 1, 1).data].join()"
    ahead, behind = (desk.locator("canvas").evaluate(script, point(desk, minute, PRESS)) for minute in (50, 170))
    assert (ahead, behind != "244,205,104,255") == ("143,211,168,255", True)  # C in full colour, and B dimmed


def test_a_rush_order_is_quoted_and_accepted(desk):
    button(desk, "Rush order").click()
    fill(desk, "Rush order", "Find the dates", quantity="500")
    expect(desk.get_by_label("Without harm")).to_contain_text("Mon 15 Mar, 10:00")
    expect(desk.get_by_label("The earliest possible")).to_contain_text(re.compile(r"09:00.*and becomes late"))
    desk.get_by_label("Without harm").get_by_role("button").click()
    expect(desk.locator(".page-head")).to_contain_text("1 change to the shop")
    assert ("RUSH-1", "09:00") in queue(desk, "Press")


def test_breakdown_overtime_rework_and_hold(page):
    calendars = [{"name": "days", "shifts": [{"days": ["mon", "tue"], "from": "08:00", "to": "10:00"}]}]
    centres = [{"name": "Press", "calendar": "days"}]
    opened(page, shop(order("A", {"Press": 60}, due=at("12:00")), centres=centres, calendars=calendars))
    button(page, "Machine down").click()
    fill(page, "Machine down", "Mark down and replan", from_=at("08:00"), to=at("10:00"))
    expect(page.locator("#late-orders")).to_have_text("1")
    button(page, "Add a shift").click()
    page.get_by_role("dialog").get_by_label("Press").check()
    fill(page, "Add a shift", "Add and replan", from_=at("10:00"), to=at("16:00"))
    expect(page.locator("#late-orders")).to_have_text("0")
    pick(page, 150, 0)
    button(page, "Rework").click()
    fill(page, "Rework", "Add and replan", percent="50")
    at_version(page, 4)
    button(page, "Order").click()
    button(page, "Hold").click()
    fill(page, "Hold", "Hold and replan", reason="proof approval", until=at("13:00"))
    at_version(page, 5)
    assert queue(page, "Press") == [("A", "13:00"), ("A", "14:00")]


def test_progress_is_reported_and_replanned_around(desk):
    pick(desk, 30, PRESS)
    for action, fields in [
        ("It started", {"at": at("08:20")}),
        ("It is partly done, and still running", {"at": at("09:00"), "percent": "50"}),
    ]:
        button(desk, "Report").click()
        expect(fill(desk, "Report progress", "Report", action=action, **fields)).to_be_hidden()
    expect(desk.get_by_label("Selected order")).to_contain_text("Running, 50%")
    desk.get_by_role("link", name="Replan from now").click()
    fill(desk, "Replan from now", "Replan", now=at("09:00"))
    expect(desk.get_by_text("The shop has changed")).to_be_hidden()
    assert queue(desk, "Press") == [("A", "08:20"), ("B", "09:30"), ("C", "10:30")]


def test_a_scenario_is_copied_compared_published_and_dispatched(desk):
    desk.get_by_text("Scenario", exact=True).click()
    desk.get_by_label("Name", exact=True).fill("C first")
    button(desk, "Make a copy").click()
    at_version(desk, 1)
    drag(desk, (150, PRESS), (10, PRESS))
    at_version(desk, 2)
    button(desk, "Publish").click()
    expect(desk.locator(".page-head")).to_contain_text("Published by owner")
    expect(button(desk, "Copy to edit")).to_be_visible()

    desk.get_by_role("link", name="All plans").click()
    for box in desk.get_by_role("checkbox", name="Compare").all():
        box.check()
    button(desk, "Compare the ticked plans").click()
    expect(desk.get_by_role("row", name="Late orders").locator(".number")).to_have_text(["1", "0"])
    expect(desk.get_by_role("row", name=re.compile("^A "))).to_contain_text("1.0 h late")

    desk.set_viewport_size({"width": 820, "height": 1180})
    desk.get_by_label("Main").locator("[href$='/dispatch/']").click()
    desk.get_by_label("Work centre").select_option("Press")
    rows = desk.locator(".dispatch-list tbody tr")
    expect(rows).to_have_count(3)
    expect(rows.first).to_contain_text("C · C1")
    rows.first.get_by_role("button", name="Start").click()
    rows.first.get_by_role("button", name="Finish").click()
    expect(rows.first).to_contain_text("Done")
    assert desk.evaluate("document.documentElement.scrollWidth") <= 820
    desk.get_by_label("Work centre").select_option("")
    expect(desk.locator(".dispatch-list")).to_have_count(3)
    pages = re.findall(rb"/MediaBox \[0 0 (\d+)[.\d]* (\d+)", desk.pdf(prefer_css_page_size=True))
    assert [(round(int(width), -1), round(int(height), -1)) for width, height in pages] == [(590, 840)] * 3  # A4


def test_one_click_compares_all_methods(desk):
    desk.get_by_role("link", name="All plans").click()
    button(desk, "Compare all methods").click()
    expect(desk.get_by_label("Measures").get_by_role("link")).to_have_count(6, timeout=120_000)


def test_the_second_planner_on_a_plan_is_told_and_keeps_what_they_typed(desk, owner):
    second = owner.new_page()
    second.goto(desk.url)
    button(second, "Freeze").click()
    drag(desk, (150, PRESS), (10, PRESS))
    at_version(desk, 2)
    form = fill(second, "Freeze", "Freeze", hours="0.25")
    expect(form.get_by_role("alert")).to_contain_text("has been changed by owner")
    expect(second.locator("#late-orders")).to_have_text("1")
    expect(form.get_by_label("Hours")).to_have_value("0.25")
    fill(second, "Freeze", "Freeze")
    at_version(second, 3)
    second.close()

    drag(desk, (150, PRESS), (70, PRESS))
    button(desk, "Make my change now").click()
    at_version(desk, 4)
    assert [name for name, _ in queue(desk, "Press")] == ["C", "B", "A"]


def test_the_second_planner_on_an_order_is_told_and_both_changes_are_kept(page, owner):
    import_document(page, three_jobs())
    page.get_by_role("link", name="A", exact=True).click()
    second = owner.new_page()
    second.goto(page.url)
    second.get_by_label("Customer").fill("Rowing Club")
    page.get_by_label("Quantity").fill("750")
    button(page, "Save").click()
    expect(page.get_by_role("status").first).to_contain_text("Saved")
    button(second, "Save").click()
    expect(second.get_by_role("alert")).to_contain_text("Quantity is now “750”")
    expect(second.get_by_label("Customer")).to_have_value("Rowing Club")
    button(second, "Save").click()
    expect(second.get_by_role("row", name="Rowing Club")).to_contain_text("750")
    second.close()
