"""The grammar, and derivatives against complex steps, which are exact to rounding."""

import cmath
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from fitting.documents import parse_fit
from fitting.documents._formula import parse_formula, parse_model
from fitting.engine._expression import Expression
from fitting.engine._minimising.objective import Objective, Point

FUNCTIONS = {name: getattr(cmath, name) for name in ("exp", "log", "log10", "sqrt", "sin", "cos", "tan", "tanh")}
FUNCTIONS |= {"arctan": cmath.atan, "log2": lambda z: cmath.log(z, 2), "abs": lambda z: -z if z.real < 0 else z}


def at(text, *x):
    with np.errstate(all="ignore"):
        point = Point(Objective(Expression(parse_formula(text), "xy")), np.array(x, dtype=float))
        return point.value, point.gradient, point.model.hessian


def _larger(smaller):
    joined = st.tuples(smaller, st.sampled_from(["+", "-", "*", "/", "**"]), smaller).map("".join)
    called = st.tuples(st.sampled_from([*FUNCTIONS, "", "-"]), smaller).map(lambda parts: "{}({})".format(*parts))
    return joined | called


@settings(max_examples=300)
@given(st.recursive(st.sampled_from(["x", "y", "x", "y", "2", "0.7", "pi"]), _larger, max_leaves=6))
def test_values_and_derivatives_are_those_of_the_mathematics(text):
    def plain(x, y):
        return complex(eval(text, FUNCTIONS | {"x": x, "y": y, "pi": math.pi}))

    assume(text.count("**") < 3)
    (value, gradient, hessian), (x, y), tiny, small = at(text, 0.8, 1.3), (0.8, 1.3), 1e-30j, 1e-6
    assume(np.isfinite([value, *gradient, *hessian.flat]).all() and np.abs(hessian).max() < 1e4 and abs(value) < 1e6)
    assume("x-x" not in text and "y-y" not in text)
    assert value == pytest.approx(plain(x, y).real, rel=1e-9, abs=1e-12)
    assert gradient == pytest.approx(
        [plain(x + tiny, y).imag * 1e30, plain(x, y + tiny).imag * 1e30], rel=1e-7, abs=1e-9
    )
    ahead, behind = ([at(text, x + own, y)[1], at(text, x, y + own)[1]] for own in (small, -small))
    assert hessian == pytest.approx((np.array(ahead) - behind) / (2 * small), rel=1e-4, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2**-x", 0.125),
        ("x-y-1-1", -1),
        ("x/y/3", 0.5),
        ("2×x − 1", 5),
        ("1.e1+.5", 10.5),
    ],
)
def test_precedence_is_the_usual(text, value):
    assert at(text, 3, 2)[0] == value


def test_a_long_sum_is_no_deep_tree():
    assert at("+".join(f"{n}*x" for n in range(5000)), 1, 0)[1][0] == sum(range(5000))


@pytest.mark.parametrize(
    ("text", "character", "cause"),
    [
        ("2x + 1", 2, "an operator is missing"),
        ("x + (y", 5, "never closed"),
        ("x + y)", 6, "never opened"),
        ("x +", 4, "is missing here"),
        ("x * * y", 5, "is missing here"),
        ("1 + sqr(x)", 5, 'did you mean "sqrt"'),
        ("exp x", 1, "needs brackets"),
        ("1,5*x", 2, "decimal point"),
        ("x²", 2, "write ^2"),
        ("1e999*x", 1, "too large"),
        ("__import__('os').system('true')", 1, "unknown function"),
        ("x.real", 2, "has no meaning"),
        ("(" * 5000 + "x" + ")" * 5000, 101, "nested more than 100"),
        ("x" + "*x" * 2000, 2002, "in one chain"),
        ("x + xx", 5, '"xx" has no start; did you mean "x"'),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_pointed_at(text, character, cause):
    with pytest.raises(InputError) as refusal:
        parse_fit({"formula": text, "start": {"x": 1, "y": 1}})
    [problem] = refusal.value.problems
    assert (problem.path, f"character {character} " in problem.place) == (("formula", character - 1), True)
    assert cause in problem.message


@settings(max_examples=300)
@given(st.text("xy12.e+-*/^()~ `,exp²\x00é", max_size=14))
def test_any_text_is_a_formula_or_is_refused(text):
    with suppress(InputError):
        assert all(side.nodes for side in parse_model(text))
    with suppress(InputError), np.errstate(all="ignore"):
        formula = parse_formula(text)
        assert Expression(formula, list(formula.names)).values(np.ones(len(formula.names))).shape[1] == 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"model": "y = a*x"}, 'a model has "~"'),
        ({"model": "a*x"}, '"~" is missing'),
        ({"model": "saturaton"}, 'did you mean "saturation"'),
        ({"model": "y ~ a*X", "start": {"a": 1}}, '"X" is no column, and has no start; did you mean "x"'),
        ({"model": "y/a ~ a*x", "start": {"a": 1}}, "is a parameter, and only columns"),
        ({"model": "y ~ a*x", "start": {"a": 1, "b": 1}}, "start.b: is not in the model"),
        ({"model": "y ~ x"}, "has no parameter"),
        ({"model": "y ~ a", "formula": "x"}, "either a formula"),
        ({"model": "y ~ a*x", "data": {"x": [1], "y": [1, 2]}}, "has 2 rows"),
        ({"model": "y ~ a*x", "data": {"x": [1, "2"], "y": [1, 2]}}, r"data.x.1.: must be a number"),
        ({"model": "power-law", "data": {key: [1] for key in "abc"}}, "must say which column"),
        ({"model": "y ~ " + "a+" * 50_000 + "a"}, "the limit is 100,000"),
    ],
)
def test_a_document_that_makes_no_sense_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        parse_fit({"data": {"x": [1, 2], "y": [3, 4]}} | keys)
