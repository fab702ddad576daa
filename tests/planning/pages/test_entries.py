import re

import pytest

from planning.documents import parse_shop
from planning.services.shops import create_shop, entries_of, load_document
from tests.planning.pages.forms import fields_of, submit
from tests.planning.shops import full_shop, order, shop


def edit_url(stored, section, name):
    return f"/shops/{stored.pk}/{section}/{entries_of(stored, section).get(name=name).pk}/"


def names_in(response):
    return re.findall(r'<td><a href="[^"]+">([^<]+)</a>', response.text)


def test_saving_any_form_untouched_changes_nothing(signed_in, stored_shop):
    expected = full_shop()
    expected["calendars"][1]["shifts"][0]["days"].reverse()  # check boxes have the week's order
    for section in ("calendars", "centres", "products", "orders"):
        for entry in expected[section]:
            assert submit(signed_in, edit_url(stored_shop, section, entry["name"])).status_code == 302
    assert load_document(stored_shop) == expected


def test_a_new_order_needs_product_quantity_and_date_and_then_follows_its_quantity(signed_in, stored_shop):
    typed = {"name": "N", "product": "leaflet", "quantity": "1.200", "due_0": "2027-03-19", "weight": "1,5"}
    submit(signed_in, f"/shops/{stored_shop.pk}/orders/new/", typed)
    made = load_document(stored_shop)["orders"][-1]
    assert (made["due"], made["weight"], made["operations"][0]["minutes"]) == ("2027-03-19T23:59", 1.5, {"Offset": 42})
    submit(signed_in, edit_url(stored_shop, "orders", "N"), {"quantity": "6000"})
    assert load_document(stored_shop)["orders"][-1]["operations"][0]["minutes"] == {"Offset": 90}
    submit(signed_in, edit_url(stored_shop, "products", "leaflet"), {"products-0-setup": "40"})
    submit(signed_in, edit_url(stored_shop, "centres", "Offset"), {"name": "SM74"})
    submit(signed_in, edit_url(stored_shop, "orders", "N"), {"quantity": "12000"})
    assert load_document(stored_shop)["orders"][-1]["operations"][0]["minutes"] == {"SM74": 160}


@pytest.mark.parametrize(
    ("section", "name", "changes", "expected"),
    [
        ("orders", "A", {"operations-0-after": "A3"}, "The route has a cycle"),
        ("orders", "A", {"operations-0-minutes": "-5"}, "is negative"),
        ("orders", "A", {"operations-0-operation": ""}, "name the operation"),
        ("orders", "A", {"name": "B"}, "Duplicate name"),
        ("orders", "A", {"quantity": "0"}, "Must be at least 1"),
        ("centres", "Offset", {"downtime-0-to_0": "2027-03-01"}, "must end after it begins"),
        ("calendars", "days", {"calendars-TOTAL_FORMS": "0", "calendars-INITIAL_FORMS": "0"}, "Add a shift first"),
        ("products", "leaflet", {"products-0-per_hour": "0"}, "Must be at least"),
    ],
)
def test_a_fault_is_shown_and_what_was_typed_is_kept(signed_in, stored_shop, section, name, changes, expected):
    response = submit(signed_in, edit_url(stored_shop, section, name), changes)
    assert expected in response.text
    assert all(fields_of(response)[key] == [value] for key, value in changes.items())
    assert load_document(stored_shop) == full_shop()


def test_a_time_with_an_offset_is_edited_on_the_shops_wall_clock(signed_in, workspace):
    stored = create_shop(
        workspace, parse_shop(shop(order("A", {"M": 1}, due="2027-07-01T12:00Z"), time_zone="Asia/Tokyo"))
    )
    assert fields_of(signed_in.get(edit_url(stored, "orders", "A")))["due_1"] == ["21:00"]


def test_lists_search_sort_and_page(signed_in, workspace):
    orders = [order(f"WO-{n:03}", {"M": 1}, quantity=100 - n, customer="<b>Even</b>" * (1 - n % 2)) for n in range(60)]
    url = f"/shops/{create_shop(workspace, parse_shop(shop(*orders))).pk}/orders/"
    assert names_in(signed_in.get(url, {"sort": "quantity"}))[:2] == ["WO-059", "WO-058"]
    assert names_in(signed_in.get(url, {"sort": "name", "page": 2})) == [f"WO-{n:03}" for n in range(50, 60)]
    found = signed_in.get(url, {"q": "even wo-05", "sort": "-name"})
    assert names_in(found) == ["WO-058", "WO-056", "WO-054", "WO-052", "WO-050"]
    assert "<b>Even" not in found.text
    assert fields_of(signed_in.get(f"{url}new/"))["name"] == ["WO-060"]


@pytest.mark.parametrize("page", ["orders", "products", "centres", "calendars", "plans"])
def test_every_heading_sorts(signed_in, stored_plan, page):
    url = f"/shops/{stored_plan.shop_id}/{page}/"
    listed = signed_in.get(url)
    links = re.findall(r'href="(\?sort=[^"]+)"', listed.text)
    assert links
    assert all(sorted(names_in(signed_in.get(url + link))) == sorted(names_in(listed)) for link in links)


def test_a_calendar_in_use_is_not_deleted(signed_in, stored_shop):
    assert "used by Offset" in signed_in.post(edit_url(stored_shop, "calendars", "days") + "delete/", follow=True).text
    assert load_document(stored_shop) == full_shop()


def test_settings_are_checked_against_the_orders(signed_in, stored_shop):
    url = f"/shops/{stored_shop.pk}/settings/"
    assert "over 10 years" in submit(signed_in, url, {"start_0": "2047-01-01"}).text
    submit(signed_in, url, {"start_0": "2027-03-16", "name": "Rua Velha"})
    assert load_document(stored_shop) == full_shop() | {"start": "2027-03-16T06:00", "name": "Rua Velha"}


def test_a_form_takes_the_shop_s_own_spelling(signed_in, stored_shop):
    submit(signed_in, edit_url(stored_shop, "centres", "Offset"), {"changeovers-0-from": "DARK"})
    submit(signed_in, edit_url(stored_shop, "orders", "B"), {"operations-0-family": "Li ght", "product": "Leaflet"})
    document = load_document(stored_shop)
    assert document["centres"][0]["changeovers"] == full_shop()["centres"][0]["changeovers"]
    assert (document["orders"][1]["operations"][0]["family"], document["orders"][1]["product"]) == ("light", "leaflet")
    twin = submit(signed_in, f"/shops/{stored_shop.pk}/centres/new/", {"name": "offset"})
    star = submit(signed_in, edit_url(stored_shop, "centres", "Offset"), {"changeovers-0-from": "*"})
    assert ("the same name" in twin.text, "list each pair" in star.text) == (True, True)


def test_details_are_typed_and_searched(signed_in, stored_shop):
    submit(
        signed_in, edit_url(stored_shop, "orders", "B"), {"details": "Rep: Inês", "operations-0-details": "Paper: silk"}
    )
    for word in ("Inês", "SILK"):
        assert names_in(signed_in.get(f"/shops/{stored_shop.pk}/orders/", {"q": word})) == ["B"]
    assert "needs a heading" in submit(signed_in, edit_url(stored_shop, "orders", "B"), {"details": "silk"}).text
