"""Queues: one analysis, a design, and staffing against pyworkforce"""

import json
import math
import sys
from functools import partial
from typing import Any

from pyworkforce.queuing import ErlangC

from benchmarks.common import REFERENCES, heading, median_seconds, row
from dss.memory import tune_memory
from queueing.documents import QueueOptions, parse_queue
from queueing.engine import run_queue
from queueing.engine._run import warm_up
from queueing.formats import read_queue

_RULE = ("servers", "extra_servers", "alarm_line", "action_line")
_COSTS = {"server": 20, "extra_server": 28, "call_in": 4, "waiting": 10, "lost_customer": 15}
_HANDLE_TIME = 240


def main() -> None:
    warm_up()
    tune_memory()
    heading("Analysis", "Load", "Milliseconds", "Peer (ms)", "Chance of waiting")
    _analysis("14 servers", 10, {"servers": 14})
    _analysis("2 + 2, the paper's", 2.5, dict(zip(_RULE, (2, 2, 5, 9), strict=True)))
    _analysis("26 + 7", 25, dict(zip(_RULE, (26, 7, 26, 33), strict=True)))
    _analysis("95 + 10, with patience", 102, dict(zip(_RULE, (95, 10, 110, 125), strict=True)) | {"patience": 2})
    _analysis("20,000 servers", 19_900, {"servers": 20_000})
    _analysis("19,900 + 100", 19_900, dict(zip(_RULE, (19_900, 100, 19_950, 20_050), strict=True)))
    print()
    heading("Design", "Load", "Policies", "Exhaustive", "Seconds")
    for load, more in ((10, {}), (25, {}), (25, {"patience": 0.6}), (250, {})):
        queue = {"arrival_rate": load, "service_rate": 1, "servers": 1, "wait_target": 1 / 15, "costs": _COSTS} | more
        work = partial(_result, queue, "design")
        found, seconds = work(), median_seconds(work, 3)
        row("With patience" if more else "Plain", load, f"{found['policies']:,}", found["exhaustive"], f"{seconds:.2f}")
    print()
    _staffing()


def _result(document: dict[str, Any], method: str, **options: Any) -> dict[str, Any]:
    return run_queue(parse_queue(document), QueueOptions.model_validate({"method": method} | options))


def _analysis(name: str, load: float, team: dict[str, Any]) -> None:
    """The peer gives a fixed team's service level alone."""
    target = 0.5 / math.sqrt(load)
    work = partial(_result, {"arrival_rate": load, "service_rate": 1, "wait_target": target} | team, "analyse")
    json.dumps(found := work(), allow_nan=False)
    peer = partial(ErlangC(transactions=load, aht=1, asa=target, interval=1).service_level, team["servers"])
    if len(team) == 1 and abs(peer() - found["service_level"]) > 1e-9:
        sys.exit(f"pyworkforce disagrees on {name}")
    peers = f"{1000 * median_seconds(peer, 21):.3f}" if len(team) == 1 else ""
    row(name, f"{load:,}", f"{1000 * median_seconds(work, 51):.2f}", peers, f"{found['p_wait']:.4f}")


def _staffing() -> None:
    document = read_queue(REFERENCES / "data/call_centre/us_bank_2003_5min.csv").as_json()
    queue, options = parse_queue(document), QueueOptions(method="staff", handle_time=_HANDLE_TIME, target="80/20")

    def peer() -> list[int]:
        shared = {"aht": _HANDLE_TIME / 60, "asa": 20 / 60, "interval": 5}
        queues = (ErlangC(transactions=interval["calls"], **shared) for interval in document["demand"])
        return [queue.required_positions(service_level=0.8)["raw_positions"] for queue in queues]

    if peer() != [interval["agents"] for interval in run_queue(queue, options)["intervals"]]:
        sys.exit("pyworkforce disagrees on the staffing")
    heading(f"Staffing {len(queue.demand):,} intervals", "pyworkforce (ms)", "Makeready (ms)", "Times as fast")
    peers = median_seconds(peer, 3)
    for name, work in (
        ("From a checked document", lambda: run_queue(queue, options)),
        ("With the check", lambda: run_queue(parse_queue(document), options)),
    ):
        own = median_seconds(work, 9)
        row(name, f"{1000 * peers:,.0f}", f"{1000 * own:.0f}", f"{peers / own:.0f}")
