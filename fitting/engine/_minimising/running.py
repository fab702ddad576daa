"""A formula minimised by one method, as a result; and several results side by side."""

import numpy as np

from dss.documents import Json
from dss.progress import Report
from fitting.documents import Fit, FitOptions
from fitting.documents._parsing import variables_of
from fitting.engine._budget import Budget
from fitting.engine._expression import Expression
from fitting.engine._minimising.descent import Descent
from fitting.engine._minimising.line_search import Bfgs, Newton
from fitting.engine._minimising.objective import Objective, Point, Stepper
from fitting.engine._minimising.trust_region import TrustRegion
from fitting.engine._quadratic import length
from fitting.engine._steps import STEPS

_MOST_VARIABLES_TRACED = 10


def minimise_by(fit: Fit, options: FitOptions, method: str, report: Report) -> Json:
    formula, names = variables_of(fit)
    start, objective = np.array([fit.start.get(name, 1.0) for name in names]), Objective(Expression(formula, names))
    stepper: Stepper
    if method in STEPS:
        stepper = TrustRegion(STEPS[method], options.radius or max(1, length(start)))
    else:
        stepper = (Newton if method == "newton" else Bfgs)(options.mu)
    descent = Descent(Point(objective, start), stepper, options.tolerance, Budget(options, report))
    status, message = descent.run()
    is_traced = len(names) <= _MOST_VARIABLES_TRACED
    history = [record | ({"x": x.tolist()} if is_traced else {}) for x, record in descent.history]
    return {
        "method": method,
        "x": fit.start | dict(zip(names, descent.point.x.tolist(), strict=True)),
        "value": descent.point.value,
        "gradient_norm": history[-1]["gradient_norm"],
        "converged": status == "converged",
        "status": status,
        "message": message,
        "iterations": len(history) - 1,
        "evaluations": objective.evaluations,
        "history": history,
    }


def side_by_side(fit: Fit, runs: list[Json]) -> Json:
    """The first run's result, with the others under `compared`."""
    _, names = variables_of(fit)
    notes = [] if fit.start else ["No start was given, so every variable started at 1."]
    if unused := [name for name in fit.start if name not in names]:
        notes.append(f"Not in the formula, and so left at the start: {', '.join(unused)}.")
    if "e" in names and "e" not in fit.start:
        notes.append("e was taken as a variable; for Euler's number write exp(1), and for its powers exp(x).")
    return runs[0] | {"variables": names, "notes": notes} | ({"compared": runs[1:]} if runs[1:] else {})
