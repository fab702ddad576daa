import json
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.tables import File, ReadOptions
from planning.documents import parse_shop
from planning.formats import import_shop, shop_workbook
from tests.planning import strategies
from tests.planning.shops import full_shop, order, shop

START = {"start": "2027-03-15T08:00"}


def read(base=START, options=None, **tables):
    files = [File(f"{name}.csv", text.encode()) for name, text in tables.items()]
    return import_shop(files, base=base, options=options and ReadOptions(**options))


def imported(base=START, **tables):
    outcome = read(base, **tables)
    assert outcome.problems == []
    return outcome.shop.as_json()


def through_a_workbook(document):
    outcome = import_shop([File("shop.xlsx", shop_workbook(parse_shop(document)))])
    assert (outcome.problems, outcome.notes) == ([], [])
    return outcome.shop.as_json()


@given(strategies.shops())
@settings(max_examples=60)
def test_a_workbook_imports_back_unchanged(document):
    assert through_a_workbook(document) == document


@pytest.mark.parametrize(
    "name",
    [
        "=1+1",
        "007",
        "1e5",
        "none",
        "-",
        "a, b",
        'a; "b"',
        "<b>&amp;",
        "<r>x</r>",
        "_x0041_",
        "Ω 印刷",
        "2027-03-15",
        "'",
    ],
)
def test_awkward_names_survive_the_workbook(name):
    steps = [{"name": name, "minutes": {name: 5}, "family": name}, {"name": "z", "minutes": {name: 0}, "after": [name]}]
    document = shop({"name": name, "customer": name, "operations": steps}, name=name)
    assert through_a_workbook(document) == document


@pytest.mark.parametrize("due", ["2027-03-19T00:00", "2027-03-19T23:59", "2027-10-31T01:30+00:00"])
def test_midnights_and_offsets_survive_the_workbook(due):
    document = shop(order("A", {"M": 5}, due=due, release=due))
    assert through_a_workbook(document) == document


def test_one_flat_sheet_makes_a_shop():
    outcome = read(orders="Job no,Client,Machine,Hours,Deadline\n7,Library,Press,1.5,2027-03-19\n7,,Press,0.25,\n")
    [entry] = outcome.shop.as_json()["orders"]
    assert entry == {
        "name": "7",
        "customer": "Library",
        "due": "2027-03-19T23:59",
        "operations": [{"name": "Press", "minutes": {"Press": 90}}, {"name": "Press (2)", "minutes": {"Press": 15}}],
    }
    assert "never close" in outcome.notes[0]


def test_step_numbers_order_a_route_and_repeated_rows_are_alternatives():
    document = imported(routes="Order,Step,Operation,Centre,Minutes\nA,20,fold,F,5\nA,3,print,P,9\nA,3,print,Q,8\n")
    assert [step["minutes"] for step in document["orders"][0]["operations"]] == [{"P": 9, "Q": 8}, {"F": 5}]


def test_calendars_take_days_as_people_write_them():
    document = imported(
        calendars="Calendar,Days,From,To\nc,Mon - Wed,8:00,4 PM\nc,Saturday to Monday,22h00,6\nd,weekends,0,24:00\n",
        holidays="Date\n25 Dec 2027\n",
    )
    assert [shift["days"] for shift in document["calendars"][0]["shifts"]] == [
        ["mon", "tue", "wed"],
        ["sat", "sun", "mon"],
    ]
    assert [calendar["closed"] for calendar in document["calendars"]] == [["2027-12-25"]] * 2


def test_every_error_is_listed_by_sheet_row_and_column():
    outcome = read(
        centres="Centre,Machines,Calendar\nPress,0,\nFolder,1,nights\n",
        orders="Order,Due,Priority\nA,someday,1\nB,,7\nA,,\nC,,\n",
        operations="Order,Operation,Centre,Minutes,After\nA,a,Pres,5,\nA,b,Press,-5,\nB,a,Press,5,b\nB,b,Press,5,\nZ,a,Press,5,\n",
    )
    assert outcome.shop is None
    assert [(p.sheet, p.row, p.column, p.message.split(";")[0].split(":")[0]) for p in outcome.problems] == [
        ("centres.csv", 2, "Machines", "must be at least 1, not 0"),
        ("centres.csv", 3, "Calendar", 'unknown calendar "nights"'),
        ("orders.csv", 2, "Due", '"someday" is not a date'),
        ("orders.csv", 3, "Priority", "must be at most 3, not 7"),
        ("orders.csv", 4, "Order", "duplicate name"),
        ("orders.csv", 5, "Order", "the order has no route"),
        ("operations.csv", 2, "Centre", 'unknown centre "Pres"'),
        ("operations.csv", 3, "Minutes", '"-5" is negative'),
        ("operations.csv", 4, "After", "the route has a cycle"),
        ("operations.csv", 6, "Order", 'unknown order "Z"'),
    ]


def test_importing_again_updates_by_name_and_leaves_the_rest():
    base, expected = full_shop(), full_shop()
    document = imported(base, orders="Order,Due,Customer\nA,2027-03-24 12:00,\n")
    expected["orders"][0]["due"] = "2027-03-24T12:00"
    del expected["orders"][0]["customer"]
    assert document == expected
    assert base == full_shop()


def test_a_sheet_of_stops_alone_adds_to_those_there():
    sheet = "Centre,From,To\nOffset,2027-04-01,2027-04-02\n"
    once = imported(full_shop(), downtime=sheet)
    assert once["centres"][0]["downtime"][1:] == [{"from": "2027-04-01T00:00", "to": "2027-04-02T23:59"}]
    assert imported(once, downtime=sheet) == once


def test_a_new_quantity_renews_a_template_route_but_not_an_adjusted_one():
    base = imported(full_shop(), orders="Order,Product,Qty\nN,leaflet,100\n")
    assert imported(base, orders="Order,Qty\nN,600\n")["orders"][2]["operations"][0]["minutes"] == {"Offset": 36}
    adjusted = deepcopy(base)
    adjusted["orders"][2]["operations"][0]["minutes"]["Offset"] = 99
    outcome = read(adjusted, orders="Order,Qty\nN,600\n")
    assert outcome.shop.orders[2].operations[0].minutes == {"Offset": 99}
    assert "keeps its route" in outcome.notes[0]


def test_columns_can_be_mapped_by_the_user():
    sheet = "Zlecenie;Maszyna;Czas\nA;Presse;1,5 h\n"
    assert "no rows were found" in read(daten=sheet).problems[0].message
    choice = {"table": "operations", "columns": {"Zlecenie": "order", "Maszyna": "centre", "Czas": "minutes"}}
    outcome = read(options={"sheets": {"daten.csv": choice}}, daten=sheet)
    assert outcome.shop.orders[0].operations[0].minutes == {"Presse": 90}


def test_a_missing_or_misspelt_column_is_pointed_out():
    assert 'needs a column "Minutes"' in read(operations="Order,Centre,Minuets\nA,P,5\n").problems[0].message
    assert 'did you mean "Quantity"' in read(operations="Order,Centre,Minutes,Quantty\nA,P,5,900\n").warnings[0].message


def test_json_in_a_code_page_is_not_guessed_at():
    data = json.dumps(shop(order("α", {"M": 1})), ensure_ascii=False).encode("cp1253")
    assert "must be Unicode" in import_shop([File("shop.json", data)]).problems[0].message
    assert import_shop([File("shop.json", data)], options=ReadOptions(encoding="cp1253")).shop.orders[0].name == "α"


CELLS = [
    "",
    "A",
    "0",
    "-1",
    "1e999",
    "1,5",
    "²",
    '"',
    "1:30",
    "99/99/99",
    "0001-01-01",
    "9999-12-31 23:59:59",
    "none",
    "a,b",
]


@given(st.lists(st.lists(st.sampled_from(CELLS), min_size=8, max_size=9), max_size=3), st.sampled_from(["ops", "cal"]))
@settings(max_examples=400)
def test_junk_cells_give_a_shop_or_problems(rows, kind):
    header = {"ops": "Order;Operation;Centre;Minutes;After;Step;Due;Weight", "cal": "Calendar;Days;From;To;a;b;c;d"}[
        kind
    ]
    outcome = read(table="\n".join([header, *map(";".join, rows)]))
    assert (outcome.shop is None) == bool(outcome.problems)


@given(st.integers(0, 10**6), st.integers(1, 255), st.sampled_from([None, 3000]))
def test_a_damaged_workbook_gives_a_shop_or_problems(position, bits, length):
    content = bytearray(shop_workbook(parse_shop(full_shop())))
    content[position % len(content)] ^= bits
    outcome = import_shop([File("shop.xlsx", bytes(content[:length]))])
    assert (outcome.shop is None) == bool(outcome.problems)
