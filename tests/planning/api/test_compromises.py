from datetime import date

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mcda.formats._grid import grid_of
from mcda.models import Study
from mcda.services.editing import TypedStudy, save_typed, typed_study
from planning.documents import Plan, PlanOptions
from planning.engine import check_plan, compare_plans, plan_shop
from planning.engine._compromises import undominated
from planning.sample import sample_shop
from tests.planning.api.test_desk import Remote, finished

SHOP = sample_shop(date(2027, 3, 15))


def beats(one, other):
    return one != other and all(a <= b for a, b in zip(one, other, strict=True))


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 3), min_size=1, max_size=12))
def test_each_row_that_none_beats_is_kept_once(rows):
    assert sorted(rows[at] for at in undominated(rows)) == sorted(
        {r for r in rows if not any(beats(o, r) for o in rows)}
    )


def test_leeway_buys_fewer_changeovers_for_no_more_than_it_allows():
    tight, loose = (plan_shop(SHOP, PlanOptions(iterations=3000, workers=1, leeway=hours)) for hours in (0, 24))
    assert loose.measures.changeover_hours < tight.measures.changeover_hours
    assert all(new.lateness <= max(0, old.lateness) + 24 for old, new in zip(tight.orders, loose.orders, strict=True))


def test_the_study_holds_different_valid_plans_that_keep_what_was_imposed(api):
    remote = Remote(api, SHOP.as_json())
    pinned = remote.get("result/")["operations"][5]
    remote.edit("pin", order=pinned["order"], operation=pinned["operation"], start=pinned["start"])
    remote.post("publish/")
    published = Plan.model_validate(remote.get("result/"))
    result = finished(api, api.post(f"{remote.shop}compromises/", {"time_limit": 0.1}))["result"]
    study = api.get(f"/api/v1/studies/{result['study']}/document/").json()
    costs = (np.array(study["performances"]) * [1, 1, 1, 1, -1, 1]).tolist()
    assert len(set(map(tuple, costs))) == len(costs) >= 3
    assert not any(beats(one, other) for one in costs for other in costs)
    for entry, name, row in zip(result["plans"], study["alternatives"], study["performances"], strict=True):
        remote.open(entry["id"])
        plan = Plan.model_validate(remote.get("result/"))
        assert check_plan(SHOP, plan) == []
        assert plan.operations[5].start == pinned["start"]
        moved = compare_plans(published, plan).moved_operations
        assert (entry["name"], plan.measures.late_orders, moved) == (name, row[0], row[-1])
    typed, stored = typed_study("", grid_of(study)), Study.objects.get(pk=result["study"])
    typed["alternatives"][-1]["name"] = "Mine"
    assert save_typed(stored.workspace, stored, TypedStudy(**typed), None).plans.get(alternative="Mine").pk == remote.id
    assert api.delete(f"/api/v1/studies/{result['study']}/").status_code == 204
    remote.post("publish/")
