from datetime import datetime, timedelta

from hypothesis import strategies as st

from queueing.documents import QueueOptions, parse_queue
from queueing.engine import run_queue

PAPER = {"arrival_rate": 2.5, "service_rate": 1, "servers": 2, "extra_servers": 2, "alarm_line": 5, "action_line": 9}


def result(document, method=None, **options):
    return run_queue(parse_queue(document), QueueOptions(method=method, **options))


def demand(counts, first="2027-03-15T08:00", minutes=30):
    starts = (datetime.fromisoformat(first) + timedelta(minutes=minutes * at) for at in range(len(counts)))
    return [{"start": start.isoformat(timespec="minutes"), "calls": n} for start, n in zip(starts, counts, strict=True)]


@st.composite
def small_queues(draw, room=None):
    """Any lines, below the teams too; any load that the room or the patience allows."""
    servers, extra, alarm = draw(st.integers(1, 4)), draw(st.integers(0, 3)), draw(st.integers(0, 8))
    queue = {"servers": servers, "extra_servers": extra, "service_rate": draw(st.sampled_from([0.5, 1, 3]))}
    queue |= {"alarm_line": alarm, "action_line": alarm + draw(st.integers(1, 5))}
    if room or draw(st.booleans()):
        queue["capacity"] = queue["action_line"] + draw(st.integers(0, 4))
    if draw(st.booleans()):
        queue["patience"] = draw(st.sampled_from([0.2, 1, 4])) / queue["service_rate"]
    heaviest = 30 if {"capacity", "patience"} & queue.keys() else 16
    queue["arrival_rate"] = draw(st.integers(1, heaviest)) / 20 * (servers + extra) * queue["service_rate"]
    return queue | {"wait_target": draw(st.sampled_from([0, 0.1, 0.7, 3])) / queue["service_rate"]}
