from playwright.sync_api import expect

from tests.browser.steps import import_document
from tests.planning.shops import busy_shop

WHILE_COMPILING = 180_000


def test_watch_the_cost_fall_then_stop_and_keep_the_best(page):
    import_document(page, busy_shop())
    page.locator("summary", has_text="Plan").click()
    page.get_by_label("Search for").select_option("600")
    page.get_by_role("button", name="Make the plan").click()
    expect(page.locator(".cost-chart")).to_contain_text("below the", timeout=WHILE_COMPILING)
    page.get_by_role("button", name="Stop and keep the best").click()
    page.wait_for_selector("canvas[data-bars-in-view]", timeout=WHILE_COMPILING)
    page.get_by_role("link", name="Measures").click()
    expect(page.get_by_text("The optimiser tried")).to_be_visible()


def test_paste_jobs_sequence_them_and_compare_the_methods(page):
    page.goto("/sequences/new/")
    table = "Name\tDuration\tDue\tWeight\n<b>1</b>\t2\t5\t1\n2\t4\t7\t6\n3\t1\t11\t2\n4\t3\t9\t3\n5\t3\tsoon\t2\n"
    page.get_by_label("Jobs", exact=True).fill(table)
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Correct Jobs, row 6, column C (Due)").fill("8")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("button", name="Find the sequence").click()
    expect(page.locator("#cost")).to_have_text("10.0", timeout=WHILE_COMPILING)
    expect(page.locator("#timeline .ytick", has_text="<b>1</b>")).to_have_count(1)
    page.get_by_text("Parameters of the searches").click()
    page.get_by_label("Runs of each method").fill("2")
    page.get_by_role("button", name="Compare all methods").click()
    expect(page.locator("#statistics tbody tr")).to_have_count(5)
    expect(page.locator("#convergence .scatterlayer .trace")).to_have_count(5)
