from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess

from fitting.documents import FitOptions, parse_fit
from fitting.documents._fit import METHODS
from fitting.engine import run_fit
from tests.fitting.problems import minimised
from tests.fitting.published import is_solved, mgh_problems
from tests.outside import reference_file

VALLEY = "100*(y-x^2)^2+(1-x)^2"


def steps_of(result):
    """Each iteration with the point that it started from."""
    return [(np.array(old["x"]), new) for old, new in pairwise(result["history"]) if not new.get("is_check")]


def test_the_default_ends_at_a_minimum_of_every_published_problem():
    for problem, document in mgh_problems(reference_file("data/mgh")):
        result = run_fit(parse_fit(document))
        assert result["history"][0]["value"] == pytest.approx(float(problem["computed_f_at_x0"]), rel=1e-6)
        assert result["converged"], problem["name"]
        assert is_solved(problem, result["value"]) or "many other minima" in problem["note"], problem["name"]


@pytest.mark.parametrize("method", METHODS)
def test_each_method_finds_a_known_minimum(method):
    result = minimised("x - log(x) + (y - 2*x)^2 + exp(z) - 3*z", 9, -4, -3, method=method)
    assert (result["converged"], result["x"]) == (True, pytest.approx({"x": 1, "y": 2, "z": np.log(3)}, abs=1e-7))


@pytest.mark.parametrize("method", ["exact", "dogleg", "steihaug", "scaled", "cauchy"])
def test_a_trust_region_s_record_follows_the_paper_s_rule(method):
    steps = steps_of(minimised(VALLEY, -1.2, 1, method=method, radius=3, iterations=15))
    assert steps[0][1]["radius"] == 3
    for (x, record), (_, after) in pairwise(steps):
        step, hessian = record["x"] - x, rosen_hess(x) + record["mu"] * np.eye(2)
        assert (record["value"], record["gradient_norm"]) == pytest.approx(
            (rosen(record["x"]), np.hypot(*rosen_der(record["x"])))
        )
        assert record["accepted"] == (record["ratio"] >= 0.01)
        if not record["accepted"]:
            assert (after["radius"], step.any()) == (pytest.approx(record["step"] / 4), False)
            continue
        predicted = -(rosen_der(x) @ step + step @ hessian @ step / 2)
        assert record["ratio"] == pytest.approx((rosen(x) - record["value"]) / predicted)
        assert after["radius"] >= record["radius"] >= record["step"] * (1 - 1e-9)
        assert record["cauchy_fraction"] >= (1 / (2 * record["condition"]) if method == "scaled" else 1 - 1e-9)
        assert record["condition"] in (None, pytest.approx(np.linalg.cond(hessian)))


@pytest.mark.parametrize(("method", "mu"), [("newton", 0), ("newton", 3), ("bfgs", 0), ("bfgs", 3)])
def test_every_line_search_meets_wolfe_s_conditions(method, mu):
    for x, record in steps_of(minimised(VALLEY, 0, 1, method=method, mu=mu, iterations=12)):
        step = record["x"] - x
        assert rosen(record["x"]) <= rosen(x) + 1e-4 * rosen_der(x) @ step
        assert rosen_der(record["x"]) @ step >= 0.9 * rosen_der(x) @ step
        assert record["mu"] >= mu
        if method == "newton":
            direction = -np.linalg.solve(rosen_hess(x) + record["mu"] * np.eye(2), rosen_der(x))
            assert step == pytest.approx(record["multiple"] * direction)


@pytest.mark.parametrize(
    ("formula", "start", "status", "words"),
    [
        ("x", [0], "unbounded", "without limit"),
        ("x^3 + y^4", [1, 1], "unbounded", "without limit"),
        ("x^2 - y^2", [0, 0], "unbounded", "without limit"),
        ("(y - x^2)*(y - 2*x^2)", [0, 0], None, ""),
        ("-exp(x)", [1], "unbounded", "without limit"),
        ("log(x)", [1], "unbounded", "log(0)"),
        ("1 + exp(-x)", [0], "flat", "levels off"),
        ("exp(-x) + y^2", [1000, 1], "flat", "levels off"),
        ("x - x", [1], "flat", "levels off"),
        ("x^1.5", [1], "edge", "edge of its domain"),
        ("abs(x - 0.3)", [1], "stalled", "kink"),
        ("tan(x)", [0], "stalled", "pole"),
        ("y + log(x)", [-1, 0], "undefined", "log(-1) is undefined, at character 5"),
        ("exp(x)", [1000], "undefined", "exp(1000) overflows"),
        ("sqrt(x)", [0], "undefined", "has no finite slope"),
    ],
)
def test_what_is_no_minimum_is_never_called_one(formula, start, status, words):
    result = minimised(formula, *start, compare=list(METHODS), iterations=250)
    assert [run["method"] for run in (result, *result["compared"]) if run["converged"]] == []
    assert (result["status"], words in result["message"]) == (status or result["status"], True)
    assert status == "undefined" or result["value"] <= result["history"][0]["value"]


@pytest.mark.parametrize(
    ("formula", "least"),
    [
        ("x^4", 0),
        ("1 + (x - 3)^4", 3),
        ("1e-30*(x - 2)^2", 2),
        ("1e30*(x - 2)^2", 2),
        ("(x - 1e12)^2", 1e12),
        ("x^x", 1 / np.e),
    ],
)
def test_scale_and_flatness_do_not_hide_a_minimum(formula, least):
    result = minimised(formula, 1)
    assert (result["converged"], result["x"]["x"]) == (True, pytest.approx(least, abs=1e-3))


def test_a_valley_is_a_minimum_and_is_said_not_to_be_the_only_one():
    result = minimised("(x + y - 1)^2", 1, 2, 7)
    assert (result["converged"], result["x"]["x"] + result["x"]["y"], result["x"]["z"]) == (True, pytest.approx(1), 7)
    assert ("other points" in result["message"], "z" in result["notes"][0]) == (True, True)


def test_a_run_that_is_cut_short_says_so():
    assert "its 3 iterations" in minimised(VALLEY, -1.2, 1, iterations=3)["message"]
    stopped = run_fit(
        parse_fit({"formula": VALLEY, "start": {"x": -1, "y": 1}}), FitOptions(), lambda done, best: best < 1
    )
    assert (stopped["status"], 0.1 < stopped["value"] < 1) == ("stopped", True)
