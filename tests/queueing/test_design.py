"""Designs against trying every policy, and the scorecard."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from queueing.documents import Costs, parse_queue
from queueing.engine import _design
from queueing.engine._model import model_of
from queueing.engine._policies import price_policies
from queueing.engine._steady import steady_states
from queueing.engine._waiting import service_level
from queueing.formats._remarks import remarks
from tests.queueing.plain import PlainQueue
from tests.queueing.queues import PAPER, result, small_queues

COSTS = {"server": 20, "extra_server": 26, "call_in": 6, "waiting": 4, "lost_customer": 9}


def priced(model, target):
    states = steady_states(model)
    lost = model.arrival_rate * (states.p_abandon + states.p_block)
    amounts = [model.servers, model.extra * states.p_extra_on, states.switch_rate, states.mean_in_queue, lost]
    return np.dot(list(COSTS.values()), amounts), service_level(states, target), states.switch_rate


@settings(max_examples=60)
@given(small_queues().filter(lambda queue: queue["extra_servers"]))
def test_renewal_prices_a_policy_exactly_and_bounds_its_service(queue):
    model, lines = model_of(parse_queue(queue)), np.arange(queue["action_line"] + 1)
    for *policy, cost, switch_rate, best_service in price_policies(
        model, Costs(**COSTS), queue["wait_target"], lines, lines[1:]
    )[::3].tolist():
        exact_cost, service, exact_rate = priced(model.with_policy(*policy), queue["wait_target"])
        assert (cost, switch_rate) == pytest.approx((exact_cost, exact_rate), rel=1e-9, abs=1e-12)
        assert service <= best_service + 1e-10


@settings(max_examples=12)
@given(small_queues(), st.sampled_from([0, 0.6, 0.9]), st.sampled_from([None, 0.05]))
def test_the_design_is_the_cheapest_of_all_policies(queue, share, cap):
    queue |= {"capacity": 16} if "capacity" in queue else {}
    limits = {"max_extra_servers": 2, "max_waiting": 4, "max_switch_rate": cap}
    found = result(queue | {"costs": COSTS, "design": limits, "service_target": share}, "design")
    model, options = model_of(parse_queue(queue)), {}
    for servers, extra, waiting in product(range(1, 17), range(3), range(-2, 5)):
        for alarm in range(servers + waiting) if extra else [0]:
            if not (policy := model.with_policy(servers, extra, alarm, servers + waiting)).is_overloaded:
                options[policy] = options.get(policy) or priced(policy, queue["wait_target"])
    allowed = {policy: pair for policy, (*pair, rate) in options.items() if cap is None or rate <= cap}
    assert found["best"]["cost"] == pytest.approx(min(cost for cost, service in allowed.values() if service >= share))
    fixed = min(cost for policy, (cost, service) in allowed.items() if service >= share and not policy.extra)
    assert found["saving"] == pytest.approx(fixed - found["best"]["cost"], abs=1e-9)
    for point in found["frontier"]:
        assert (
            max(service for cost, service in allowed.values() if cost <= point["cost"] + 1e-9)
            < point["service_level"] + 1.1e-3
        )


def test_a_coarse_grid_is_refined_to_nearly_the_same_cost(monkeypatch):
    queue = {"arrival_rate": 12, "service_rate": 1, "servers": 1, "wait_target": 0.1, "costs": COSTS}
    whole = result(queue, "design")
    monkeypatch.setattr(_design, "_MOST_IN_A_GRID", 2000)
    coarse = result(queue, "design")
    assert (whole["exhaustive"], coarse["exhaustive"], coarse["meets_target"]) == (True, False, True)
    assert whole["best"]["cost"] <= coarse["best"]["cost"] < 1.005 * whole["best"]["cost"]


def test_a_rule_that_leaves_customers_in_mid_service_is_pointed_out_and_can_be_forbidden():
    queue = {"arrival_rate": 30, "service_rate": 12, "servers": 3, "wait_target": 2 / 60, "costs": {"server": 20}}
    free, careful = (result(queue | {"design": {"interrupt": may}}, "design") for may in (True, False))
    assert ["mid-service" in " ".join(remarks(found)) for found in (free, careful)] == [True, False]
    assert all(rule.get("alarm_line", 0) <= rule["servers"] for rule in careful["frontier"])


def test_limits_that_cannot_be_met_are_explained():
    queue = PAPER | {"wait_target": 0.1, "service_target": 0.99, "costs": COSTS}
    found = result(queue | {"design": {"max_servers": 2, "max_extra_servers": 1}}, "design")
    assert (found["meets_target"], found["best"]["servers"], found["best"]["action_line"]) == (False, 2, 3)
    assert "saving" not in found
    with pytest.raises(InputError, match="takes 3 servers in all"):
        result(queue | {"design": {"max_servers": 1, "max_extra_servers": 1}}, "design")
    with pytest.raises(InputError, match=r"capacity: the room is too small.*28\.2% find no room"):
        result(queue | {"capacity": 3}, "design")


def test_the_index_weighs_what_is_computed_counted_and_rated():
    quality = {"performance": {"weight": 3}, "courtesy": {"rating": 7}, "peak_goal": 2, "error_share": 0.04}
    queue = PAPER | {"wait_target": 1, "service_target": 0.9, "quality": quality | {"serviceability": {"rating": 5}}}
    card, found = result(queue, "scorecard"), result(queue)
    scores = [100 * found["service_level"] / 0.9, 100 * 2 / found["mean_peak_duration"], 50, 25, 70]
    assert [row.get("score") for row in card["dimensions"]] == [*map(pytest.approx, scores), None]
    assert card["index"] == pytest.approx(np.average(scores, weights=[3, 1, 1, 1, 1]))


def test_a_lone_enquiry_waits_for_the_peak_to_end():
    plain = PlainQueue(PAPER, 120)
    peak = [at for at, (_, on) in enumerate(plain.states) if on]
    remaining = np.linalg.solve(-plain.generator[np.ix_(peak, peak)], np.ones(len(peak)))
    assert result(PAPER, "scorecard")["dimensions"][2]["value"] == pytest.approx(plain.steady()[peak] @ remaining)


def test_a_fixed_teams_peak_is_a_spell_with_a_queue():
    queue = {"arrival_rate": 2.5, "service_rate": 1, "servers": 3}
    assert result(queue, "scorecard")["dimensions"][1]["value"] == pytest.approx(1 / (3 - 2.5))
