"""1,500 orders with shifts, from the click on "Make the plan" to bars on the screen"""

import json
import threading
from itertools import count
from statistics import median

import psutil

from benchmarks.browser import import_shop, make_plan, signed_up_page
from benchmarks.common import heading, median_seconds, reference_tool, row

_ORDERS, _SEED, _RUNS = 1500, 2, 5


class _PeakMemory(threading.Thread):
    """The most that a process and its children have resident together."""

    def __init__(self, pid: int) -> None:
        super().__init__(daemon=True)
        self.process, self.megabytes, self.done = psutil.Process(pid), 0.0, threading.Event()

    def run(self) -> None:
        for sample in count():
            if self.done.wait(0.05):
                return
            if sample % 20 == 0:  # finding the children is slow enough to disturb the timing
                family = [self.process, *self.process.children(recursive=True)]
            self.megabytes = max(self.megabytes, sum(member.memory_info().rss for member in family) / 2**20)


def main() -> None:
    make_shop, baseline = reference_tool("make_shop").make_shop, reference_tool("cpsat_baseline")
    with signed_up_page() as (server, page):
        memory = _PeakMemory(server.process.pid)
        memory.start()
        import_shop(page, json.dumps(make_shop(_ORDERS, _SEED, True)).encode())
        seconds = [make_plan(page) for _ in range(_RUNS)]
        heap = page.evaluate("performance.memory.usedJSHeapSize") / 2**20
        memory.done.set()
        memory.join()
    plain = baseline.Shop(make_shop(_ORDERS, _SEED))
    peer = median_seconds(lambda: baseline.forward(plain, plain.orders), 3)
    heading("Median (s)", "Slowest (s)", "Server and workers (MB)", "Page's heap (MB)", "Against plain `forward` alone")
    figures = f"{median(seconds):.2f}", f"{max(seconds):.2f}", f"{memory.megabytes:.0f}", f"{heap:.0f}"
    row(*figures, f"{median(seconds) / peer:.2f} of its {peer:.1f} s")
