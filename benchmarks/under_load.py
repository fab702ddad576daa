"""Sliders, a short job and a cancel while a search holds both Celery workers"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import psutil

from benchmarks.cluster import running_cluster, staff, stored
from benchmarks.common import heading, random_study, reference_tool, row

_TRIES = {"slider": 100, "job": 10}
_BUSY_PER_CENT = 25


def _milliseconds(task: Callable[[], object], times: int) -> list[float]:
    taken = []
    for _ in range(times):
        began = time.perf_counter()
        task()
        taken.append(1000 * (time.perf_counter() - began))
        time.sleep(0.02)
    return taken


def _short_job(cluster: Any, study: int, token: str) -> None:
    cluster.finished(cluster.post(f"studies/{study}/runs/", {}, token)["id"], token)


def main() -> None:
    shop = reference_tool("make_shop").make_shop(150, 2)
    with running_cluster() as cluster:
        staff(cluster, 2)
        other, small = cluster.server.run("token", "other"), random_study(50, 5)
        own = stored(cluster, random_study(256, 5))
        theirs = cluster.post("studies/", small | {"performances": small["performances"].tolist()}, other)["id"]
        tasks = {
            "slider": partial(cluster.post, f"studies/{own}/ranking/", {"method": "electre3"}),
            "job": partial(_short_job, cluster, theirs, other),
        }
        tasks["slider"]()
        idle = {name: _milliseconds(task, _TRIES[name]) for name, task in tasks.items()}
        cluster.under_way(search := cluster.start("shops", shop, {"time_limit": 3600}))
        time.sleep(3)
        busy = {name: _milliseconds(task, _TRIES[name]) for name, task in tasks.items()}
        heading("Request", "Idle, median (ms)", "Busy, median (ms)", "Ratio", "Busy, worst (ms)")
        for name, label in (("slider", "ELECTRE III, 256 × 5, at once"), ("job", "Another workspace's short job")):
            usual, loaded = np.median(idle[name]), np.median(busy[name])
            row(label, f"{usual:.0f}", f"{loaded:.0f}", f"{loaded / usual:.1f}", f"{max(busy[name]):.0f}")
        began = time.perf_counter()
        cluster.post(f"jobs/{search}/cancel/")
        while psutil.cpu_percent(0.1) > _BUSY_PER_CENT:
            pass
        print(f"\nThe cores were free {time.perf_counter() - began:.1f} s after the cancel.")
