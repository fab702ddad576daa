"""What the benchmarks share."""

import csv
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from planning.documents import Plan, PlanOptions, parse_shop
from planning.engine import plan_shop

REFERENCES = Path(__file__).resolve().parents[2] / "shared"
PROFILES = [20.0, 35.0, 50.0, 65.0]  # of a random study's five categories


def reference_tool(name: str) -> Any:
    """The shop generator, the outside checker or the CP-SAT baseline."""
    if not (REFERENCES / "tools").is_dir():
        sys.exit("The benchmarks need the reference tools and data in ../shared; see docs/benchmarks.md.")
    sys.path.append(str(REFERENCES / "tools"))
    return import_module(name)


def median_seconds(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return median(times)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def best_values(folder: str) -> dict[str, float]:
    with (REFERENCES / "data" / folder / "best.csv").open() as table:
        return {name: float(value) for name, value, *_ in list(csv.reader(table))[1:]}


def checked_plan(document: dict, **options: Any) -> Plan:
    """A plan that the outside checker has passed, and measured alike."""
    plan = plan_shop(parse_shop(document), PlanOptions(**options))
    broken, measures = reference_tool("check_plan").check(document, plan.as_json())
    if broken or abs(measures["weighted_tardiness"] - plan.measures.weighted_tardiness) > 1e-6:
        sys.exit(f"The outside checker disagrees: {broken or measures}")
    return plan


def random_study(count: int, width: int, function: str = "linear") -> dict[str, Any]:
    """Performances are even draws from 0 to 100, in an array."""
    chance = np.random.default_rng(1996)
    thresholds = {"function": function, "q": 5.0, "p": 30.0, "s": 20.0, "v": 70.0, "profiles": PROFILES}
    criteria = [{"name": f"c{n}", "weight": int(chance.integers(1, 10)), **thresholds} for n in range(width)]
    names = [f"a{n}" for n in range(count)]
    return {"alternatives": names, "criteria": criteria, "performances": chance.uniform(0, 100, (count, width))}
