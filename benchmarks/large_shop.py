"""The optimiser on 1,500 orders for 30 s, as a command, against the best heuristic"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import checked_plan, heading, reference_tool, row
from planning.engine._planning import warm_up


def main() -> None:
    warm_up("optimise")
    heading("Shifts", "Best heuristic (h)", "Optimised (h)", "Ratio", "Whole command (s)", "Peak memory (MB)")
    for shifts in (False, True):
        document = reference_tool("make_shop").make_shop(1500, 2, shifts)
        heuristic = min(checked_plan(document, method=m).cost for m in ("manual", "edd", "forward", "iterative"))
        with tempfile.TemporaryDirectory() as folder:
            shop, plan = Path(folder, "shop.json"), Path(folder, "plan.json")
            shop.write_text(json.dumps(document))
            began = time.perf_counter()
            command = [sys.executable, "-m", "dss", "plan", str(shop), "--time-limit", "30", "--output", str(plan)]
            *_, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            seconds, cost = time.perf_counter() - began, json.loads(plan.read_text())["cost"]
        figures = f"{heuristic:,.0f}", f"{cost:,.0f}", f"{cost / heuristic:.3f}", f"{seconds:.0f}"
        row("yes" if shifts else "no", *figures, usage.ru_maxrss // 1024)
