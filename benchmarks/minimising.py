"""The minimisers against SciPy's, on the 35 problems of Moré, Garbow and Hillstrom"""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import minimize

from benchmarks.common import REFERENCES, heading, row
from fitting.documents import Fit, FitOptions, parse_fit
from fitting.documents._fit import METHODS
from fitting.documents._parsing import variables_of
from fitting.engine import run_fit
from fitting.engine._expression import Expression
from fitting.engine._minimising.objective import Objective, Point
from tests.fitting.published import is_solved, mgh_problems

_PEERS = {
    "trust-exact": 2,
    "trust-krylov": 2,
    "trust-ncg": 2,
    "dogleg": 2,
    "Newton-CG": 2,
    "BFGS": 1,
    "L-BFGS-B": 1,
    "CG": 1,
}
_TIGHT = 1e-8
_MOST_ITERATIONS = 2_000

Solver = Callable[[Fit], tuple[float, int]]


def main() -> None:
    problems = [(problem, parse_fit(document)) for problem, document in mgh_problems(REFERENCES / "data" / "mgh")]
    solvers: dict[str, Solver] = {f"Makeready {method}": partial(_own, method) for method in METHODS}
    for name in _PEERS:
        solvers |= {
            f"SciPy {name}": partial(_scipy, name, None),
            f"SciPy {name}, tol 1e-8": partial(_scipy, name, _TIGHT),
        }
    for factor in (1, 10):
        print(f"From {factor} times the published start:\n")
        heading("Method", "Solved", "Evaluations", "On those that the default solves too", "The default's on those")
        default: dict[str, int] = {}
        for label, solver in solvers.items():
            runs = [(problem, *solver(_started(fit, factor))) for problem, fit in problems]
            solved = {problem["number"]: count for problem, value, count in runs if is_solved(problem, value)}
            both = solved.keys() & (default := default or solved).keys()
            counts = [sum(run[2] for run in runs), sum(solved[key] for key in both), sum(default[key] for key in both)]
            row(label, len(solved), *(f"{count:,}" for count in counts))
        print()


def _started(fit: Fit, factor: float) -> Fit:
    return fit.model_copy(update={"start": {name: factor * value for name, value in fit.start.items()}})


def _own(method: Any, fit: Fit) -> tuple[float, int]:
    result = run_fit(fit, FitOptions(method=method))
    return np.inf if result["value"] is None else result["value"], result["evaluations"]["value"]


def _scipy(method: str, tolerance: float | None, fit: Fit) -> tuple[float, int]:
    """It gets the same exact derivatives, and a point counts once whatever it asks of it."""
    formula, names = variables_of(fit)
    objective, points = Objective(Expression(formula, names)), dict[bytes, Point]()

    def at(x: Any) -> Point:
        return points.get(x.tobytes()) or points.setdefault(x.tobytes(), Point(objective, x.copy()))

    given = {"jac": lambda x: at(x).gradient} | ({"hess": lambda x: at(x).model.hessian} if _PEERS[method] > 1 else {})
    start, options = [fit.start[name] for name in names], {"maxiter": _MOST_ITERATIONS}
    with warnings.catch_warnings(action="ignore"):
        try:
            value = minimize(lambda x: at(x).value, start, method=method, tol=tolerance, options=options, **given).fun
        except ValueError:  # it met a value that is not finite
            value = np.inf
    return value, len(points)
