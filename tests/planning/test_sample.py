from datetime import date, timedelta

import pytest

from dss.tables import File
from planning.documents import PlanOptions
from planning.engine import plan_shop
from planning.formats import import_shop
from planning.sample import sample_shop, template_workbook


@pytest.mark.parametrize("today", [date(2027, 3, 26), date(2027, 8, 1), date(2028, 12, 23)])
def test_the_sample_is_busy_but_believable_on_any_day(today):
    shop = sample_shop(today, "America/New_York")
    plan = plan_shop(shop, PlanOptions(method="iterative"))
    assert (len(shop.orders), len(shop.centres)) == (120, 32)
    assert all(today < order.due.date() < today + timedelta(40) for order in shop.orders)
    assert 0 < plan.measures.late_share < 0.2
    assert all(centre.operations for centre in plan.centres)


def test_the_template_imports_without_a_remark():
    outcome = import_shop([File("template.xlsx", template_workbook(date(2027, 3, 15)))])
    assert (outcome.problems, outcome.notes) == ([], [])
    assert all(order.operations for order in outcome.shop.orders)
