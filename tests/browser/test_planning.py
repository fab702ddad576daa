import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.steps import choose_file, import_document, make_plan, point, window
from tests.planning.shops import full_shop, order, shop

HOSTILE = "<img src=x onerror=alert(1)>"


def colours(page, minute, row):
    """The colours along ten pixels, just under the top of a bar."""
    script = "(canvas, { x, y }) => [...canvas.getContext('2d').getImageData(x, y - 6, 10, 1).data]"
    data = page.locator("canvas").evaluate(script, point(page, minute, row))
    return {bytes(data[i : i + 3]).hex() for i in range(0, len(data), 4)}


def test_sign_up_lands_on_the_planned_sample(owner):
    [landing, *_] = owner.pages
    expect(landing.get_by_text("of 120")).to_be_visible()
    assert int(landing.locator("canvas").get_attribute("data-bars-in-view")) > 50


def test_from_a_workbook_to_bars(page):
    page.goto("/shops/import/")
    with page.expect_download() as download:
        page.get_by_role("button", name="Template").click()
    workbook, saved = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())), io.BytesIO()
    workbook["Orders"].append(["RUSH-1", "Rowing Club", "Leaflet", 5000, 3])
    workbook.save(saved)
    choose_file(page, "mine.xlsx", saved.getvalue())
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("link", name="RUSH-1")).to_be_visible()
    canvas = make_plan(page, "iterative")
    page.get_by_role("button", name="All", exact=True).click()
    page.get_by_label("Find orders").fill("rush")
    expect(page.get_by_label("Selected order").get_by_role("listitem")).to_have_count(6)
    assert int(canvas.get_attribute("data-bars-in-view")) >= 6


def test_another_program_s_export_is_asked_about_once_and_keeps_its_details(page):
    export = "Job No,Cost Centre,MR Mins,Run (h),Quoted (h),Stock\n{},Press,30,1.5,4,Zeta linen"
    choose_file(page, "tasks.csv", export.format(7).encode())
    confirm = page.get_by_role("button", name="Import", exact=True)
    expect(confirm).to_be_disabled()
    page.get_by_role("group", name="Quoted (h)").get_by_role("button").first.click()
    confirm.click()
    make_plan(page, "forward")
    page.get_by_label("Find orders").fill("zeta")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Selected order")).to_contain_text("Zeta linen")
    choose_file(page, "tasks.csv", export.format(8).encode())
    expect(confirm).to_be_enabled()


def test_the_next_day_s_list_is_merged_and_can_be_taken_back(page):
    export = "Order,Centre,Minutes,Priority\nA,Press,{},1\n{},Press,30,1"
    choose_file(page, "day.csv", export.format(60, "B").encode())
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="A", exact=True).click()
    page.get_by_label("Priority").select_option("3")
    page.get_by_role("button", name="Save").click()
    choose_file(page, "day.csv", export.format(75, "C").encode(), page.url.replace("orders", "import"))
    expect(page.get_by_label("Changes from the files")).to_contain_text("75 min on Press")
    expect(page.get_by_label("Edits that are kept")).to_contain_text("Priority")
    with page.expect_navigation():
        page.get_by_label("Order B").select_option("cancel")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("1 order added, 1 order updated, 1 order cancelled")
    page.goto("/history/")
    page.get_by_role("button", name="Undo").first.click()
    expect(page.get_by_role("status")).to_contain_text("Took back the import")


def test_the_gantt_paints_selects_zooms_and_pans(page):
    calendars = [{"name": "c", "shifts": [{"days": ["mon", "tue"], "from": "08:00", "to": "16:00"}]}]
    centres = [{"name": "Press", "calendar": "c"}, {"name": "Folder"}]
    jobs = [
        order(HOSTILE, {"Press": 240}, {"Folder": 120}, priority=3),
        order("B", {"Press": 600}, due="2027-03-15T17:00"),
    ]
    import_document(page, shop(*jobs, centres=centres, calendars=calendars))
    make_plan(page, "forward")
    canvas, details = page.locator("canvas"), page.get_by_label("Selected order")

    assert colours(page, 200, 0) == {"7fc4ea"}  # the first order
    assert len(colours(page, 430, 0)) > 2  # the late one is striped
    assert colours(page, 700, 0) == {"e9ebf0"}  # the night
    assert colours(page, 700, 1) == {"ffffff"}  # the folder never closes

    canvas.hover(position=point(page, 400, 0))
    expect(page.locator(".tooltip")).to_contain_text("The order is 21 h late")
    canvas.click(position=point(page, 300, 1))
    expect(details.get_by_role("heading")).to_have_text(HOSTILE)
    expect(details).to_contain_text("Mon 15 Mar, 12:00 – 14:00")  # the shop's clock
    assert colours(page, 200, 0) == {"7fc4ea"}  # the rest of its route stays lit
    page.keyboard.press("Escape")
    expect(details).to_be_hidden()

    first, last = window(page)
    page.keyboard.press("+")
    zoomed = window(page)
    assert zoomed[1] - zoomed[0] < 0.7 * (last - first)
    canvas.drag_to(canvas, source_position={"x": 800, "y": 300}, target_position={"x": 500, "y": 300})
    assert window(page)[0] > zoomed[0]

    page.get_by_role("button", name="By order").click()
    page.get_by_role("button", name="All", exact=True).click()
    expect(canvas).to_have_attribute("data-bars-in-view", "3")
    page.get_by_label("Late only").check()
    expect(canvas).to_have_attribute("data-bars-in-view", "1")


def test_the_other_views_of_a_plan(page):
    import_document(page, shop(order("A", {HOSTILE: 600}), order("B", {"Folder": 60})))
    make_plan(page, "edd")
    page.get_by_role("link", name="Daily load").click()
    expect(page.locator("#load .ytick").first).to_have_text(HOSTILE)
    page.get_by_label("Views of the plan").get_by_role("link", name="Orders").click()
    page.wait_for_url("**/orders/")
    page.get_by_role("searchbox").fill("b")
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name="B", exact=True).click()
    expect(page.get_by_label("Selected order").get_by_role("heading")).to_have_text("B")
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Operations").click()
    assert "Folder" in download.value.path().read_text("utf-8")


def test_the_preview_asks_about_dates_and_takes_a_mapping(page):
    import_document(page, full_shop())
    choose_file(
        page, "new.csv", b"Order;Product;Naklad;Due\nN;leaflet;100;03/04/2027\n", page.url.replace("orders", "import")
    )
    expect(page.locator("#errors")).to_contain_text("needed to work out the route")
    page.get_by_label("Meaning of Naklad").select_option("quantity")
    expect(page.locator("#errors")).to_have_count(0)
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_disabled()
    page.get_by_role("button", name="The day is first").click()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("row").filter(has_text="leaflet")).to_contain_text("Sat 3 Apr")


def test_a_route_is_edited_row_by_row(page):
    import_document(page, shop(order("A", {"Press": 10}, {"Folder": 20}, {"Packer": 30})))
    page.get_by_role("link", name="A", exact=True).click()
    rows = page.locator("[data-rows=operations] tbody tr")
    rows.nth(2).get_by_label("Move up").click()
    rows.nth(2).get_by_label("Remove").click()
    rows.nth(0).get_by_label("Add a row below").click()
    rows.nth(1).get_by_label("Centre").select_option("Folder")
    rows.nth(1).get_by_label("Minutes").fill("1,5 h")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("status")).to_contain_text("Saved")
    [saved] = page.request.get(page.url.replace("orders/", "shop.json")).json()["orders"]
    assert [step["minutes"] for step in saved["operations"]] == [{"Press": 10, "Folder": 90}, {"Packer": 30}]
