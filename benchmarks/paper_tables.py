"""The two timing tables of Dias, Costa and Clímaco, on one and two Celery workers"""

from statistics import median
from typing import Any

from benchmarks.cluster import running_cluster, staff, stored, timed_run
from benchmarks.common import heading, random_study, row

# Alternatives, criteria, and the paper's seconds on 16 transputers with one criterion changed and with all.
_TABLES = {
    "promethee": [(10, 5, "0, 0"), (100, 10, "1, 2"), (500, 10, "22, 39"), (500, 100, "21, 300"), (10_000, 10, "")],
    "electre3": [(32, 4, "0, 0"), (128, 4, "5, 8"), (256, 5, "25, 37"), (32, 100, "2, 2"), (5_000, 100, "")],
}
_ROUNDS = 3


def _three_tasks(cluster: Any, method: str, count: int, width: int) -> list[float]:
    """Each change is of thresholds, since a weight's would let PROMETHEE reuse everything."""
    study = stored(cluster, random_study(count, width, "gaussian"))
    one, every = {"c0": {"s": 21.0, "p": 31.0}}, {f"c{n}": {"s": 22.0, "p": 32.0} for n in range(width)}
    return [
        timed_run(cluster, study, {"method": method, "settings": {"criteria": changed}}).seconds
        for changed in ({}, one, every)
    ]


def main() -> None:
    seconds: dict[Any, list[float]] = {}
    with running_cluster() as cluster:
        for workers in (1, 2):
            staff(cluster, workers)
            for method, sizes in _TABLES.items():
                for count, width, _ in sizes:
                    rounds = [_three_tasks(cluster, method, count, width) for _ in range(_ROUNDS)]
                    seconds[method, count, width, workers] = [median(task) for task in zip(*rounds, strict=True)]
    for method, sizes in _TABLES.items():
        print(f"\n{method}: seconds on one worker, and on two\n")
        heading("Size", "First answer", "One criterion changed", "All changed", "The paper: one, all")
        for count, width, in_paper in sizes:
            pairs = zip(seconds[method, count, width, 1], seconds[method, count, width, 2], strict=True)
            row(f"{count:,} × {width}", *(f"{one:.2f}, {two:.2f}" for one, two in pairs), in_paper)
