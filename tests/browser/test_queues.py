"""A manager's work on a queue, with real key and pointer events."""

import io
import re

import openpyxl
from playwright.sync_api import expect

from queueing.sample import sample_queue
from tests.queueing.queues import result

HOSTILE = "=<img src=x onerror=alert(1)>"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def tab(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def figure(page, label):
    return page.locator(".figures > div", has_text=label).locator("dd")


def plotted(page, selector):
    return page.wait_for_selector(f"{selector}.js-plotly-plot", timeout=90_000).evaluate("(chart) => chart.data")


def sample(page):
    page.goto("/queues/")
    press(page, "Add the sample")
    plotted(page, '[data-part="waits"]')
    return sample_queue().as_json()


def test_sliders_redraw_the_analysis_and_explain_an_overload(page):
    queue = sample(page)
    page.get_by_label("Regular staff, slider").press("ArrowRight")
    page.get_by_label("Call them in at, slider").press("Home")
    expected = result(queue | {"servers": 6, "action_line": 1, "alarm_line": 0})
    expect(page.locator(".rule")).to_have_text(expected["rule"])
    expect(figure(page, "Start within 2 min")).to_have_text(f"{expected['service_level']:.1%}")
    own, *fixed = plotted(page, '[data-part="waits"]')
    assert (own["y"], [team["name"] for team in fixed]) == (expected["waiting"]["started"], ["Always 6", "Always 8"])
    page.get_by_label("Customers an hour", exact=True).fill("130")
    expect(page.get_by_role("status")).to_contain_text("at least 11 to cope")
    page.get_by_label("Customers an hour", exact=True).fill("lots")
    expect(page.get_by_role("alert")).to_contain_text("is not a number")
    page.get_by_label("Customers an hour", exact=True).fill("60,5")
    press(page, "Save")
    expect(page.get_by_label("Customers an hour", exact=True)).to_have_value("60.5")
    expect(page.locator(".rule")).to_have_text(expected["rule"])


def test_a_design_is_adopted_simulated_scored_and_pinned_up(page):
    queue = sample(page)
    best = result(queue, "design")["best"]
    tab(page, "Design")
    press(page, "Find the cheapest rule")
    assert plotted(page, '[data-chart="frontier"]')[2]["x"] == [best["service_level"]]
    press(page, "Rank these policies")
    expect(page.locator(".rank-row.first")).to_contain_text(re.compile("in at|Always"), timeout=90_000)
    page.go_back()
    press(page, "Use this rule")
    expect(page.get_by_label("Extra hands on call", exact=True)).to_have_value(str(best["extra_servers"]))
    tab(page, "Simulation")
    page.get_by_label("Shape").select_option("observed")
    page.get_by_label("Observed times").fill("4:00\n360")
    page.get_by_label("Customers in each").fill("2000")
    press(page, "Simulate")
    plotted(page, '[data-chart="simulatedWaits"]')
    expect(page.get_by_role("row", name="Start within the target")).to_contain_text(f"{best['service_level']:.1%}")
    tab(page, "Scorecard")
    page.get_by_label("Weight of courtesy").fill("1000000")
    press(page, "Save and score")
    expect(page.locator("#index")).to_have_text("85 of 100")
    page.locator("summary", has_text="Export").click()
    page.get_by_role("link", name="for the wall").click()
    expect(page.locator(".wall")).to_have_text(best["rule"].replace(". ", "."))


def test_a_table_is_imported_staffed_and_rostered(page):
    page.goto("/queues/import/")
    table = "Time;Volume\n03/04/2028 08:00;100\n03/04/2028 08:30;\n03/04/2028 09:00;20\n03/04/2028 09:30;20"
    file = {"name": "calls.csv", "mimeType": "text/csv", "buffer": table.encode()}
    page.locator("[type=file]").set_input_files(file)
    press(page, "Preview")
    expect(page.locator("#questions")).to_contain_text("row 2, column A (Time)")
    page.get_by_label("Dates").select_option("day-first")
    press(page, "Import")
    press(page, "Work out the staff")
    expect(page.locator(".errorlist")).to_contain_text("how long a customer takes")
    page.get_by_label("Minutes a customer").fill("3")
    press(page, "Work out the staff")
    assert max(plotted(page, '[data-chart="need"]')[0]["y"]) == 14
    expect(page.get_by_role("row", name="08:30")).to_contain_text("no data")

    tab(page, "Roster")
    page.get_by_role("button", name="Remove").first.click()
    page.get_by_role("button", name="Remove").click()
    press(page, "Add a pattern")
    for label, text in {"Name": HOSTILE, "From": "8", "To": "9:30", "Breaks": "10-11", "Most": "10"}.items():
        page.get_by_label(label, exact=True).fill(text)
    press(page, "Make the roster")
    expect(page.locator(".cell-breaks")).to_contain_text("Must lie inside the shift")
    page.get_by_label("Breaks").fill("")
    press(page, "Make the roster")
    assert plotted(page, '[data-chart="cover"]')[0]["name"] == "Short"
    expect(page.get_by_text("No shift covers Mon 3 Apr 2028 09:30 to 10:00.")).to_be_visible()
    expect(page.get_by_role("row", name="08:00–09:30")).to_contain_text(f"{HOSTILE} 10")
    page.locator("summary", has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="This result").click()
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    assert (book.sheetnames, book["Roster"]["C2"].value, book["Roster"]["C2"].data_type) == (
        ["Roster", "Intervals", "Not covered"],
        HOSTILE,
        "s",
    )
