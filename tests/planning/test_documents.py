from contextlib import suppress
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.documents import load_json
from dss.errors import InputError
from planning.documents import parse_shop
from tests.planning.shops import full_shop, order, shop

MISSING = object()


def changed(path, value, document=None):
    document = part = deepcopy(document or full_shop())
    for key in path[:-1]:
        part = part[key]
    if value is MISSING:
        del part[path[-1]]
    else:
        part[path[-1]] = value
    return document


def problems(document):
    with pytest.raises(InputError) as refusal:
        parse_shop(document)
    return [str(problem) for problem in refusal.value.problems]


def all_paths(part, path=()):
    for key, value in part.items() if isinstance(part, dict) else enumerate(part) if isinstance(part, list) else ():
        yield (*path, key)
        yield from all_paths(value, (*path, key))


def test_a_document_comes_back_as_it_was_given():
    assert parse_shop(full_shop()).as_json() == full_shop()


STEP = ("orders", 0, "operations", 0)


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        (
            (*STEP, "minutes"),
            {"Ofset": 5},
            'orders[0].operations[0].minutes.Ofset (order "A", operation "A1"): unknown centre "Ofset"; '
            'did you mean "Offset"?',
        ),
        ((*STEP, "minutes", "Offset"), -5, 'operation "A1"): must be at least 0, not -5'),
        ((*STEP, "minutes", "Offset"), 1.5, "must be a whole number, not 1.5"),
        ((*STEP, "minutes", "Offset"), True, "must be a number, not true"),
        ((*STEP, "minutes"), {}, "must not be empty"),
        ((*STEP, "after"), ["A3"], 'the route has a cycle: "A1" → "A3" → "A1"'),
        ((*STEP, "after"), ["A1"], 'the route has a cycle: "A1" → "A1"'),
        ((*STEP, "after"), ["print"], 'the route has no operation "print"'),
        ((*STEP, "wait"), 5, 'unknown key; did you mean "wait_after"?'),
        (("orders", 1, "name"), "A", 'orders[1].name (order "A"): duplicate name'),
        (("orders", 1, "name"), " ", "must be visible text"),
        (("orders", 1, "operations"), [], "the order has no route"),
        (("orders", 0, "priority"), 4, "must be at most 3, not 4"),
        (("orders", 0, "due"), "19/03/2027", "must be an ISO 8601 time"),
        (("orders", 0, "due"), "2099-12-31T00:00", "is over 10 years from the shop's start"),
        (("calendars", 0, "shifts"), [], 'calendars[0].shifts (calendar "days"): the calendar never opens'),
        (("calendars", 0, "shifts", 0, "days"), [], "the calendar never opens"),
        (("calendars", 0, "shifts", 0, "to"), "4pm", "must be a clock time"),
        (("centres", 0, "calendar"), "day", 'unknown calendar "day"; did you mean "days"?'),
        (("centres", 0, "machines"), 0, "must be at least 1, not 0"),
        (("centres", 0, "downtime", 0, "to"), "2027-03-22T09:00", "must end after it begins"),
        (("time_zone",), "Europe/Lisboa", 'did you mean "Europe/Lisbon"?'),
        (("start",), MISSING, "start: is required"),
    ],
)
def test_a_fault_is_refused_with_its_place_and_cause(path, value, expected):
    [message] = problems(changed(path, value))
    assert expected in message


def test_faults_of_fields_and_of_references_are_listed_together():
    assert len(problems(changed(("orders", 1, "priority"), 9, changed((*STEP, "minutes"), {"Nowhere": 5})))) == 2


def test_too_many_orders_are_refused_before_they_are_read():
    assert problems(full_shop() | {"orders": [{}] * 25_001}) == ["orders: has 25,001 orders; the limit is 25,000"]


def test_templates_count_towards_the_limit_on_operations():
    steps = [{"name": str(number), "rates": {"Folder": {}}} for number in range(1000)]
    orders = [{"name": str(number), "product": "long", "quantity": 1} for number in range(301)]
    document = full_shop() | {"products": [{"name": "long", "operations": steps}], "orders": orders}
    assert problems(document) == ["orders: has 301,000 operations; the limit is 300,000"]


def test_an_order_needs_only_product_quantity_and_due_date():
    entry = {"name": "N", "product": "leaflet", "quantity": 901, "due": "2027-03-19"}
    [made] = parse_shop(full_shop() | {"orders": [entry]}).as_json()["orders"]
    assert made["due"] == "2027-03-19T23:59"
    assert made["operations"] == [
        {"name": "print", "family": "light", "minutes": {"Offset": 30 + 10}},
        {"name": "fold", "minutes": {"Folder": 48054, "Digital": 5}},
    ]


def test_an_offset_is_kept_and_seconds_are_rounded():
    document = shop(order("A", {"M": 1}, due="2027-03-19T16:59:45+02:00"))
    assert parse_shop(document).as_json()["orders"][0]["due"] == "2027-03-19T17:00+02:00"


@pytest.mark.parametrize(
    ("text", "expected"),
    [('{"a": 1,\n}', "line 2, column 1"), ('{"a": 1, "a": 2}', '"a" appears twice'), ("[" * 100_000, "too deeply")],
    ids=["comma", "repeat", "depth"],
)
def test_broken_json_is_explained(text, expected):
    with pytest.raises(InputError, match=expected):
        load_json(text)


JUNK = [
    MISSING,
    None,
    True,
    -1,
    1e300,
    float("nan"),
    10**30,
    "",
    "x",
    "\x00",
    "\ud800",
    [],
    [[]],
    [{}],
    {},
    {"\x00": {}},
]


@given(st.sampled_from(list(all_paths(full_shop()))), st.sampled_from(JUNK))
@settings(max_examples=1500)
def test_junk_anywhere_is_refused_or_accepted_but_never_crashes(path, junk):
    with suppress(InputError):
        accepted = parse_shop(changed(path, junk)).as_json()
        assert parse_shop(accepted).as_json() == accepted
