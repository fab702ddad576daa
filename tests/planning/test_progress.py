"""Progress, holds and overtime, by every way into a shop."""

import json

import pytest

from dss.errors import InputError
from dss.tables import File
from planning.documents import parse_shop
from planning.formats import import_shop, shop_workbook
from planning.services.shops import create_shop, entries_of, load_document
from tests.planning.pages.forms import fields_of, submit
from tests.planning.pages.test_entries import edit_url
from tests.planning.shops import full_shop, shop_under_way


@pytest.fixture
def under_way(workspace):
    return create_shop(workspace, parse_shop(shop_under_way()))


def test_they_come_back_from_a_workbook():
    workbook = File("shop.xlsx", shop_workbook(parse_shop(shop_under_way())))
    assert import_shop([workbook]).shop.as_json() == shop_under_way()


def test_they_come_back_from_the_database_and_from_untouched_forms(under_way, signed_in):
    for section, name in (("centres", "Digital"), ("orders", "A"), ("orders", "B")):
        assert submit(signed_in, edit_url(under_way, section, name)).status_code == 302
    assert load_document(under_way) == shop_under_way()
    under_way.delete()


def test_importing_orders_again_keeps_their_actual_times():
    for file in (File("shop.json", json.dumps(full_shop()).encode()), File("o.csv", b"Order,Priority\nA,3\n")):
        order = import_shop([file], base=shop_under_way()).shop.as_json()["orders"][0]
        assert order["progress"] == shop_under_way()["orders"][0]["progress"]


def test_a_table_is_overtime_only_if_it_is_called_so():
    rows = b"Centre,From,To\nFolder,2027-03-20 08:00,2027-03-20 12:00\n"
    for name, key in (("Overtime.csv", "overtime"), ("export.csv", "downtime")):
        assert list(import_shop([File(name, rows)], base=full_shop()).shop.as_json()["centres"][2]) == ["name", key]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"operation": "A9"}, "has actual times, but the route has no such operation"),
        ({"operation": "A2"}, "has its actual times twice"),
        ({"centre": "Ofset"}, 'did you mean "Offset"'),
        ({"centre": "Folder", "ended": None}, "the route must give its minutes there"),
        ({"ended": "2027-03-15T07:00"}, "is before the operation started"),
        ({"resumed": "2027-03-15T09:00"}, "must follow a pause"),
    ],
)
def test_impossible_progress_is_refused(change, words):
    document = shop_under_way()
    document["orders"][0]["progress"][0] |= change
    with pytest.raises(InputError, match=words):
        parse_shop(document)


def test_a_report_made_while_an_order_is_being_edited_is_not_lost(under_way, signed_in, api):
    url = edit_url(under_way, "orders", "A")
    typed = fields_of(signed_in.get(url)) | {"customer": "Rowing Club"}
    report = {"order": "A", "operation": "A2", "action": "finish", "at": "2027-03-15T11:00"}
    assert api.post(f"/api/v1/shops/{under_way.pk}/progress/", report).status_code == 200
    told = signed_in.post(url, typed)
    assert "Actual times changed." in told.text
    assert signed_in.post(url, fields_of(told)).status_code == 302
    order = load_document(under_way)["orders"][0]
    assert (order["customer"], order["progress"][1]["ended"]) == ("Rowing Club", "2027-03-15T11:00")


def test_what_was_typed_into_a_deleted_order_can_be_saved_as_a_new_one(under_way, signed_in):
    url = edit_url(under_way, "orders", "B")
    typed = fields_of(signed_in.get(url)) | {"customer": "Rowing Club"}
    entries_of(under_way, "orders").get(name="B").delete()
    told = signed_in.post(url, typed)
    assert "Somebody deleted this order" in told.text
    signed_in.post(f"/shops/{under_way.pk}/orders/new/", fields_of(told))
    assert load_document(under_way)["orders"][1]["customer"] == "Rowing Club"


def test_the_settings_page_does_not_undo_another_s_change(under_way, signed_in):
    url = f"/shops/{under_way.pk}/settings/"
    typed = fields_of(signed_in.get(url)) | {"name": "Rua Velha"}
    submit(signed_in, url, {"start_0": "2027-03-16"})
    told = signed_in.post(url, typed)
    assert "Plans start at is now “Tue 16 Mar 2027, 06:00”" in told.text
    signed_in.post(url, fields_of(told))
    assert [load_document(under_way)[key] for key in ("name", "start")] == ["Rua Velha", "2027-03-16T06:00"]
