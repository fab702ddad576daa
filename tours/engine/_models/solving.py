"""Solves a formulation in HiGHS, adding the cuts that maximum flows find; and writes one to a file."""

import math
import tempfile
import time
from pathlib import Path

import highspy
import numpy as np
import pulp

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report, ignore_progress
from tours.documents._tour import Floats
from tours.engine._instance import Instance
from tours.engine._models.formulations import BUILDERS, size_of
from tours.engine._models.model import Model
from tours.engine._separation import ZERO, weak_sets

MOST_SIZE = 250_000  # variables and constraints together

_Status = highspy.HighsModelStatus
_VIOLATION = 1e-6
_FOR_THE_INTERIOR_POINT_METHOD = ("MFD", "PQ", "PQ+CUT")


def solve_formulation(name: str, instance: Instance, in_integers: bool, seconds: float, report: Report) -> Json:
    """`value` is there if it was solved. If the time ran out, `bound` is what had been proven of it."""
    began, (variables, constraints) = time.perf_counter(), size_of(name, instance)
    about = {"name": name, "variables": variables, "constraints": constraints}
    if variables + constraints > MOST_SIZE:
        return about | {"status": "too large"}
    if report(0):
        return about | {"status": "stopped"}
    solving = _Solving(_built(name, instance, in_integers), name)
    found = solving.run(began + seconds, report)
    return about | found | {"cuts": solving.cuts, "seconds": round(time.perf_counter() - began, 3)}


def model_file(name: str, instance: Instance, in_integers: bool, kind: str, seconds: float) -> bytes:
    """In the format "lp" or "mps". One that has cuts is solved first, and holds those that it needed."""
    variables, constraints = size_of(name, instance)
    if variables + constraints > MOST_SIZE:
        cause = f"would have {variables:,} variables and {constraints:,} constraints; the limit is {MOST_SIZE:,} in all"
        raise InputError.at(name, cause)
    model = _built(name, instance, in_integers)
    if model.row_for and "value" not in _Solving(model, name).run(time.perf_counter() + seconds, ignore_progress):
        raise InputError.at(name, f"its cuts were not all found in {seconds:g} s, so it cannot be written")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"model.{kind}"
        (model.problem.writeLP if kind == "lp" else model.problem.writeMPS)(str(path))
        return path.read_bytes()


def _built(name: str, instance: Instance, in_integers: bool) -> Model:
    model = Model(name.replace("+", "_plus_").rstrip("_"), instance, in_integers)
    BUILDERS[name](model)
    return model


def _scaled_costs(highs: highspy.Highs, costs: Floats) -> float:
    """Its tolerances are absolute, so it gets cheap arcs of about 100. A power of 2 loses nothing."""
    sizes = np.abs(costs[np.isfinite(costs) & (costs != 0)])
    scale = 2.0 ** round(math.log2(np.quantile(sizes, 0.1) / 100)) if len(sizes) else 1.0
    count = highs.getNumCol()
    highs.changeColsCost(count, np.arange(count), np.array(highs.getLp().col_cost_) / scale)
    return float(scale)


class _Solving:
    """PuLP hands the model over once. Cuts then go to both, so that HiGHS carries on from where it was."""

    def __init__(self, model: Model, name: str) -> None:
        self.model, self.cuts = model, 0
        solver = pulp.HiGHS(msg=False, gapRel=0, gapAbs=0)
        solver.createAndConfigureSolver(model.problem)
        solver.buildSolverModel(model.problem)
        self.highs: highspy.Highs = model.problem.solverModel
        self._scale = _scaled_costs(self.highs, model.instance.costs)
        self.highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
        if name in _FOR_THE_INTERIOR_POINT_METHOD and not model.in_integers:
            self.highs.setOptionValue("solver", "ipm")
        parts = [[chosen] if isinstance(chosen, pulp.LpVariable) else list(chosen) for chosen in model.x.values()]
        self._columns = np.array([variable.index for part in parts for variable in part])
        self._arc_of_column = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        self._tails, self._heads = np.array(list(model.x)).T

    def run(self, deadline: float, report: Report) -> Json:
        highs, bound = self.highs, -math.inf
        while True:
            highs.setOptionValue("time_limit", highs.getRunTime() + max(0.01, deadline - time.perf_counter()))
            highs.run()
            if (status := highs.getModelStatus()) != _Status.kOptimal:
                break
            bound, x = highs.getObjectiveValue() * self._scale, self._arc_values()
            if not self._add_cuts(x):
                used = x > ZERO
                ends = self.model.instance.stops[[self._tails[used], self._heads[used]]].tolist()
                return {
                    "status": "solved",
                    "value": bound,
                    "arcs": [list(arc) for arc in zip(*ends, x[used].round(6).tolist(), strict=True)],
                }
            highs.setOptionValue("solver", "choose")
            if report(0) or time.perf_counter() > deadline:
                break
        if self.model.in_integers and status == _Status.kTimeLimit:
            bound = max(bound, highs.getInfo().mip_dual_bound * self._scale)
        outcome = {_Status.kInfeasible: "infeasible", _Status.kTimeLimit: "stopped", _Status.kOptimal: "stopped"}
        return {"status": outcome.get(status, "failed")} | ({"bound": bound} if math.isfinite(bound) else {})

    def _arc_values(self) -> Floats:
        values = np.array(self.highs.getSolution().col_value)[self._columns]
        return np.bincount(self._arc_of_column, values.round() if self.model.in_integers else values).astype(float)

    def _add_cuts(self, x: Floats) -> bool:
        model = self.model
        if model.row_for is None:
            return False
        sets = weak_sets(model.n, self._tails, self._heads, x, _VIOLATION)
        for nodes in sets:
            model.require([row := model.row_for(model, set(np.flatnonzero(nodes).tolist()))])
            columns = np.array([variable.index for variable in row], np.int32)
            least, most = row.getLb(), row.getUb()
            ends = -math.inf if least is None else least, math.inf if most is None else most
            self.highs.addRow(*ends, len(columns), columns, np.ones(len(columns)))
        self.cuts += len(sets)
        return bool(len(sets))
