"""Against the paper's example, and against a checker written by others."""

import json
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.outside import reference_file, reference_tool
from tests.planning import strategies
from tests.planning.shops import HEURISTICS, planned


def assert_checker_agrees(document, plan):
    broken, measures = reference_tool("check_plan").check(document, plan.as_json())
    assert broken == []
    assert plan.measures.model_dump(include=set(measures)) == pytest.approx(measures)


@pytest.mark.parametrize(
    ("method", "working_hours", "late"),
    [("forward", [20, 30, 30, 34, 26], "BCD"), ("iterative", [40, 18, 18, 28, 44], "")],
)
def test_table_1_of_machado_and_oliveira(method, working_hours, late):
    plan = planned(json.loads(reference_file("data/paper_shop.json").read_text("utf-8")), method)
    ends = [datetime.fromisoformat(order.end) for order in plan.orders]
    assert [8 * (end.day - 1) + end.hour - 8 for end in ends] == working_hours
    assert "".join(order.name for order in plan.orders if order.lateness > 0) == late


@pytest.mark.parametrize("shifts", [False, True])
@pytest.mark.parametrize("orders", [57, 150, 1500])
def test_synthetic_shops_pass_the_outside_checker(orders, shifts):
    document = reference_tool("make_shop").make_shop(orders, 7, shifts)
    for method in HEURISTICS:
        assert_checker_agrees(document, planned(document, method))
    assert_checker_agrees(document, planned(document, "iterative", compact=True))


@given(strategies.shops(), st.sampled_from(HEURISTICS), st.booleans())
def test_awkward_shops_pass_the_outside_checker(document, method, compact):
    assert_checker_agrees(document, planned(document, method, compact=compact))
