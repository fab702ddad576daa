"""The paper's example and its two bounds, and what each step must satisfy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fitting.engine import paper_example, trust_region_step


@st.composite
def subproblems(draw, definite=True):
    """g, H, the radius, and H's eigenvalues."""
    chance, size = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.integers(1, 6))
    values = 10 ** chance.uniform(-3, 3, size) * (1 if definite else chance.choice([-1, 0, 1], size))
    vectors, parts = np.linalg.qr(chance.normal(size=(size, size)))[0], chance.normal(size=size)
    if not definite and draw(st.booleans()):  # the hard case
        parts[values == values.min()] = 0
    hessian = vectors * values @ vectors.T
    return vectors @ parts, (hessian + hessian.T) / 2, 10 ** chance.uniform(-3, 3), values


def gains(gradient, hessian, radius, *methods):
    steps = [trust_region_step(gradient, hessian, radius, method) for method in methods]
    assert all(np.linalg.norm(step) <= radius * (1 + 1e-9) for step in steps)
    return [-(gradient @ step + step @ hessian @ step / 2) for step in steps]


@pytest.mark.parametrize(("epsilon", "ratio"), [(0.1, 0.14361), (0.01, 0.014167), (0.001, 0.0014145)])
def test_example_4_1(epsilon, ratio):
    assert float(f"{paper_example(epsilon)['scaled_over_cauchy']:.5g}") == ratio


@given(subproblems())
def test_the_scaled_step_keeps_the_paper_s_two_bounds(subproblem):
    *given_, values = subproblem
    scaled, cauchy, optimal = gains(*given_, "scaled", "cauchy", "exact")
    nu = values.max() / values.min()
    assert scaled >= cauchy / (2 * nu)
    assert scaled >= optimal / (2 * nu + nu**2)


@given(subproblems())
def test_dogleg_and_steihaug_lie_between_cauchy_and_the_optimum(subproblem):
    cauchy, *between, optimal = gains(*subproblem[:3], "cauchy", "dogleg", "steihaug", "exact")
    assert all(cauchy * (1 - 1e-8) <= gain <= optimal * (1 + 1e-8) for gain in between)


@given(subproblems(definite=False))
def test_the_cauchy_step_is_the_best_down_the_gradient_and_steihaug_s_no_worse(subproblem):
    gradient, hessian, radius, _ = subproblem
    steps = np.outer(np.geomspace(1e-9, 1, 400), -radius * gradient / (np.linalg.norm(gradient) or 1))
    cauchy, steihaug = gains(gradient, hessian, radius, "cauchy", "steihaug")
    assert cauchy >= -(steps @ gradient + (steps @ hessian * steps).sum(axis=1) / 2).min() * (1 - 1e-9)
    assert steihaug >= cauchy * (1 - 1e-9)


@given(subproblems() | subproblems(definite=False))
def test_the_exact_step_meets_the_dual_bound(subproblem):
    """No step gains more than ½gᵀ(H + μI)⁻¹g + ½μδ², for any μ ≥ 0 that makes the matrix definite."""
    gradient, hessian, radius, _ = subproblem
    values, vectors = np.linalg.eigh(hessian)
    beyond = np.geomspace(1e-16, 1e8, 40_000)[:, None]
    shift = max(0, -values[0])
    bounds = ((gradient @ vectors) ** 2 / (values + shift + beyond)).sum(axis=1) + (shift + beyond[:, 0]) * radius**2
    assert gains(gradient, hessian, radius, "exact")[0] == pytest.approx(bounds.min() / 2, rel=1e-5, abs=1e-6)
