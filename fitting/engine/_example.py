"""The paper's Example 4.1, in which the scaled quasi-Newton step gains ever less of the Cauchy decrease."""

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from fitting.engine._quadratic import Quadratic
from fitting.engine._steps import STEPS

LEAST_EPSILON = 1e-6


def paper_example(epsilon: float = 0.1) -> Json:
    """Each step for H = diag(1, ε², ε⁴), g = (ε², ε², ε³) and δ = ε³, and the paper's two bounds on the scaled one."""
    if not LEAST_EPSILON <= epsilon <= 1:
        raise InputError.at("epsilon", f"must lie between {LEAST_EPSILON:g} and 1")
    model = Quadratic(epsilon ** np.array([2.0, 2, 3]), np.diag(epsilon ** np.array([0.0, 2, 4])))
    radius, condition = epsilon**3, epsilon**-4
    steps = {name: step.take(model, radius) for name, step in STEPS.items()}
    gains = {name: model.decrease(step) for name, step in steps.items()}
    return {
        "epsilon": epsilon,
        "radius": radius,
        "condition": condition,
        "scaled_over_cauchy": gains["scaled"] / gains["cauchy"],
        "bounds": {"cauchy_fraction": 1 / (2 * condition), "optimal_fraction": 1 / (2 * condition + condition**2)},
        "steps": [
            {"method": name, "step": steps[name].tolist(), "decrease": gain}
            | {"cauchy_fraction": gain / gains["cauchy"], "optimal_fraction": gain / gains["exact"]}
            for name, gain in gains.items()
        ],
    }
