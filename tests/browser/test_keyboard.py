"""The main tasks by keys alone. Whatever is redrawn, the focus stays where the work is."""

import re

from playwright.sync_api import expect

from mcda.sample import sample_study
from tests.browser import test_studies
from tests.browser.test_desk import at_version, button, opened
from tests.planning.engine.test_desk import CARD, three_jobs


def tab_to(page, control, key="Tab"):
    expect(control).to_be_visible()
    wanted = control.element_handle()
    for _ in range(150):
        if wanted.evaluate("(control) => control === document.activeElement"):
            return
        page.keyboard.press(key)
    raise AssertionError(f"Tab never reaches {control}")


def use(page, control, key="Tab"):
    tab_to(page, button(page, control) if isinstance(control, str) else control, key)
    page.keyboard.press("Enter")


def test_an_order_is_pinned_and_its_queue_released(page):
    opened(page, three_jobs())
    tab_to(page, page.locator("canvas"))
    page.keyboard.press("n")
    use(page, page.locator(".step").first)
    use(page, "Pin")
    page.keyboard.press("Escape")
    expect(button(page, "Pin")).to_be_focused()
    page.keyboard.press("Enter")
    use(page, page.get_by_role("dialog").get_by_role("button", name="Pin"))
    expect(page.get_by_role("dialog")).to_be_hidden()
    expect(page.locator(".gantt-side :focus")).to_be_visible()

    use(page, "Queues", "Shift+Tab")
    expect(button(page, "Queue")).to_be_focused()
    use(page, "Impose as it is")
    expect(button(page, "Release")).to_be_focused()
    use(page, "Least changeover", "Shift+Tab")
    expect(button(page, "Least changeover")).to_be_focused()
    use(page, "Close the panel", "Shift+Tab")
    expect(page.locator("canvas")).to_be_focused()


def test_dialogs_take_decimal_commas_and_undo_hands_the_focus_on(page):
    opened(page, three_jobs(products=CARD))
    use(page, "Freeze", "Shift+Tab")
    hours = page.get_by_role("dialog").get_by_label("Hours")
    for typed, refusal in (("soon", "Hours: must be a number"), ("-1", "Hours: must be at least 0")):
        hours.fill(typed)
        page.keyboard.press("Enter")
        expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text(refusal)
    hours.fill("1,5")
    with page.expect_request("**/edit") as sent:
        page.keyboard.press("Enter")
    assert sent.value.post_data_json == {"kind": "freeze", "hours": 1.5}
    at_version(page, 2)
    use(page, "Undo", "Shift+Tab")
    expect(button(page, "Redo")).to_be_focused()


def test_typed_numbers_are_read_with_either_mark(page):
    page.goto("/shops/")
    module = page.locator("script[src$='page.js']").get_attribute("src").replace("page.js", "typed.js")
    read = "async ([module, fields]) => fields.map((await import(module)).readField).map((own) => `${own}`)"
    decimal = {"0,125": "0.125", "-2,5": "-2.5", "1,500": "1500", "1.500": "1.5", "1.500,5": "1500.5", "1,2,3": "NaN"}
    whole = {"10.000": "10000", "10 000": "10000", "10,000": "10000", "": "NaN"}
    for mode, cases in (("decimal", decimal), ("numeric", whole)):
        fields = [{"value": text, "inputMode": mode} for text in cases]
        assert page.evaluate(read, [module, fields]) == list(cases.values())


def test_a_menu_closes_behind_the_focus(page):
    page.goto("/fits/")
    summary, menu = page.locator("summary", has_text="Samples"), page.locator("main .popover")
    use(page, summary)
    page.keyboard.press("Tab")
    page.keyboard.press("Escape")
    expect(summary).to_be_focused()
    page.keyboard.press("Enter")
    expect(menu).to_be_visible()
    tab_to(page, page.get_by_role("link", name="Minimise a formula"))
    expect(menu).to_be_hidden()


def test_progress_is_reported_from_a_dispatch_list(page):
    opened(page, three_jobs())
    use(page, page.get_by_label("Views of the plan").get_by_role("link", name="Dispatch lists"), "Shift+Tab")
    tab_to(page, page.locator("select[name=centre]"))
    page.keyboard.press("ArrowDown")
    page.wait_for_url(re.compile("centre="))
    expect(page.locator("select[name=centre]")).to_be_focused()
    use(page, button(page, "Start").first)
    expect(button(page, "Finish")).to_be_focused()


def test_a_ranking_is_tabbed_through_in_its_new_order(page):
    test_studies.opened(page, sample_study().as_json())
    names = page.locator(".rank-row .name")
    expect(names.first).to_have_text("Harbour Litho")
    tab_to(page, page.get_by_role("slider", name=re.compile("Weight.*Price|Price.*weight", re.IGNORECASE)))
    page.keyboard.press("Home")
    expect(names.first).to_have_text("Old Mill Press")
    use(page, "Switch off Old Mill Press", "Shift+Tab")
    expect(names).to_have_count(8)
    expect(page.locator(".results :focus")).to_be_visible()


def test_rows_and_columns_of_the_grid_are_removed(page):
    test_studies.opened(page, sample_study().as_json())
    use(page, page.get_by_role("link", name="Edit the table"))
    for label, follower in (("Criterion 2", "Lead time"), ("Alternative 1", "Northgate Web")):
        cell = page.get_by_label(label, exact=True)
        tab_to(page, cell)
        page.keyboard.press("Alt+Delete")
        expect(cell).to_have_value(follower)
        expect(cell).to_be_focused()
