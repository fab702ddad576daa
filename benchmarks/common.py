"""What the benchmarks share."""

import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

REFERENCES = Path(__file__).resolve().parents[2] / "shared"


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
