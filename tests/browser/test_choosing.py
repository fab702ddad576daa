"""Choosing, sorting and finding weights, and a shop's way to its best-compromise plan."""

import re

import pytest
from playwright.sync_api import expect

from mcda.sample import sample_study
from tests.browser.test_studies import assert_shows, button, opened
from tests.mcda.studies import ranked, study

TABLE = study([[9, 1, 4], [1, 9, 5], [7, 6, 1], [2, 3, 9]])


def with_cuts(method, **cuts):
    return ranked(sample_study().as_json(), method, group=False, settings={"cuts": cuts})


def start_with(page, label):
    page.goto("/studies/start/")
    page.get_by_role("radio", name=re.compile(f"^{label} ")).check()
    button(page, "Try it on the sample").click()
    page.wait_for_selector(".rank-row", timeout=90_000)


def test_a_kernel_follows_its_level(page):
    start_with(page, "ELECTRE I")
    for label, method in (("ELECTRE I", "electre1"), ("ELECTRE IS", "electre-is")):
        button(page, label).click()
        page.get_by_label("Concordance, typed").fill("0,85")
        kernel = with_cuts(method, concordance=0.85).details["kernel"]
        expect(page.locator(".rank-row.first")).to_have_count(len(kernel))
        assert set(page.locator(".rank-row.first .name").all_inner_texts()) == set(kernel)
    button(page, "Graph").click()
    expect(page.locator(".order-graph .first").first).to_be_visible()


def test_categories_follow_the_cut_level_and_other_methods_stand_beside(page):
    start_with(page, "ELECTRE TRI")
    page.get_by_label("Cut level", exact=True).press("End")
    ranking, categories = with_cuts("electre-tri", credibility=1), sample_study().categories
    for name, category in zip(ranking.names, ranking.columns["category"], strict=True):
        expect(page.locator(".rank-row", has_text=name).locator(".rank")).to_have_text(categories[category - 1])
    page.get_by_label("What to do").select_option("rank")
    for label, method in (("ELECTRE II", "electre2"), ("ELECTRE IV", "electre4")):
        button(page, label).click()
        assert_shows(page, with_cuts(method))
    button(page, "Methods").click()
    expect(page.locator("table.methods tbody").first.locator("tr")).to_have_count(9)


def answer_ahp(page):
    page.get_by_label("g1 against g2", exact=True).fill("-2")
    expect(page.locator("[data-part=problems]")).to_contain_text('nothing yet links "g3"')
    page.get_by_label("g2 against g3", exact=True).fill("1")
    return {"ahp": [{"first": "g1", "second": "g2", "ratio": 3}, {"first": "g3", "second": "g2", "ratio": 2}]}


def answer_macbeth(page):
    for pair in ("g1 over g2", "g2 over g3", "g3 over Nothing"):
        page.get_by_label(pair).select_option(label="moderate")
    page.get_by_label("g1 over g3").select_option(label="weak")
    expect(page.locator("[data-part=problems]")).to_contain_text("cannot all hold")
    expect(page.get_by_label("g1 over g3")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("g1 over g3").select_option(label="?")
    steps = [{"better": a, "worse": b, "difference": 3} for a, b in (("g1", "g2"), ("g2", "g3"), ("g3", None))]
    return {"macbeth": [{"order": ["g1", "g2", "g3"], "differences": steps}]}


def answer_uta(page):
    for name in "DAB":
        button(page, f"Add {name}").click()
    return {"uta": {"ranking": [["D"], ["A"], ["B"]]}}


def answer_trade_offs(page):
    page.get_by_label("g1 that is worth the best g2, typed").fill("8")
    page.get_by_role("group", name="g3 against g1").get_by_role("button", name="Equally good").click()
    return {"trade_off": [{"criterion": name, "against": "g1", "level": at} for name, at in (("g2", 8), ("g3", 5))]}


@pytest.mark.parametrize(
    ("method", "answer"),
    [("ahp", answer_ahp), ("macbeth", answer_macbeth), ("uta", answer_uta), ("trade-off", answer_trade_offs)],
)
def test_a_guided_page_ends_in_a_scenario(page, method, answer):
    opened(page, TABLE).locator("summary", has_text="Find the weights").click()
    page.locator(f"[data-way][href*='/{method}/']").click()
    expected = ranked(TABLE | {"judgements": answer(page)}, method)
    button(page, "Save and open").click()
    assert_shows(page, expected)
    expect(page.locator(".sliders .share")).to_have_text(
        [re.compile(rf"^{100 * own['share']:.{int(own['share'] < 0.095)}f}%") for own in expected.details["criteria"]]
    )


def test_judgements_on_what_is_switched_off_are_kept(page):
    steps = [{"better": a, "worse": b, "difference": 3} for a, b in (("g1", "g3"), ("g1", "g2"))]
    scale = {"order": ["g1", "g2", "g3"], "differences": [*steps, {"better": "g3", "difference": 2}]}
    scenario = {"name": "x", "criteria": {"g2": {"active": False}}, "judgements": {"macbeth": [scale]}}
    url = opened(page, TABLE | {"scenarios": [scenario]}).url.partition("?")[0]
    page.goto(f"{url}weights/macbeth/?scenario=x")
    button(page, "Save and open").click()
    page.wait_for_selector(".rank-row")
    [kept] = page.request.get(f"{url}files/study.json").json()["scenarios"][0]["judgements"]["macbeth"]
    assert (kept["order"], kept["differences"][-1]) == (scale["order"], steps[1])


def test_from_a_shop_to_its_published_best_compromise(page):
    page.goto("/shops/")
    page.get_by_role("button", name=re.compile("sample")).first.click()
    page.wait_for_selector("canvas[data-bars-in-view]", timeout=90_000)
    page.get_by_role("link", name="All plans").click()
    button(page, "Find the best compromise").click()
    page.wait_for_selector(".rank-row", timeout=180_000)
    for name in ("Late orders", "Weighted tardiness", "Mean flow time", "Utilisation"):
        page.get_by_label(f"Weight of {name}, typed").fill("0")
    page.locator("#compromise summary").click()
    rows = [row.split("\t") for row in page.locator("#compromise tbody tr").all_inner_texts()]
    offered = page.locator("#compromise [data-alternative]:visible strong")
    least = min(float(row[4]) for row in rows)
    expect(offered).to_have_text(re.compile("|".join(f"^{row[0]}$" for row in rows if float(row[4]) == least)))
    winner = offered.inner_text()
    button(page, "Publish").click()
    page.wait_for_selector("canvas[data-bars-in-view]")
    expect(page.locator("h1")).to_contain_text(winner)
    expect(page.locator("main")).to_contain_text("Published")
