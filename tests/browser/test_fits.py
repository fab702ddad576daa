"""Minimising, fitting, and learning a template's times."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import preview_and_import
from tests.browser.test_studies import HOSTILE, button
from tests.fitting.problems import minimised


def drawn(page, chart, part="data"):
    return page.locator(f"{chart}.js-plotly-plot").evaluate(f"(chart) => chart.{part}")


def test_a_formula_is_mended_minimised_and_followed(page):
    page.goto("/fits/")
    page.get_by_role("link", name="Minimise a formula").click()
    formula = page.get_by_label("Formula", exact=True)
    formula.fill("(x-1)^2 +\n 10(y-x^2)^2")
    page.get_by_label("Start").fill("x=-1,5; y=1")
    button(page, "Minimise").click()
    expect(page.locator(".errorlist")).to_contain_text("an operator is missing")
    expect(formula).to_be_focused()
    page.keyboard.type("*(")
    button(page, "Minimise").click()
    expect(page.get_by_role("status").first).to_contain_text("Converged", timeout=90_000)
    expected = minimised("(x-1)^2 + 10*(y-x^2)^2", -1.5, 1, compare=["dogleg", "newton", "bfgs"])
    curves = drawn(page, "[data-chart=gradient_norm]")
    assert [len(curve["y"]) - 1 for curve in curves] == [run["iterations"] for run in (expected, *expected["compared"])]
    page.get_by_role("slider", name="Iteration").fill("3")
    circles = drawn(page, "[data-chart=land]", "layout.shapes")
    assert [(own["x1"] - own["x0"]) / 2 for own in circles] == pytest.approx(
        [own["radius"] for own in expected["history"][1:4]]
    )


def test_example_4_1_follows_its_slider(page):
    page.goto("/fits/example/")
    expect(page.locator("[data-part=ratio]")).to_have_text("0.14361")
    page.get_by_role("slider").fill("40")
    expect(page.locator("[data-part=ratio]")).to_have_text("0.014167")
    button(page, "Minimise this quadratic").click()
    page.get_by_label("Follow").select_option(label="Scaled quasi-Newton", timeout=90_000)
    expect(page.locator("[data-part=history] tbody tr").nth(1)).to_contain_text("0.0142")


def test_a_pasted_table_is_fitted_by_a_ready_model_and_by_a_typed_one(page):
    page.goto("/fits/new/")
    rows = (f"{x}\t{3 * x**1.5:.6f}".replace(".", ",") for x in range(1, 9))
    page.get_by_label("Table").fill("\n".join([f"{HOSTILE}\tcost", *rows]))
    preview_and_import(page)
    expect(page.get_by_role("row", name="setup")).to_be_visible(timeout=90_000)
    page.get_by_label("Model", exact=True).select_option("power-law")
    button(page, "Fit").click()
    expect(page.get_by_role("row", name="power").get_by_role("cell").first).to_have_text("1.5")
    expect(page.locator("[data-chart=fitted] .xtitle")).to_have_text(HOSTILE)
    assert len(drawn(page, "[data-chart=residuals]")[0]["y"]) == 8
    page.get_by_label("Model", exact=True).select_option(label="A formula of my own")
    page.get_by_label("Formula", exact=True).fill(f"cost ~ a*b*`{HOSTILE}`^c")
    button(page, "Fit").click()
    expect(page.get_by_role("status")).to_contain_text("cannot tell a and b apart")


def test_a_template_learns_from_the_actual_times(page):
    page.goto("/shops/")
    page.get_by_role("link", name="Run times").click()
    button(page, "Add a sample shop with a history").click()
    page.get_by_role("link", name="Print", exact=True).click()
    page.get_by_role("row", name="Outlier").first.get_by_role("checkbox").check()
    expect(page.locator(".page-head")).to_contain_text("from 23 finished runs")
    old, new = page.get_by_role("row", name="Set-up").get_by_role("cell").all_inner_texts()[:2]
    assert (old, int(new)) == ("40", pytest.approx(58, abs=8))
    button(page, "Update the template").click()
    expect(page.get_by_role("status")).to_contain_text("open orders re-timed")
    page.get_by_role("link", name="Run times").first.click()
    expect(page.get_by_role("row", name="Print")).to_contain_text(f"{new} min")
