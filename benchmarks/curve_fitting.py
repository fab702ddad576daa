"""Fitting against SciPy's least squares: NIST's 27 problems, and a million rows"""

import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import curve_fit, least_squares

from benchmarks.common import REFERENCES, heading, median_seconds, row
from fitting.documents import Fit, FitOptions, parse_fit
from fitting.engine import run_fit
from fitting.engine._fitting.rows import usable_rows
from tests.fitting.published import digits, nist_problems

_ROWS = 1_000_000
_MODEL, _START = "y ~ a*(1 - exp(-b*x)) + c", {"a": 100.0, "b": 0.1, "c": 0.0}


def main() -> None:
    heading("Method", "Of 54 starts, with 6 digits", "Fewest digits")
    solvers: dict[str, Callable[[Fit], Any]] = {"Makeready": _own}
    for method in ("lm", "trf"):
        solvers |= {
            f"SciPy {method}": partial(_scipy, method, 1e-8),
            f"SciPy {method}, tol 1e-15": partial(_scipy, method, 1e-15),
        }
    for label, solver in solvers.items():
        reached = []
        for _, document, certified in nist_problems(REFERENCES / "data" / "nist_strd"):
            for start in ("start1", "start2"):
                found = solver(
                    parse_fit(document | {"start": {own["parameter"]: float(own[start]) for own in certified}})
                )
                reached.append(min(digits(found[own["parameter"]], own["certified"]) for own in certified))
        row(label, sum(own >= 6 for own in reached), f"{max(0, min(reached)):.1f}")
    print()
    with np.errstate(over="ignore"):
        _long_table()


def _own(fit: Fit, **options: Any) -> dict[str, float]:
    return {name: own["value"] for name, own in run_fit(fit, FitOptions(**options))["parameters"].items()}


def _scipy(method: str, tolerance: float, fit: Fit) -> dict[str, float]:
    """With the same exact derivatives, and as many evaluations as it wants."""
    model, _, _, residuals = usable_rows(fit)
    expression, everything = residuals.expression, slice(0, len(residuals.observed))

    def jacobian(point: Any) -> Any:
        return -expression.gradient(expression.adjoints(expression.values(point, residuals.columns, everything))).T

    start, tolerances = (
        [fit.start[name] for name in model.parameters],
        dict.fromkeys(["xtol", "ftol", "gtol"], tolerance),
    )
    with warnings.catch_warnings(action="ignore"):
        found = least_squares(residuals.at, start, jacobian, method=method, max_nfev=10_000, **tolerances)
    return dict(zip(model.parameters, found.x, strict=True))


def _long_table() -> None:
    chance = np.random.default_rng(1996)
    x = chance.uniform(0, 100, _ROWS).round(4)
    y = (_shape(x, 240, 0.03, 12) + chance.normal(0, 5, _ROWS)).round(4)
    heading("Loss", "SciPy's curve_fit (s)", "Makeready (s)", "Times as fast")
    for loss, settings in (("squares", {}), ("huber", {"method": "trf", "loss": "huber", "f_scale": 1.345 * 5})):

        def own(loss: str = loss) -> Any:
            return list(
                _own(parse_fit({"model": _MODEL, "start": _START, "data": {"x": x, "y": y}}), loss=loss).values()
            )

        peer = partial(curve_fit, _shape, x, y, list(_START.values()), **settings)
        if not np.allclose(own(), peer()[0], rtol=1e-4):
            sys.exit(f"The parameters under {loss} differ from SciPy's.")
        theirs, ours = median_seconds(peer, 3), median_seconds(own, 3)
        row(loss, f"{theirs:.2f}", f"{ours:.2f}", f"{theirs / ours:.1f}")
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(path := Path(folder) / "table.csv", np.column_stack([x, y]), "%.4f", ",", header="x,y", comments="")
        began, start = time.perf_counter(), ",".join(f"{name}={value}" for name, value in _START.items())
        subprocess.run(
            [sys.executable, "-m", "dss", "fit", path, "--model", _MODEL, "--start", start],
            check=True,
            capture_output=True,
        )
        row("squares, `makeready fit` on a CSV", "", f"{time.perf_counter() - began:.1f}", "")


def _shape(x: Any, a: float, b: float, c: float) -> Any:
    return a * (1 - np.exp(-b * x)) + c
