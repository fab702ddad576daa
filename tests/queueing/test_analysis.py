"""The steady queue, against published values and against its generator."""

import csv
import json
import math

import pytest
from hypothesis import given, settings

from dss.errors import InputError
from tests.outside import reference_file
from tests.queueing.plain import PlainQueue
from tests.queueing.queues import PAPER, result, small_queues


def chance_of(found, present, key):
    return found["distribution"][key][present - found["distribution"]["first"]]


@pytest.mark.parametrize(
    ("policy", "expected"),
    [
        ((2.5, 1, 2, 2, 5, 9), (0.0448153853, 0.3321814457, 1.2766097943)),
        ((2, 1, 2, 2, 5, 9), (0.03125, 0.4604316547, 1.4568345324)),
        ((1.5, 1, 2, 1, 4, 8), (0.0156994774, 0.4887628191, 1.6384318860)),
    ],
)
def test_the_check_values_of_ramalhoto_and_syskis_model(policy, expected):
    found = result(dict(zip(PAPER, policy, strict=True)))
    last_calm = chance_of(found, policy[-1] - 1, "regular")
    assert (last_calm, found["p_return"], found["mean_exit_time"]) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("alarm", [1, 4, 30])
def test_the_papers_formula_43(alarm):
    found = result(dict(zip(PAPER, (1, 1, 1, 1, alarm, alarm + 1), strict=True)))
    assert found["mean_in_queue"] == pytest.approx(alarm * (alarm + 1) / (2 * (alarm + 2)))


def test_every_published_erlang_value():
    keys = {"p0": "p_empty", "L": "mean_in_system", "Lq": "mean_in_queue", "var_Q": "variance_in_queue"}
    keys |= {"W": "mean_time_in_system", "Wq": "mean_wait"}
    for outcome in ("served", "abandoned"):
        keys |= {
            f"Wq_given_{outcome}": f"mean_wait_{outcome}",
            f"p_wait_le_t_given_{outcome}": f"within_target_{outcome}",
        }
    rows = list(csv.DictReader(reference_file("data/erlang/published.csv").read_text().splitlines()))
    assert len(rows) >= 60
    for row in rows:
        row["system_capacity"] = row["servers"] if row["model"] == "B" else row["system_capacity"]
        names = {"mean_patience": "patience", "system_capacity": "capacity", "t": "wait_target"}
        names |= {key: key for key in ("arrival_rate", "service_rate", "servers")}
        found = result({key: json.loads(row[column]) for column, key in names.items() if row[column]})
        value = (found | {"p_no_wait": 1 - found["p_wait"]})[keys.get(row["measure"], row["measure"])]
        digits = len(row["published"].partition(".")[2])
        tolerance = {"rel": 1e-9, "abs": 0} if digits > 12 else {"abs": 10**-digits}  # some are cut off
        assert value == pytest.approx(float(row["published"]), **tolerance), row


def test_the_largest_erlang_values():
    rows = list(csv.DictReader(reference_file("data/erlang/computed_large.csv").read_text().splitlines()))
    assert max(int(row["servers"]) for row in rows) == 20_000
    for row in rows:
        queue = {"arrival_rate": float(row["offered_load"]), "service_rate": 1, "servers": int(row["servers"])}
        assert result(queue | {"capacity": queue["servers"]})["p_block"] == pytest.approx(
            float(row["erlang_b"]), rel=1e-11
        )
        if row["erlang_c"]:
            assert result(queue)["p_wait"] == pytest.approx(float(row["erlang_c"]), rel=1e-11)


@settings(max_examples=120)
@given(small_queues())
def test_the_steady_state_is_that_of_the_generator(queue):
    found, plain = result(queue), PlainQueue(queue, queue.get("capacity", 170))
    chances = plain.steady()
    blocked = plain.mean(chances, lambda n, on: n == plain.room)
    in_queue, on = plain.mean(chances, plain.queued), plain.mean(chances, lambda n, on: on)
    switching = plain.arrivals * plain.mean(chances, lambda n, on: n + 1 == plain.action and not on)
    expected = {
        "p_empty": chances[0],
        "p_wait": plain.mean(chances, lambda n, on: plain.team(plain.rule(n + 1, on)) <= n < plain.room),
        "mean_in_system": plain.mean(chances, lambda n, on: n),
        "mean_in_queue": in_queue,
        "variance_in_queue": plain.mean(chances, lambda n, on: plain.queued(n, on) ** 2) - in_queue**2,
        "mean_wait": in_queue / plain.arrivals / (1 - blocked),
        "p_block": blocked,
        "p_extra_on": on,
        "switch_rate": switching,
    }
    expected |= {"mean_peak_duration": on / switching} if switching > 1e-6 else {}
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-7, abs=1e-9)
    for (present, is_on), chance in zip(plain.states, chances, strict=True):
        if chance > 1e-8:
            assert chance_of(found, present, "extra_on" if is_on else "regular") == pytest.approx(chance, rel=1e-5)
    if plain.extra and plain.alarm:
        exits = {(row["present"], row["extra_on"]): [row["p_return"], row["mean_exit_time"]] for row in found["exits"]}
        assert exits == {state: pytest.approx(pair, rel=1e-7) for state, pair in plain.exits().items()}
    else:
        assert not {"p_return", "mean_exit_time", "exits"} & found.keys()


@settings(max_examples=60)
@given(small_queues(room=True))
def test_the_wait_is_that_of_the_arrivals_own_generator(queue):
    found, plain = result(queue), PlainQueue(queue, queue["capacity"])
    assert found["service_level"] == pytest.approx(plain.started_by(plain.steady(), queue["wait_target"]), abs=1e-10)
    time, started = found["waiting"]["times"][20], found["waiting"]["started"][20]
    assert started == pytest.approx(plain.started_by(plain.steady(), time), abs=1e-10)


@settings(max_examples=40)
@given(small_queues())
def test_an_endless_room_is_the_limit_of_large_ones(queue):
    queue.pop("capacity", None)
    queue["arrival_rate"] = min(
        queue["arrival_rate"], 0.9 * queue["service_rate"] * (queue["servers"] + queue["extra_servers"])
    )
    assert result(queue)["service_level"] == pytest.approx(
        result(queue | {"capacity": 600})["service_level"], abs=1e-10
    )


def test_the_tail_is_exact_in_the_heaviest_traffic():
    found = result({"arrival_rate": 0.99999, "service_rate": 1, "servers": 1, "wait_target": 5000})
    assert found["mean_in_system"] == pytest.approx(99_999)
    assert found["service_level"] == pytest.approx(1 - 0.99999 * math.exp(-0.05))


def test_the_fixed_teams_stand_beside_the_rule():
    alone, always = result(PAPER | {"wait_target": 1})["fixed_teams"]
    assert alone == {"servers": 2, "overloaded": True}
    assert always["service_level"] == pytest.approx(
        result(PAPER | {"servers": 4, "extra_servers": 0, "wait_target": 1})["service_level"]
    )


@pytest.mark.parametrize(("rates", "least"), [((4, 1), 5), ((0.3, 0.1), 4), ((1e6, 1), "1,000,001")])
def test_overload_names_the_least_staff(rates, least):
    with pytest.raises(InputError, match=f"overloaded.* at least {least} to cope"):
        result(PAPER | {"arrival_rate": rates[0], "service_rate": rates[1], "extra_servers": 1})


@pytest.mark.parametrize(
    "extreme",
    [
        {"arrival_rate": 1e-9, "action_line": 400},
        {"arrival_rate": 1e5, "capacity": 12},
        {"arrival_rate": 50, "alarm_line": 5, "action_line": 600, "capacity": 600},
        {"arrival_rate": 3.9, "alarm_line": 3000, "action_line": 3050},
        {"patience": 1e-9},
        {"patience": 1e9},
        {"wait_target": 1e12},
        {"capacity": 1},
        {"arrival_rate": 19_900, "servers": 19_990, "extra_servers": 10, "action_line": 20_010, "wait_target": 1e-3},
    ],
)
@pytest.mark.filterwarnings("error")
def test_extremes_give_finite_figures(extreme):
    found = result(PAPER | {"wait_target": 0.5} | extreme)
    json.dumps([found, result(PAPER | extreme, "scorecard")], allow_nan=False)
    assert all(0 <= found[key] <= 1 for key in ("p_empty", "p_wait", "service_level", "p_extra_on", "p_block"))
    assert found["mean_wait"] >= 0
