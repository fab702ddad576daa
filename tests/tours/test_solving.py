"""The best tour, against dynamic programming and published values."""

import csv
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from tests.outside import reference_file
from tests.tours.plain import cost_of, document, held_karp, matrices, random_costs, solved
from tours.documents import TourOptions, parse_tour
from tours.engine import solve_tour
from tours.engine._length import search as length_search
from tours.engine._waiting import search as waiting_search
from tours.formats import read_tour

SHAPES = [
    {},
    {},
    {"depot": "s1"},
    {"open": True},
    {"end": "s1"},
    {"free_start": True},
    {"free_start": True, "end": "s0"},
]
GOALS = st.sampled_from(
    [shape | {"objective": objective} for shape in SHAPES for objective in ("length", "waiting")]
    + [{"objective": "waiting", "count_return": True}] * 2
)


def assert_is_best(costs, options):
    if (best := held_karp(costs, **options)) == math.inf:
        with pytest.raises(InputError, match="no tour can join"):
            solved(costs, **options)
        return
    found = solved(costs, **options)
    assert (found["optimal"], found["lower_bound"], found["gap"]) == (True, found["cost"], 0)
    assert found["cost"] == pytest.approx(best, rel=1e-13, abs=0) == cost_of(costs, found["tour"], **options)
    assert found["tour"][0] == options.get("depot", "s0") or "free_start" in options
    assert found["tour"][-1] == options.get("end", found["tour"][-1])
    assert all(bound <= best + 1e-12 * abs(best) for _, _, bound in found["curve"])


@settings(max_examples=200)
@given(matrices(2, 9), GOALS)
def test_any_shape_and_objective_gives_the_best_tour(costs, options):
    assert_is_best(costs, options)


@settings(max_examples=80)
@given(matrices(8, 11), GOALS.filter(lambda options: "free_start" not in options))
def test_the_proof_finds_the_best_tour_without_the_local_search(costs, options):
    def keep_as_it_is(ring, kicks, slack):
        length = ring.costs[ring.order, [*ring.order[1:], ring.order[0]]].sum()
        if length < ring.lengths[1]:
            ring.lengths[1], ring.best[:] = length, ring.order

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(length_search, "improve", keep_as_it_is)
        patch.setattr(waiting_search, "improve", lambda *_: None)
        assert_is_best(costs, options)


@settings(max_examples=20)
@given(matrices(20, 35, ["whole", "symmetric", "plane"], (0, 0.3)))
def test_branch_and_cut_agrees_with_highs_on_larger_tours(costs):
    found = solved(costs, formulations=["SUB"], integer=True)
    assert (found["optimal"], found["cost"]) == (True, pytest.approx(found["bounds"]["SUB"], abs=1e-6))


def test_a_single_stop_is_a_tour():
    assert (solved([[7]])["tour"], solved([[7]], objective="waiting")["cost"]) == (["s0"], 0)


@pytest.mark.parametrize("objective", ["length", "waiting"])
def test_a_search_that_is_stopped_claims_no_proof(objective):
    costs = random_costs(3, 250, "plane")
    found = solve_tour(parse_tour(document(costs)), TourOptions(objective=objective, workers=2), lambda *_: True)
    assert not found["optimal"]
    assert 0 < found["lower_bound"] < found["cost"] == pytest.approx(cost_of(costs, found["tour"], objective=objective))
    assert found["gap"] == pytest.approx(1 - found["lower_bound"] / found["cost"])


@pytest.mark.parametrize(
    ("allowed", "message"),
    [
        ("01 12 20 30 31", 'no allowed arc leads to "s3" from the other stops'),
        ("01 10 23 32 04 40 20", 'no allowed arc leads to "s2", "s3" from'),
        ("01 10 02 20 03 30", '"s1", "s2" can only be followed by "s0"'),
        ("01 12 20 23 34 45 53 32", "rule out every order"),
    ],
)
def test_stops_that_cannot_be_joined_are_named(allowed, message):
    size = 1 + max(map(int, allowed.replace(" ", "")))
    with pytest.raises(InputError, match=message):
        solved([[1 if f"{a}{b}" in allowed else None for b in range(size)] for a in range(size)])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"depot": "s11"}, 'depot: there is no stop called "s11"; did you mean "s1"'),
        ({"end": "s0"}, "end: is the start too"),
        ({"open": True, "count_return": True}, "needs a round trip"),
        ({"objective": "waiting", "formulations": ["MTZ"]}, "MTZ has no flows"),
    ],
)
def test_options_that_contradict_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solved(random_costs(0, 4, "whole"), **options)


def published(folder):
    return list(csv.DictReader(reference_file(f"data/{folder}/best.csv").read_text().splitlines()))


def instance(name):
    [path] = reference_file("data/tsplib").glob(f"{name}.*")
    return read_tour(path)


def test_tsplibs_optima_are_proven():
    rows = [row for row in published("tsplib") if row["instance"] not in ("dsj1000", "si175", "pr76", "ftv170")]
    found = [solve_tour(instance(row["instance"]), TourOptions(time_limit=300, workers=1)) for row in rows]
    assert [(one["cost"], one["optimal"]) for one in found] == [(int(row["optimum"]), True) for row in rows]


def test_the_least_waiting_is_proven_up_to_42_stops():
    rows = [row for row in published("latency") if len(instance(row["instance"]).stops) <= 42]
    assert len(rows) == 14
    for row in rows:
        options = TourOptions(objective="waiting", count_return=row["return_counts"] == "yes", time_limit=300)
        found = solve_tour(instance(row["instance"]), options)
        assert (found["cost"], found["optimal"]) == (int(row["value"]), True), row
