import numpy as np
import pytest
from scipy import optimize, stats

from dss.errors import InputError
from fitting.documents import parse_fit
from fitting.engine import run_fit
from tests.fitting.problems import fitted, of_parameters
from tests.fitting.published import digits, nist_problems
from tests.outside import reference_file

X = np.arange(1.0, 41)
NOISE = np.random.default_rng(5).normal(size=40)


@pytest.mark.parametrize("start", ["start1", "start2"])
def test_every_certified_value_of_nist_s_is_reached(start):
    problems = list(nist_problems(reference_file("data/nist_strd")))
    assert len(problems) == 27
    for problem, document, certified in problems:
        result = run_fit(parse_fit(document | {"start": {row["parameter"]: float(row[start]) for row in certified}}))
        assert result["converged"], problem["name"]
        assert result["rss"] == pytest.approx(float(problem["certified_rss"]), rel=1e-6, abs=1e-20)
        for row in certified:
            found = result["parameters"][row["parameter"]]
            assert digits(found["value"], row["certified"]) >= 6, problem["name"]
            assert digits(found["std_error"], row["certified_sd"]) >= 4 or problem["name"] == "Lanczos1"


@pytest.mark.parametrize("rows", [40, 70_000])
def test_a_straight_line_is_that_of_the_textbook(rows):
    x = np.linspace(1000, 1040, rows)
    y = 3 + 2 * x + np.random.default_rng(rows).normal(size=rows)
    result, line = fitted("y ~ a + b*x", x, y), stats.linregress(x, y)
    assert of_parameters(result) == pytest.approx([line.intercept, line.slope], rel=1e-8)
    assert of_parameters(result, "std_error") == pytest.approx([line.intercept_stderr, line.stderr])
    assert result["parameters"]["b"]["high"] == pytest.approx(line.slope + stats.t.ppf(0.975, rows - 2) * line.stderr)
    assert result["r_squared"] == pytest.approx(line.rvalue**2)
    shown, misses = result["residuals"], y - line.intercept - line.slope * x
    assert shown["residual"] == pytest.approx(misses[np.array(shown["row"]) - 1], abs=1e-6)
    assert (len(shown["row"]) <= 2000, np.abs(misses).argmax() + 1 in shown["row"]) == (True, True)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e7])
@pytest.mark.parametrize(
    ("model", "shape", "truth"),
    [
        ("setup-and-rate", lambda x, a, b: a + x / b, (30, 0.2)),
        ("learning-curve", lambda x, a, b: a * x ** np.log2(b), (900, 0.8)),
        ("power-law", lambda x, a, b: a * x**b, (-2, 2.6)),
        ("saturation", lambda x, a, b: a * x / (b + x), (500, 12)),
    ],
)
def test_a_ready_model_needs_no_start_in_any_unit(model, shape, truth, unit):
    y = shape(X, *truth) + NOISE
    result, best = fitted(model, X * unit, y), optimize.curve_fit(shape, X, y, truth)[0]
    assert (result["converged"], result["residuals"]["fitted"]) == (True, pytest.approx(shape(X, *best), rel=1e-5))
    assert unit != 1 or of_parameters(result) == pytest.approx(best)


@pytest.mark.parametrize(("loss", "constant"), [("huber", 1.345), ("cauchy", 2.385)])
def test_a_robust_loss_shrugs_off_outliers_and_is_the_least_of_its_kind(loss, constant):
    y = 50 * np.exp(-0.1 * X) + NOISE / 4 + 30 * np.isin(X, [5, 22, 30])
    plain, robust = (fitted("y ~ a*exp(-b*x)", X, y, {"a": 1, "b": 1}, loss=own) for own in ("squares", loss))
    assert abs(of_parameters(plain)[1] - 0.1) > 0.01 > 10 * abs(of_parameters(robust)[1] - 0.1)
    assert robust["loss_scale"] == pytest.approx(1.4826 * np.median(np.abs(robust["residuals"]["residual"])), rel=1e-3)
    settings = {"loss": loss, "f_scale": constant * robust["loss_scale"], "xtol": 1e-14, "ftol": 1e-14}
    peer = optimize.least_squares(lambda p: y - p[0] * np.exp(-p[1] * X), [50, 0.1], **settings)
    assert of_parameters(robust) == pytest.approx(peer.x)
    assert {5, 22, 30} <= set(X[robust["residuals"]["is_outlier"]])


def test_robust_intervals_hold_the_truth_as_often_as_they_claim():
    samples = (2 * X + np.random.default_rng(seed).standard_t(2, 40) for seed in range(100))
    slopes = [fitted("y ~ a + b*x", X, y, loss="huber")["parameters"]["b"] for y in samples]
    assert 88 <= sum(own["low"] < 2 < own["high"] for own in slopes) < 100


@pytest.mark.parametrize(
    ("model", "x", "y", "status", "words"),
    [
        ("y ~ a + b*x + c*x^2", [1, 2], [3, 5], "too-few-rows", "need 4"),
        ("y ~ a*b*x + c", X, 2 * X + NOISE, "undetermined", "cannot tell a and b apart"),
        ("setup-and-rate", [5] * 40, 9 + NOISE, "undetermined", "cannot tell setup and rate apart"),
        ("y ~ a + 0*b", X, NOISE, "undetermined", "do not fix b"),
        ("y ~ a*(1 - exp(-b*x))", X, 0 * X + 7, None, ""),
        ("y ~ a*x/(b + x)", X, 2 * X, None, ""),
        ("y ~ a*log(x - b)", X, X, "undefined", "in data row 1, log(0) is undefined"),
        ("y ~ a*exp(b*x)", 100 * X, X, "undefined", "in data row 8, exp(800) overflows"),
        ("y ~ sqrt(a)*x", X, -X, "edge", "edge of the model"),
    ],
)
def test_a_fit_that_cannot_be_had_ends_in_plain_words(model, x, y, status, words):
    result = fitted(model, x, y)
    assert (result["converged"], result["status"]) == (False, status or result["status"])
    assert words in result["message"]
    assert None in of_parameters(result, "std_error")


def test_what_the_data_do_fix_is_still_given():
    result, line = fitted("y ~ a*b*x + c", X, 2 * X + NOISE), stats.linregress(X, 2 * X + NOISE)
    a, b, c = of_parameters(result)
    assert (a * b, c, result["parameters"]["c"]["std_error"]) == pytest.approx(
        (line.slope, line.intercept, line.intercept_stderr)
    )


def test_starts_at_zero_rows_at_zero_and_exact_data_are_no_trouble():
    result = fitted("y ~ (a*x)^b", [0, 1, 2, 4, None, 9], [0, 2, 2 * 2**0.5, 4, 5, 6], {"a": 1, "b": 0.8})
    assert (result["converged"], result["rows"], of_parameters(result)) == (True, 5, pytest.approx([4, 0.5]))
    result = fitted("y ~ a*(1 - exp(-b*x))", X, 3 * (1 - np.exp(-X / 9)), {"a": 0, "b": 0})
    assert (result["converged"], of_parameters(result)) == (True, pytest.approx([3, 1 / 9]))


def test_an_observation_that_is_undefined_is_named():
    with pytest.raises(InputError, match=r"data row 2: log.-1. is undefined"):
        fitted("log(y) ~ a*x", [1, 2, 3], [1, -1, 2])
