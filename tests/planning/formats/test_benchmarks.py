import csv

import pytest

from dss.tables import File
from planning.documents import PlanOptions
from planning.engine import plan_shop
from planning.formats import import_shop, read_shop
from tests.outside import reference_file, reference_tool


def routes(text):
    shop = import_shop([File("case", text.encode())]).shop
    return [[step.minutes for step in order.operations] for order in shop.orders]


def test_jsplib():
    assert routes("# note\n2 2\n0 3 1 0\n1 4 0 5\n") == [[{"M0": 3}, {"M1": 0}], [{"M1": 4}, {"M0": 5}]]


def test_brandimarte_counted_from_zero_or_one():
    assert routes("1 2\n2 2 0 5 1 4 1 1 3\n") == [[{"M0": 5, "M1": 4}, {"M1": 3}]]
    assert routes("1 2 1.5\n2 2 1 5 2 4 1 2 3\n") == [[{"M1": 5, "M2": 4}, {"M2": 3}]]


def test_singer_pinedo():
    [order] = import_shop([File("case", b"1 2 2\n10 90 4.0 2 2 30 1 20\n")]).shop.orders
    assert [step.minutes for step in order.operations] == [{"M2": 30}, {"M1": 20}]
    assert (order.release.minute, (order.due - order.release).seconds, order.weight) == (10, 80 * 60, 4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3 2\n0 3 1 2\n", "case, the header: announces 3 jobs, but 1 lines follow"),
        ("2 2\n0 3 1 2\n0 3 1\n", "case, line 3: as a JSPLIB job, it has 3 numbers"),
        ("1 2\n0 3 1 -2\n", 'case, line 2: "-2" is not a number'),
        ("1 2\n0 3 2 2\n", "case, line 2: uses machine 2"),
    ],
)
def test_a_fault_is_placed_by_its_line(text, expected):
    assert expected in str(import_shop([File("case", text.encode())]).problems[0])


@pytest.mark.parametrize("folder", ["jsplib", "brandimarte", "singer_pinedo"])
def test_published_files_are_planned_as_they_are(folder):
    with reference_file(f"data/{folder}/best.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert len(rows) >= 10
    for row in rows:
        shop = read_shop(reference_file(f"data/{folder}/{row['instance']}{'' if folder == 'jsplib' else '.txt'}"))
        plan = plan_shop(shop, PlanOptions(method="iterative"))
        assert reference_tool("check_plan").check(shop.as_json(), plan.as_json())[0] == []
        assert plan.objective == ("tardiness" if folder == "singer_pinedo" else "makespan")
        if row.get("proven") == "yes":
            assert int(row["makespan"]) <= round(60 * plan.cost) <= 3 * int(row["makespan"])
