import pytest

from planning.documents import parse_shop
from planning.engine import InvalidPlanError, _result, check_plan
from tests.planning.shops import full_shop, planned, times


def at(day_and_clock):
    return f"2027-03-{day_and_clock}+00:00"


def test_the_plan_that_the_other_tests_spoil():
    plan = planned(full_shop())
    assert times(plan) == {
        "A1": ("15T08:00", "15T10:00"),
        "A2": ("16T22:00", "16T22:30"),
        "A3": ("16T22:30", "16T23:10"),
        "B1": ("15T10:45", "15T14:05"),
        "B2": ("15T14:05", "15T14:05"),
    }


@pytest.mark.parametrize(
    ("index", "change", "finding"),
    [
        (0, {"centre": "Folder"}, "cannot run on"),
        (0, {"machine": 2}, "does not have"),
        (0, {"end": at("15T09:59")}, "gets 119 working minutes and needs 120"),
        (0, {"start": at("15T07:30")}, "before the order is released"),
        (0, {"start": at("22T09:00"), "end": at("22T11:00")}, "gets 60 working minutes"),  # the breakdown
        (0, {"start": at("26T09:00"), "end": at("26T11:00")}, "gets 0 working minutes"),  # the holiday
        (0, {"start": at("16T14:00"), "end": at("16T17:00")}, "starts or ends while"),
        (0, {"centre": "Digital", "machine": 2, "start": at("16T22:00"), "end": at("17T03:00")}, 'before "A1" has'),
        (2, {"start": at("16T22:29"), "end": at("16T23:09")}, 'before "A2" has ended'),
        (3, {"start": at("15T09:00"), "end": at("15T12:20")}, "overlap"),
        (3, {"start": at("15T10:44"), "end": at("15T14:04")}, "no room for the changeover"),
        (4, {"start": at("16T22:40"), "end": at("16T22:40")}, "overlap"),
        (4, {"operation": "B1"}, "is planned 2 times"),
        (4, {"operation": "B9"}, "is not in the shop"),
    ],
)
def test_each_broken_rule_is_found(index, change, finding):
    plan = planned(full_shop())
    plan.operations[index] = plan.operations[index].model_copy(update=change)
    assert any(finding in line for line in check_plan(parse_shop(full_shop()), plan))


def test_a_faulty_planner_gives_no_plan(monkeypatch):
    honest = _result._operations
    monkeypatch.setattr(_result, "_operations", lambda *given: honest(*given)[1:])
    with pytest.raises(InvalidPlanError, match="is planned 0 times"):
        planned(full_shop())
