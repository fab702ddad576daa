from collections import defaultdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planning.documents import parse_shop
from planning.engine import check_plan, plan_shop
from tests.planning import strategies
from tests.planning.plain import PlainShop
from tests.planning.shops import HEURISTICS, full_shop, order, planned, shop, times


def queues(plan, plain):
    lanes = defaultdict(list)
    for name, (centre, machine, start, end) in sorted(plain.rows(plan).items(), key=lambda item: item[1][2]):
        lanes[centre, machine].append((start, end, name))
    return lanes


@given(strategies.shops(shortest=1, listed_in_order=True), st.sampled_from(["manual", "edd", "forward"]))
@settings(max_examples=120)
def test_placing_agrees_with_a_plain_implementation(document, method):
    plain = PlainShop(document)
    assert plain.rows(planned(document, method)) == plain.place(method)


@given(strategies.shops(), st.sampled_from(HEURISTICS), st.booleans())
@settings(max_examples=150)
def test_every_plan_is_feasible(document, method, compact):
    assert check_plan(parse_shop(document), planned(document, method, compact=compact)) == []


@given(strategies.shops())
def test_iterative_makes_no_order_later_than_forward_did(document):
    for before, after in zip(planned(document).orders, planned(document, "iterative").orders, strict=True):
        assert (after.lateness or 0) <= max(0, before.lateness or 0)


@given(strategies.shops(shortest=1))
def test_compact_keeps_each_queue_and_starts_everything_as_early_as_it_can(document):
    plain, compacted = PlainShop(document), planned(document, "iterative", compact=True)
    before, after = queues(planned(document, "iterative"), plain), queues(compacted, plain)
    assert {lane: [row[2] for row in rows] for lane, rows in before.items()} == {
        lane: [row[2] for row in rows] for lane, rows in after.items()
    }
    steps = {step["name"]: (job, step) for job in document["orders"] for step in job["operations"]}
    ends = {name: row[3] for name, row in plain.rows(compacted).items()}
    for (centre, _), rows in after.items():
        previous = None
        for start, end, name in rows:
            job, step = steps[name]
            assert (start, end) == plain.earliest_after(centre, previous, step, plain.ready(job, step, ends))
            previous = (start, end, step)


def test_a_changeover_may_run_before_the_job_arrives():
    press = {"name": "P", "changeovers": [{"from": "dark", "to": "light", "minutes": 45}]}
    dark = order("A", ({"P": 60}, {"family": "dark"}), priority=3)
    light = order("B", ({"P": 60}, {"family": "light"}), release="2027-03-15T10:00")
    second = planned(shop(dark, light, centres=[press])).operations[1]
    assert (second.changeover, second.changeover_start[11:16], second.start[11:16]) == (45, "09:15", "10:00")


def test_an_early_order_stays_if_its_neighbours_could_not_do_without_it():
    press = {"name": "P", "changeovers": [{"from": "dark", "to": "light", "minutes": 300}]}
    jobs = [
        order("A", ({"P": 60}, {"family": "dark"}), priority=3, due="2027-03-15T09:00"),
        order("B", ({"P": 60}, {"family": "clear"}), priority=2, due="2027-03-19T09:00"),
        order("C", ({"P": 60}, {"family": "light"}), due="2027-03-15T11:00"),
    ]
    assert times(planned(shop(*jobs, centres=[press]), "iterative"))["B1"] == ("15T09:00", "15T10:00")


def test_one_machine_of_many_may_take_nearly_all_the_work():
    chain = order("A", *[{"M": 10}] * 200)
    plan = planned(shop(chain, order("B", {"M": 5}), order("C", {"M": 5}), centres=[{"name": "M", "machines": 40}]))
    assert [run.machine for run in plan.operations] == [1] * 200 + [2, 3]
    assert plan.measures.makespan == 2000 / 60


def test_an_exception_from_the_report_stops_the_work():
    def stop(done, cost=None):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        plan_shop(parse_shop(full_shop()), report=stop)
