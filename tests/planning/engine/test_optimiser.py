import random
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from planning.documents import PlanOptions, parse_shop
from planning.engine import check_plan, plan_shop
from planning.formats import read_shop
from tests.outside import reference_file, reference_tool
from tests.planning import strategies
from tests.planning.plain import PlainShop
from tests.planning.shops import HEURISTICS, busy_shop, order, planned, shop, times

OBJECTIVES = ["tardiness", "late-orders", "makespan"]


def optimised(document, earlier=None, **options):
    options = PlanOptions(**{"iterations": 1500, "restarts": 1, **options})
    return plan_shop(parse_shop(document), options, earlier=earlier.operations if earlier else ())


def brute_force(document, objective):
    """Every order of the operations that keeps each route, with every choice of centre, each as early as it can be."""
    plain, best = PlainShop(document), float("inf")
    turns = [index for index, job in enumerate(document["orders"]) for _ in job["operations"]]
    steps = [step for job in document["orders"] for step in job["operations"]]
    for sequence, choice in product(set(permutations(turns)), product(*(step["minutes"] for step in steps))):
        centre_of = {step["name"]: centre for step, centre in zip(steps, choice, strict=True)}
        waiting, ends, last = [iter(job["operations"]) for job in document["orders"]], {}, {}
        for index in sequence:
            job, step = document["orders"][index], next(waiting[index])
            centre = centre_of[step["name"]]
            start, end = plain.earliest_after(centre, last.get(centre), step, plain.ready(job, step, ends))
            last[centre], ends[step["name"]] = (start, end, step), end
        late = [
            (max(0, ends[j["operations"][-1]["name"]] - plain.minute(j["due"])), j["weight"])
            for j in document["orders"]
        ]
        costs = {
            "tardiness": sum(minutes * weight for minutes, weight in late) / 60,
            "late-orders": sum(minutes > 0 for minutes, _ in late),
            "makespan": (max(ends.values()) - plain.start) / 60,
        }
        best = min(best, costs[objective])
    return best


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", range(6))
def test_tiny_shops_agree_with_brute_force(seed, objective):
    chance = random.Random(seed)

    def step():
        minutes = {centre: chance.randint(5, 40) for centre in chance.sample("PQ", chance.choice([1, 1, 2]))}
        return minutes, {"family": chance.choice("ab"), "wait_after": chance.choice([0, 15])}

    document = shop(
        *(
            order(n, step(), step(), due=f"2027-03-15T09:{chance.randint(0, 40):02}", weight=chance.randint(1, 5))
            for n in "ABC"
        ),
        calendars=[
            {"name": "c", "shifts": [{"days": ["mon"], "from": f"{h:02}:00", "to": f"{h:02}:45"} for h in range(8, 20)]}
        ],
        centres=[
            {"name": "P", "changeovers": [{"from": "a", "to": "b", "minutes": 20}]},
            {"name": "Q", "calendar": "c"},
        ],
    )
    plan = optimised(document, objective=objective, iterations=5000)
    assert plan.search.lower_bound <= plan.cost + 1e-9
    assert plan.cost == pytest.approx(brute_force(document, objective))


@given(strategies.shops(), st.sampled_from(OBJECTIVES))
@settings(max_examples=100)
def test_the_plan_is_feasible_above_its_bound_and_never_worse_than_a_heuristic(document, objective):
    plan = optimised(document, objective=objective, iterations=300)
    assert check_plan(parse_shop(document), plan) == []
    heuristics = [planned(document, method, objective=objective).cost for method in HEURISTICS]
    assert plan.search.lower_bound - 1e-6 <= plan.cost <= min(heuristics) + 1e-6


@given(strategies.shops(), strategies.shops(), st.sampled_from([0, 0.5, 1e6]))
@settings(max_examples=50)
def test_any_earlier_plan_is_a_safe_start(document, other, penalty):
    for earlier in (planned(other), planned(document, "iterative")):
        plan = optimised(document, earlier, move_penalty=penalty, iterations=200, objective="tardiness")
        assert check_plan(parse_shop(document), plan) == []
    assert plan.cost + penalty * plan.search.moved_operations <= earlier.measures.weighted_tardiness + 1e-6


def test_a_seed_with_an_iteration_limit_repeats_on_any_number_of_workers():
    first, second, other = (
        optimised(busy_shop(), restarts=None, seed=s, workers=w) for s, w in ((5, 1), (5, 2), (6, 2))
    )
    assert first == second
    assert first.operations != other.operations
    assert first.cost < 0.9 * planned(busy_shop(), "iterative").cost


def test_it_stops_at_once_on_reaching_the_lower_bound():
    document = busy_shop()
    for job in document["orders"]:
        job["due"] = "2027-04-30T00:00"
    plan = optimised(document, iterations=None, time_limit=3600)
    assert (plan.cost, plan.search.optimal, plan.search.iterations) == (0, True, 0)


def test_told_to_stop_it_gives_the_best_so_far_and_the_cost_only_ever_fell():
    costs = []

    def report(done, cost=None):
        costs.extend([] if cost is None else [cost])
        return len(set(costs)) > 4

    plan = plan_shop(parse_shop(busy_shop()), PlanOptions(time_limit=3600), report=report)
    assert costs == sorted(costs, reverse=True)
    assert plan.cost <= costs[-1] + 1e-6 < costs[0]


def test_among_equal_plans_it_groups_families_and_starts_no_sooner_than_needed():
    press = {"name": "P", "changeovers": [{"from": a, "to": b, "minutes": 30} for a, b in ("ab", "ba")]}
    jobs = [order(f"o{n}-", {"Q": 10}, ({"P": 60}, {"family": "ab"[n % 2]}), due="2027-04-01T00:00") for n in range(8)]
    plan = optimised(shop(*jobs, centres=[press, {"name": "Q"}]))
    assert plan.measures.changeover_hours == 0.5
    assert plan.measures.mean_flow_time == pytest.approx(70 / 60)


def test_a_penalty_trades_tardiness_for_fewer_moves():
    document = busy_shop()
    earlier = optimised(document, iterations=8000)
    document["orders"].append(order("rush", {"A": 90}, {"B": 90}, due="2027-03-15T13:00", priority=3))
    free, held, frozen = (optimised(document, earlier, move_penalty=p, iterations=8000) for p in (0, 0.5, 1e6))
    assert free.search.moved_operations > held.search.moved_operations > frozen.search.moved_operations == 0
    assert held.cost < frozen.cost
    assert times(earlier).items() <= times(frozen).items()


def test_a_penalty_needs_an_earlier_plan():
    with pytest.raises(InputError, match="needs an earlier plan"):
        optimised(busy_shop(2), move_penalty=1)


@pytest.mark.parametrize(
    ("name", "optimum"), [("jsplib/ft06", 55), ("brandimarte/mk01.txt", 40), ("singer_pinedo/abz6-1.3.txt", 436)]
)
def test_published_optima_of_small_instances(name, optimum):
    plan = plan_shop(read_shop(reference_file(f"data/{name}")), PlanOptions(iterations=200_000))
    assert round(60 * plan.cost) == optimum


@pytest.mark.parametrize(("orders", "shifts"), [(57, False), (150, True), (1500, True)])
def test_synthetic_shops_pass_the_outside_checker(orders, shifts):
    document = reference_tool("make_shop").make_shop(orders, 7, shifts)
    plan = optimised(document)
    broken, measures = reference_tool("check_plan").check(document, plan.as_json())
    assert (broken, measures["weighted_tardiness"]) == ([], pytest.approx(plan.cost))
