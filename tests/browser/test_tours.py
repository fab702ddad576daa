"""A planner's and an analyst's work on tours."""

from playwright.sync_api import expect

from tests.browser.steps import preview_and_import
from tests.browser.test_desk import opened, queue
from tests.browser.test_queues import figure, plotted, press, tab
from tests.planning.engine.test_changeovers import striped
from tests.tours.plain import random_costs
from tours.documents import TourOptions
from tours.engine import solve_tour
from tours.sample import sample_tour

HOSTILE = "<b onmouseover=alert(1)>"


def test_a_pasted_matrix_is_mended_solved_and_exported(page):
    page.goto("/tours/new/")
    table = f"\tWorks\t{HOSTILE}\tShop\nWorks\t\t1,5\tfar\n{HOSTILE}\t9\t\t2\nShop\t4\t9\t"
    page.get_by_label("Or costs").fill(table)
    press(page, "Preview")
    expect(page.locator("#errors")).to_contain_text('From "Works" to "Shop"')
    page.get_by_text("Change what was pasted").click()
    page.get_by_label("Costs", exact=True).fill(table.replace("far", "x"))
    page.keyboard.press("Tab")
    press(page, "Import")
    press(page, "Find the best order")
    expect(figure(page, "Gap")).to_have_text("Proven best", timeout=90_000)
    expect(page.get_by_label("Stop list").locator("tbody th")).to_have_text(
        ["Works", f"1 {HOSTILE}", "2 Shop", "3 Works"]
    )
    assert plotted(page, '[data-chart="route"]')[0]["z"] == [[None, 1.5, None], [9, None, 2], [4, 9, None]]
    expect(page.locator(".ytick").nth(1)).to_have_text(HOSTILE)
    page.get_by_label("End", exact=True).select_option(label="Wherever is best")
    press(page, "Find the best order")
    expect(figure(page, "Length")).to_have_text("3.5")
    page.locator("summary", has_text="Export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="The stop list").click()
    assert download.value.path().read_text("utf-8-sig").splitlines()[-1] == '2,"Shop",2,3.5'


def test_a_long_search_is_followed_live_and_stopped(page):
    page.goto("/tours/new/")
    rows = (f"{100 * row[0]:.2f}\t{100 * row[1]:.2f}" for row in random_costs(2, 150, "plane"))
    page.get_by_label("Points", exact=True).fill("\n".join(["X\tY", *rows]))
    preview_and_import(page)
    page.get_by_label("Make least").select_option("waiting")
    page.get_by_label("Seconds at most").fill("600")
    press(page, "Find the best order")
    bound, best = plotted(page, '[data-chart="closing"]')
    assert bound["y"][-1] < best["y"][-1]
    assert len(plotted(page, '[data-chart="route"]')[0]["x"]) == 151
    press(page, "Stop and keep the best")
    expect(figure(page, "Gap")).to_contain_text("not proven")


def test_formulations_are_compared_drawn_and_exported(page):
    page.goto("/tours/")
    press(page, "Add sample changeovers")
    tab(page, "Formulations")
    page.get_by_label("Make least").select_option("waiting")
    press(page, "Compare")
    plotted(page, '[data-chart="fractional"]')
    models = solve_tour(sample_tour("press"), TourOptions(objective="waiting", bounds=True))["formulations"]
    expect(page.locator(".models tbody td:nth-child(3)")).to_have_text([f"{model['gap']:.2%}" for model in models])
    expect(page.locator(".dominance g")).to_have_count(len(models))
    page.get_by_label("Formulation drawn").select_option("PQ+CUT")
    assert len(plotted(page, '[data-chart="fractional"]')[-3]["x"]) == len(models[-1]["arcs"])
    with page.expect_download() as download:
        press(page, "PQ as LP")
    assert "z_0_1_11" in download.value.path().read_text()


def test_least_changeover_is_imposed_from_the_desk(page):
    assert [name for name, _ in queue(opened(page, striped()), "Press")] == list("ABCD")
    press(page, "Least changeover")
    page.get_by_label("Include A").uncheck()
    press(page, "Order them")
    expect(page.get_by_text("Saves 55 min of changeover")).to_be_visible()
    expect(page.get_by_text("Would be late: B")).to_be_visible()
    press(page, "Impose it")
    expect(page.get_by_label("Queue", exact=True).get_by_text("Imposed")).to_be_visible()
    expect(page.locator(".queue tbody strong")).to_have_text(list("ACBD"))
