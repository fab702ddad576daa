"""PROMETHEE II against pymcdm, ELECTRE III and TRI against pyDecision, and the largest studies"""

import contextlib
import io
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pyDecision.algorithm import electre_iii, electre_tri_b
from pymcdm.methods import PROMETHEE_II

from benchmarks.common import PROFILES, heading, median_seconds, random_study, row
from mcda.documents import RankOptions, parse_study
from mcda.engine import rank_study

_LARGE = [
    (1_000_000, 10, "promethee", "linear"),
    (50_000, 1, "promethee", "gaussian"),
    (2_000, 10, "electre3", "linear"),
    (5_000, 10, "electre3", "linear"),
    (1_000_000, 10, "electre-tri", "linear"),
]
# In a process of its own, so that the peak is that of this study alone.
_FROM_PYTHON = """
import sys, time
from benchmarks.common import random_study
from mcda.documents import RankOptions, parse_study
from mcda.engine import rank_study
options = RankOptions(method=sys.argv[3])
rank_study(parse_study(random_study(3, 1, sys.argv[4])), options)
document, began = random_study(int(sys.argv[1]), int(sys.argv[2]), sys.argv[4]), time.perf_counter()
rank_study(parse_study(document), options)
seconds = time.perf_counter() - began
print(seconds, int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024)
"""
_FROM_THE_COMMAND = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "dss", "rank", *sys.argv[1:]], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


def main() -> None:
    heading("Method", "Size", "Peer (ms)", "Makeready (ms)", "Times as fast")
    _against("promethee", 500, 100)
    _against("promethee", 2_000, 10)
    _against("electre3", 256, 5)
    _against("electre-tri", 2_000, 10)
    print()
    heading("Method", "Size", "Seconds", "Peak memory (MB)")
    for count, width, method, function in _LARGE:
        seconds, megabytes = map(float, _python(_FROM_PYTHON, count, width, method, function).split())
        row(f"{method}, {function}", f"{count:,} × {width}", f"{seconds:.1f}", f"{megabytes:.0f}")
    _from_a_file()


def _against(method: str, count: int, width: int) -> None:
    """Makeready's time includes checking the document. Both start from an array."""
    document, options = random_study(count, width), RankOptions.model_validate({"method": method})
    columns = {
        key: np.array([criterion[key] for criterion in document["criteria"]]) for key in ("weight", "q", "p", "v")
    }
    peers = {"promethee": _pymcdm, "electre3": _pydecision, "electre-tri": _pydecision_sorting}
    peer = partial(peers[method], document["performances"], columns)

    def own() -> Any:
        return rank_study(parse_study(document), options)

    if method == "promethee" and not np.allclose(peer(), own().columns["phi"], rtol=0, atol=1e-9):
        sys.exit(f"The flows at {count} × {width} differ from pymcdm's.")
    if method == "electre-tri" and (peer() != _sorted_strictly(document)).any():
        sys.exit(f"The categories at {count} × {width} differ from pyDecision's.")
    theirs, ours = median_seconds(peer, 3), median_seconds(own, 51)
    row(method, f"{count:,} × {width}", f"{1000 * theirs:,.0f}", f"{1000 * ours:.1f}", f"{theirs / ours:.0f}")


def _pymcdm(table: Any, columns: dict[str, Any]) -> Any:
    method = PROMETHEE_II("vshape_2", p=columns["p"], q=columns["q"])
    return method(table, columns["weight"] / columns["weight"].sum(), np.ones(table.shape[1]), validation=False)


def _pydecision(table: Any, columns: dict[str, Any]) -> Any:
    with contextlib.redirect_stdout(io.StringIO()):
        return electre_iii(table, P=columns["p"], Q=columns["q"], V=columns["v"], W=columns["weight"], graph=False)


def _pydecision_sorting(table: Any, columns: dict[str, Any]) -> Any:
    """Its categories count from 0, the best."""
    given = {key[0].upper(): own.tolist() for key, own in columns.items()}
    profiles = [[level] * table.shape[1] for level in PROFILES]
    return len(PROFILES) + 1 - np.array(electre_tri_b(table, **given, B=profiles, cut_level=0.75, verbose=False))


def _sorted_strictly(document: dict[str, Any]) -> Any:
    """Our credibilities under pyDecision's rule, by which being indifferent to a profile does not reach it."""
    matrix = rank_study(parse_study(document), RankOptions(method="electre-tri", matrix=[])).details["matrix"]
    return 1 + ((np.array(matrix["over_profiles"]) >= 0.75) & (np.array(matrix["under_profiles"]) < 0.75)).sum(axis=1)


def _from_a_file() -> None:
    document = random_study(1_000_000, 10)
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder) / "study.csv").open("w") as table:
            for label, key in (
                ("Name", "name"),
                ("Weight", "weight"),
                ("Function", "function"),
                ("q", "q"),
                ("p", "p"),
            ):
                print(label, *(criterion[key] for criterion in document["criteria"]), sep=",", file=table)
            for name, values in zip(document["alternatives"], document["performances"].round(4).tolist(), strict=True):
                print(name, *values, sep=",", file=table)
        began = time.perf_counter()
        megabytes = float(_python(_FROM_THE_COMMAND, path))
        row("`makeready rank` on a CSV", "1,000,000 × 10", f"{time.perf_counter() - began:.1f}", f"{megabytes:.0f}")


def _python(program: str, *arguments: object) -> str:
    return subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments)], check=True, capture_output=True, text=True
    ).stdout
