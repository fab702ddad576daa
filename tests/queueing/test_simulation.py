"""The simulator against the exact solutions, and against formulas for other service times."""

import numpy as np
import pytest

from queueing.engine import _run
from tests.queueing.queues import PAPER, demand, result


def widths_off(estimate, exact=None):
    """In half-widths of the 95% interval, so 2 is about four standard errors."""
    mean, high = np.array(estimate["mean"]), np.array(estimate["high"])
    return np.max(np.abs(mean - (estimate["exact"] if exact is None else exact)) / (high - mean + 2e-4))


@pytest.mark.parametrize(
    "change",
    [{}, {"alarm_line": 1, "action_line": 6}, {"patience": 3, "capacity": 11}, {"servers": 3, "extra_servers": 0}],
)
def test_it_agrees_with_the_exact_waiting_distribution(change):
    found = result(PAPER | {"wait_target": 0.8} | change, "simulate", customers=30_000)
    assert widths_off(found["waiting"]) < 2
    assert max(np.subtract(found["waiting"]["high"], found["waiting"]["low"])) < 0.03
    assert {key: off for key, entry in found["measures"].items() if (off := widths_off(entry)) > 2} == {}


@pytest.mark.parametrize(
    ("times", "square_of_variation"),
    [
        ({"distribution": "constant"}, 0),
        ({"distribution": "gamma", "variation": 0.5}, 0.25),
        ({"distribution": "lognormal", "variation": 1.3}, 1.69),
        ({"distribution": "observed", "observed": [1800, 5400]}, 0.25),
    ],
)
def test_one_server_follows_pollaczek_and_khinchine(times, square_of_variation):
    found = result(
        {"arrival_rate": 0.6, "service_rate": 1, "servers": 1, "service_times": times}, "simulate", customers=20_000
    )
    assert found["measures"]["mean_wait"]["exact"] == pytest.approx(1.5)
    assert widths_off(found["measures"]["mean_wait"], 1.5 * (1 + square_of_variation) / 2) < 2


def test_a_displaced_customer_resumes_her_work():
    queue = PAPER | {"service_times": {"distribution": "constant"}, "alarm_line": 3, "action_line": 5}
    found = {key: entry["mean"] for key, entry in result(queue, "simulate", customers=20_000)["measures"].items()}
    assert found["mean_in_system"] - found["mean_in_queue"] == pytest.approx(2.5, rel=0.01)


@pytest.mark.parametrize("model", ["erlang-c", "full"])
def test_it_agrees_with_the_time_dependent_solution(model):
    queue = PAPER | {"demand": demand([20, 60, 90, 25, 10, 0, 40]), "patience": 0.2, "wait_target": 5 / 3600}
    found = result(queue, "simulate-staffing", handle_time=420, model=model, replications=800)
    rows = [row for row in found["intervals"] if row["calls"]]
    assert rows[3]["mean_in_queue"]["exact"] > 3 * rows[0]["mean_in_queue"]["exact"]
    for key in ("service_level", "p_wait", "mean_in_queue", "backlog", "p_extra_on"):
        assert max(widths_off(row[key]) for row in rows) < 2, key


def test_a_seed_gives_one_result_however_it_is_split(monkeypatch):
    whole = result(PAPER, "simulate", customers=500, seed=5)
    monkeypatch.setattr(_run, "_LEAST_CUSTOMERS_A_PART", 1500)
    assert (
        result(PAPER, "simulate", customers=500, seed=5, workers=2) == whole != result(PAPER, "simulate", customers=500)
    )
