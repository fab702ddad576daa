"""The order of least changeover, against trying every order."""

import random
from itertools import pairwise, permutations, product

import pytest

from dss.errors import InputError
from planning.documents import ChangeoverOptions
from planning.engine import compare_plans, edit_plan, least_changeover
from tests.planning.api.test_desk import Remote
from tests.planning.engine.test_desk import Desk, at, op
from tests.planning.shops import order, shop

WASHES = {("dark", "light"): 45, ("light", "dark"): 10}


def press(routes, changeovers=WASHES):
    """Each order is the families of its hours on the press. They are due an hour apart."""
    centre = {"name": "Press", "changeovers": [{"from": a, "to": b, "minutes": n} for (a, b), n in changeovers.items()]}
    orders = [
        order(name, *(({"Press": 60}, {"family": family}) for family in families), due=at(f"{10 + place}:00"))
        for place, (name, families) in enumerate(routes.items())
    ]
    return shop(*orders, centres=[centre])


def striped():
    return press({"A": ["dark"], "B": ["light"], "C": ["dark"], "D": ["light"]})


def asked(desk, *names):
    options = {"centre": "Press", "time_limit": 10} | ({"operations": list(map(op, names))} if names else {})
    return least_changeover(desk.shop, desk.plan, ChangeoverOptions.model_validate(options))


def sequence(plan):
    return [run.operation for run in sorted(plan.operations, key=lambda run: run.start)]


@pytest.mark.parametrize("seed", range(12))
def test_the_chosen_jobs_get_the_least_changeover_and_the_forecast_comes_true(seed):
    chance = random.Random(seed)
    minutes = {pair: chance.choice([0, 5, 20, 60]) for pair in product("wxyz", repeat=2) if pair[0] != pair[1]}
    families = {f"{name}1": chance.choice("wxyz") for name in "ABCDEFGH"}
    desk = Desk(press({name[0]: [family] for name, family in families.items()}, minutes))
    queue = sequence(desk.plan)
    chosen = sorted(chance.sample(queue, 6), key=queue.index)
    ahead = queue[: queue.index(chosen[0])]
    behind = [name for name in queue if name not in ahead + chosen]

    def total(jobs):
        return sum(minutes.get((families[a], families[b]), 0) for a, b in pairwise(jobs))

    found, least = asked(desk, *chosen), min(total([*ahead, *block, *behind]) for block in permutations(chosen))
    assert (found.minutes_before, found.minutes, found.optimal) == (total(queue), min(least, total(queue)), True)
    assert bool(found.edit) == bool(found.minutes_saved)
    if found.edit:
        _, plan = edit_plan(desk.shop, desk.plan, found.edit)
        assert (round(60 * plan.measures.changeover_hours), compare_plans(desk.plan, plan)) == (
            least,
            found.consequences,
        )


def test_a_job_is_not_put_before_an_earlier_step_of_its_order():
    desk = Desk(press({"A": ["dark", "light"], "B": ["dark", "light"], "C": ["light"]}))
    found = asked(desk)
    _, plan = edit_plan(desk.shop, desk.plan, found.edit)
    assert (sequence(plan), found.minutes, found.optimal) == (["C1", "A1", "B1", "A2", "B2"], 55, False)
    assert [name.operation for name in asked(desk, "A1", "B2", "C1").left_in_place] == ["B2"]


def test_pinned_jobs_stay_and_cannot_be_chosen():
    desk = Desk(striped())
    desk.edit("pin", **op("A1"))
    assert [name.operation for name in asked(desk).edit.operations] == ["A1", "C1", "B1", "D1"]
    with pytest.raises(InputError, match="is pinned or frozen"):
        asked(desk, "A1", "B1")
    with pytest.raises(InputError, match="choose from 2"):
        asked(desk, "B1")


def test_over_rest_it_names_who_would_be_late_and_changes_nothing_until_imposed(api):
    remote = Remote(api, striped())
    found = remote.post("least-changeover/", {"centre": "Press"})
    assert (found["minutes_saved"], found["consequences"]["became_late"]) == (90, ["A", "C"])
    assert remote.get("result/")["measures"]["changeover_hours"] == pytest.approx(100 / 60)
    remote.post("edits/", found["edit"])
    assert remote.get("result/")["measures"]["changeover_hours"] == pytest.approx(10 / 60)
