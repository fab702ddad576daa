"""An analyst's work, with real pointer and key events."""

import io
import json
import random
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from mcda.sample import sample_study
from tests.browser.steps import preview_and_import
from tests.mcda.studies import ranked, study

HOSTILE = "<img src=x onerror=alert(1)>"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def opened(page, document):
    page.goto("/studies/import/")
    file = {"name": "study.json", "mimeType": "text/plain", "buffer": json.dumps(document).encode()}
    page.locator("[type=file]").set_input_files(file)
    preview_and_import(page)
    page.wait_for_selector(".rank-row", timeout=90_000)
    return page


@pytest.fixture
def quotes(page):
    return opened(page, sample_study().as_json())


def assert_shows(page, ranking):
    """Each row has the library's rank, and stands in its place."""
    names = [ranking.names[position] for position in ranking.best_first()]
    for place, name in enumerate(names):
        row = page.locator(".rank-row").filter(has=page.get_by_role("button", name=name, exact=True))
        expect(row.locator(".rank")).to_have_text(str(ranking.columns["rank"][ranking.names.index(name)]))
        expect(row).to_have_attribute("aria-rowindex", str(place + 2))


def with_settings(method="promethee", **criteria):
    return ranked(sample_study().as_json(), method, group=False, settings={"criteria": criteria})


def test_a_weight_is_dragged_and_the_browser_reranks_alone(quotes):
    expect(quotes.get_by_label("Price", exact=True)).to_contain_text(re.compile(r"Holds .*Holds .*\(sampled\)"))
    asked, slider = [], quotes.get_by_label("Weight of Price", exact=True)
    quotes.on("request", lambda request: asked.append(request.url))
    box = slider.bounding_box()
    quotes.mouse.move(box["x"] + box["width"] / 2, box["y"] + 9)
    quotes.mouse.down()
    quotes.mouse.move(box["x"] + box["width"] + 20, box["y"] + 9, steps=8)
    quotes.mouse.up()
    assert_shows(quotes, with_settings(Price={"weight": 60}))
    expect(quotes.locator(".rank-row.first .change")).to_have_text("▲ 6")
    expect(quotes.get_by_label("Price", exact=True).locator(".share")).to_have_text("46%")
    expect(quotes.get_by_label("Price", exact=True)).to_contain_text("Holds from 54.2 up")
    assert all(url.endswith("ask/stability") for url in asked)
    button(quotes, "Reset").click()
    assert_shows(quotes, with_settings())


@pytest.mark.parametrize("method", ["promethee", "promethee1", "weighted-sum", "electre3"])
def test_the_page_ranks_as_the_library_does_ties_included(page, method):
    chance = random.Random(3)
    document = study(
        [[chance.randint(0, 3) for _ in range(3)] for _ in range(12)], *[{"function": "v_shape", "p": 2}] * 3
    )
    opened(page, document).locator(f"[data-method={method}]").click()
    expect(page.locator(f"[data-method={method}]")).to_have_attribute("aria-pressed", "true")
    page.get_by_label("Weight of g2, typed").fill("0,5")
    assert_shows(page, ranked(document, method, settings={"criteria": {"g2": {"weight": 0.5}}}))


def test_a_threshold_asks_for_its_criterion_alone_and_a_late_answer_does_not_win(quotes):
    held = []
    quotes.route("**/ask/flows", lambda route: held.append(route), times=1)
    field = quotes.get_by_label("Preference of Lead time, typed")
    with quotes.expect_request("**/ask/flows") as first:
        field.fill("1")
    assert first.value.post_data_json["only"] == ["Lead time"]
    field.fill("24")
    quotes.get_by_label("Weight of Lead time, typed").fill("60")
    held[0].continue_()
    expect(quotes.locator(".ranking")).to_have_attribute("data-edits", "3")
    assert_shows(quotes, with_settings(**{"Lead time": {"p": 24, "v": 24, "weight": 60}}))


def test_functions_vetoes_switches_and_the_discrimination_threshold(quotes):
    carbon = quotes.get_by_label("Carbon", exact=True)
    carbon.get_by_text("Linear function").click()
    expect(carbon.get_by_role("img")).to_be_visible()
    carbon.get_by_label("Function of Carbon").select_option("gaussian")
    expect(carbon.get_by_label("Gaussian s of Carbon, typed")).to_have_value("1600")  # the median difference
    button(quotes, "ELECTRE III").click()
    carbon.get_by_label("is a veto").check()
    carbon.get_by_label("Veto of Carbon, typed").fill("1500")
    quotes.get_by_label("Use Price").uncheck()
    expect(quotes.get_by_label("Weight of Price", exact=True)).to_have_count(0)
    button(quotes, "Switch off Old Mill Press").click()
    expect(button(quotes, "Switch on Old Mill Press")).to_be_visible()
    quotes.get_by_label("Discrimination threshold at 1", exact=True).press("Home")
    settings = {"criteria": {"Carbon": {"v": 1500}, "Price": {"active": False}}, "excluded": ["Old Mill Press"]}
    settings["discrimination"] = {"alpha": -0.3, "beta": 0.3}
    assert_shows(quotes, ranked(sample_study().as_json(), "electre3", group=False, settings=settings))


def test_a_threshold_that_was_pushed_springs_back(quotes):
    button(quotes, "ELECTRE III").click()
    veto = quotes.get_by_label("Veto of Price, typed")
    veto.select_text()
    veto.press_sequentially("31")  # 3 is under the preference threshold
    expect(quotes.get_by_label("Preference of Price, typed")).to_have_value("12")
    quotes.get_by_label("Preference of Carbon, typed").select_text()
    quotes.keyboard.type("1,500")
    quotes.keyboard.press("Tab")
    expect(quotes.get_by_label("Preference of Carbon, typed")).to_have_value("1500")
    assert_shows(quotes, with_settings("electre3", Price={"v": {"alpha": 0.31}}, Carbon={"p": 1500}))
    expect(quotes.get_by_label("Indifference of Carbon, typed")).to_have_value("200")


def test_quick_changes_all_hold_and_survive_a_reload(quotes):
    held = []
    quotes.route("**/ask/sliders", lambda route: held.append(route), times=1)
    with quotes.expect_request("**/ask/sliders"):
        quotes.get_by_label("Use Price").uncheck()
    quotes.get_by_label("Use Lead time").uncheck()
    expected = with_settings(**{name: {"active": False} for name in ("Price", "Lead time")})
    assert_shows(quotes, expected)
    held[0].continue_()
    quotes.reload()
    assert_shows(quotes, expected)
    button(quotes, "Scenarios").click()
    expect(quotes.get_by_role("columnheader", name="The sliders now")).to_be_visible()


def test_a_scenario_of_voices_opens_as_a_joint_decision(quotes):
    quotes.get_by_label("Whose settings").select_option("The joint decision")
    quotes.get_by_label("Voice of Marketing, typed").fill("5")
    quotes.get_by_text("Save", exact=True).click()
    quotes.get_by_label("under a new name").fill("Launch")
    button(quotes, "As a scenario").click()
    quotes.wait_for_url("**scenario=Launch*")
    expect(quotes.get_by_label("Voice of Marketing, typed")).to_have_value("5")


def test_a_whole_table_takes_the_place_of_the_old_one(quotes):
    quotes.get_by_role("link", name="Edit the table").click()
    quotes.context.grant_permissions(["clipboard-read", "clipboard-write"])
    text = "Printer\tSpeed\tPrice\nWeight\t1\t9\nX\t5\t€900\nY\t7\t€1400\n"
    quotes.evaluate("text => navigator.clipboard.writeText(text)", text)
    quotes.get_by_label("Paste a whole table here").press("Control+v")
    expect(quotes.get_by_label("Criterion 1", exact=True)).to_have_value("Speed")
    button(quotes, "Save").click()
    expect(quotes.locator(".rank-row .name")).to_have_text(["X", "Y"])  # less is still better for Price
    expect(quotes.get_by_label("Weight of Price, typed")).to_have_value("9")


def test_each_view_shows_and_names_stay_text(page):
    document = study([[9, 9, 0], [8, 8, 9], [1, 2, 3]], {"name": HOSTILE}, {}, {"p": 2, "v": 5})
    opened(page, document | {"alternatives": [HOSTILE, "B", "C"]})
    button(page, "ELECTRE III").click()
    button(page, "B").click()
    expect(page.get_by_role("table", name="Profile of B")).to_contain_text(HOSTILE)
    button(page, "Graph").click()
    expect(page.locator(".order-graph .first")).to_have_text("BB")  # its tooltip and its label
    button(page, "GAIA").click()
    expect(page.locator(".gaia text", has_text=HOSTILE[:12]).first).to_be_visible()
    expect(page.get_by_text("The plane keeps 100%")).to_be_visible()
    button(page, "Why?").click()
    page.get_by_label("The other alternative").select_option(HOSTILE)
    expect(page.get_by_text(f"g3 vetoes the case for {HOSTILE}.")).to_be_visible()
    button(page, "Pairs").click()
    vetoed = page.get_by_role("table", name="Credibility").get_by_role("row").filter(has_text=HOSTILE)
    expect(vetoed.get_by_role("cell").first).to_have_text("0.00")
    button(page, "Robustness").click()
    page.get_by_text("a range of their own").click()
    for end, bound in (("from", "0"), ("to", "2")):
        page.get_by_label(f"Weight of g2, {end}", exact=True).fill(bound)
    button(page, "Sample").click()
    expect(page.locator("[data-part=smaa] tbody tr").first).to_contain_text("100%", timeout=90_000)


def test_scenarios_and_members_are_saved_and_compared(page):
    opened(page, study([[1, 0], [0, 1]], {"weight": 2}, {}))
    for name, kind in (("Second first", "As a scenario"), ("Finance", "As a member of the group")):
        page.get_by_label("Weight of g2, typed").fill("5")
        page.get_by_text("Save", exact=True).click()
        page.get_by_label("under a new name").fill(name)
        button(page, kind).click()
        expect(page.get_by_label("Whose settings")).to_have_value(name)
        expect(page.locator(".rank-row.first")).to_contain_text("B")
    button(page, "Scenarios").click()
    ranks_of_a = page.get_by_role("row", name=re.compile("^A ")).get_by_role("cell")
    expect(ranks_of_a).to_have_text(["2", "2"])  # as Finance sees both
    button(page, "Group").click()
    expect(page.get_by_role("table", name="Ranks for each member")).to_contain_text("Finance")
    page.get_by_text("Save", exact=True).click()
    button(page, "Delete this member").click()
    expect(page.get_by_text("No group yet")).to_be_visible()
    button(page, "Scenarios").click()
    expect(ranks_of_a).to_have_text(["1", "2 ▼"])


def test_a_table_is_pasted_into_the_grid_mended_and_saved(page):
    page.goto("/studies/new/")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate(
        "text => navigator.clipboard.writeText(text)", "Offer\tPrice\tDays\r\nNear\t1.200,5\t3\r\nFar\tcheap\t9\r\n"
    )
    page.get_by_label("Paste a whole table here").press("Control+v")
    expect(page.get_by_text("no directions were given")).to_be_visible()
    page.get_by_label("Better is 1").select_option("less")
    button(page, "Save").click()
    expect(page.get_by_role("alert")).to_contain_text('Far, Price: "cheap" is not a number')
    expect(page.get_by_label("Row 2, column 1")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Row 1, column 1").press("Enter")
    page.keyboard.type("900")
    page.get_by_label("Row 1, column 1").fill("1,200")
    button(page, "Save").click()
    expect(page.get_by_role("alert")).to_contain_text("may be 1.2 or 1200; say which is meant under Decimal mark")
    page.get_by_label("Decimal mark").select_option("point")
    button(page, "Save").click()
    expect(page.locator(".rank-row.first")).to_contain_text("Far")


def test_a_faulty_table_opens_in_the_grid(page):
    page.goto("/studies/import/")
    page.get_by_label("Paste from a spreadsheet").fill("Offer\tFinish\nNear\tmatt\nFar\tgloss")
    button(page, "Preview").click()
    page.get_by_label("Meaning of Finish").select_option("max")
    page.get_by_role("link", name="mend it in the grid").click()
    page.get_by_label("Scale 1").fill("gloss < matt")
    button(page, "Save").click()
    expect(page.locator(".rank-row.first")).to_contain_text("Near")


def test_renaming_a_criterion_keeps_its_scenarios_and_a_second_editor_is_told(quotes, owner):
    second = owner.new_page()
    second.goto(quotes.url)
    quotes.get_by_role("link", name="Edit the table").click()
    quotes.get_by_label("Criterion 1", exact=True).fill("Cost")
    button(quotes, "Save").click()
    quotes.wait_for_selector(".rank-row")
    quotes.get_by_label("Whose settings").select_option("Tight budget")
    expect(quotes.get_by_label("Weight of Cost, typed")).to_have_value("60")
    second.get_by_label("Weight of Carbon, typed").fill("9")
    second.get_by_text("Save", exact=True).click()
    button(second, "Save to the study").click()
    expect(second.get_by_role("alert")).to_contain_text("changed by somebody else")
    expect(second.get_by_label("Weight of Carbon, typed")).to_have_value("9")
    second.close()


def test_exports_use_the_sliders_as_they_stand(quotes):
    quotes.get_by_label("Weight of Price, typed").fill("90")
    quotes.get_by_text("Export", exact=True).click()
    with quotes.expect_download() as download:
        quotes.get_by_role("button", name="Study and ranking").click()
    assert (
        openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))["Ranking"]["B2"].value
        == "Overseas broker"
    )
    with quotes.expect_popup() as report:
        quotes.get_by_role("button", name="Printable report").click()
    expect(report.value.get_by_text("Overseas broker (rank 1) is above")).to_be_visible()
    report.value.close()


def test_a_study_too_large_for_the_sliders_is_ranked_in_the_background(page):
    opened(page, study([[n] for n in range(2300)]))
    button(page, "ELECTRE III").click()
    button(page, "Rank it").click()
    expect(page.get_by_text("The first 200 of 2,300")).to_be_visible(timeout=90_000)
