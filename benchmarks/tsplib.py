"""Shortest tours of TSPLIB, the asymmetric ones against CP-SAT's circuit model, and least waiting"""

import csv
import json
import subprocess
import sys
import time
from statistics import geometric_mean

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.common import REFERENCES, heading, row
from tours.documents import Tour, TourOptions
from tours.documents._parsing import matrix_of
from tours.engine import solve_tour
from tours.engine._searching import warm_up_all
from tours.formats import read_tour

_FOLDER = REFERENCES / "data/tsplib"
_SECONDS, _SECONDS_FOR_WAITING, _WORKERS = 30, 10, 2
_WITH_ITS_PEAK = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "dss", "tour", *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def main() -> None:
    warm_up_all()
    known = {entry["instance"]: entry for entry in _rows("tsplib")}
    _asymmetric(known)
    print()
    _symmetric(known)
    print()
    _waiting()


def _rows(folder: str) -> list[dict[str, str]]:
    return list(csv.DictReader((REFERENCES / "data" / folder / "best.csv").read_text().splitlines()))


def _asymmetric(known: dict[str, dict[str, str]]) -> None:
    """A solver that proves nothing counts as the time limit."""
    heading("File", "CP-SAT (s)", "Its excess", "Makeready (s)", "Its excess", "Times as fast", "AP and SUB reproduced")
    ratios, both_proven = [], []
    for path in sorted(_FOLDER.glob("*.atsp")):
        tour, entry = read_tour(path), known[path.stem]
        began, found = time.perf_counter(), solve_tour(tour, TourOptions(time_limit=_SECONDS, workers=_WORKERS))
        own, (seconds, cost, is_proven) = time.perf_counter() - began, _cp_sat(tour)
        ratios.append(min(seconds, _SECONDS) / own)
        both_proven += ratios[-1:] * (is_proven and found["optimal"])
        bounds = solve_tour(tour, TourOptions(formulations=["AP", "SUB"], time_limit=0.01))["bounds"]
        listed = [float(entry[f"computed_{kind}_bound"]) for kind in ("assignment", "subtour")]
        cells = [f"{seconds:.2f}", _excess(cost, entry["optimum"], is_proven), f"{own:.3f}"]
        cells += [_excess(found["cost"], entry["optimum"], found["optimal"]), f"{ratios[-1]:.1f}"]
        row(path.stem, *cells, np.allclose([bounds["AP"], bounds["SUB"]], listed, rtol=0, atol=1e-4))
    print(f"\nGeometric mean: {geometric_mean(ratios):.1f}; where both prove, {geometric_mean(both_proven):.1f}")


def _cp_sat(tour: Tour) -> tuple[float, float, bool]:
    """The time is the solver's alone, without building the model."""
    costs, model = matrix_of(tour), cp_model.CpModel()
    arcs = [(i, j, model.new_bool_var("")) for i, j in np.argwhere(np.isfinite(costs)).tolist()]
    model.add_circuit(arcs)
    model.minimize(sum(int(costs[i, j]) * chosen for i, j, chosen in arcs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = _SECONDS, _WORKERS
    status = solver.solve(model)
    cost = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else np.inf
    return solver.wall_time, cost, status == cp_model.OPTIMAL


def _symmetric(known: dict[str, dict[str, str]]) -> None:
    heading("File, by the command", "Search (s)", "Whole command (s)", "Excess", "Gap left", "Peak memory (MB)")
    for path in sorted(_FOLDER.glob("*.tsp")):
        began, options = time.perf_counter(), [str(path), "--json", f"--time-limit={_SECONDS}"]
        printed = subprocess.run([sys.executable, "-c", _WITH_ITS_PEAK, *options], check=True, capture_output=True)
        found, megabytes = map(json.loads, printed.stdout.splitlines())
        cells = [f"{found['seconds']:.2f}", f"{time.perf_counter() - began:.1f}"]
        excess = _excess(found["cost"], known[path.stem]["optimum"], found["optimal"])
        row(path.stem, *cells, excess, f"{found['gap']:.2%}", f"{megabytes:.0f}")


def _waiting() -> None:
    heading("File, for waiting", "Return counts", "Found at (s)", "Ended at (s)", "Excess", "Gap left")
    for entry in _rows("latency"):
        [path], counts = _FOLDER.glob(f"{entry['instance']}.*"), entry["return_counts"] == "yes"
        options = TourOptions(
            objective="waiting", count_return=counts, time_limit=_SECONDS_FOR_WAITING, workers=_WORKERS
        )
        found = solve_tour(read_tour(path), options)
        first = next(seconds for seconds, cost, _ in found["curve"] if cost == found["cost"])
        excess = _excess(found["cost"], entry["value"], found["optimal"])
        row(path.stem, counts, f"{first:.2f}", f"{found['seconds']:.2f}", excess, f"{found['gap']:.1%}")


def _excess(cost: float, best: str, is_proven: bool) -> str:
    return "proven" if is_proven and cost == float(best) else f"{cost / float(best) - 1:.2%}"
