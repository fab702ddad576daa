import pytest

from planning.services.shops import load_document
from tests.planning.shops import full_shop


@pytest.mark.parametrize("section", ["calendars", "centres", "products", "orders"])
def test_each_list_can_be_read_added_to_changed_and_cut(api, stored_shop, section):
    url, first = f"/api/v1/shops/{stored_shop.pk}/{section}/", full_shop()[section][0]
    assert "duplicate name" in api.post(url, first).json()["detail"]
    created = api.post(url, first | {"name": "copy"})
    assert (created.status_code, load_document(stored_shop)[section][-1]) == (201, first | {"name": "copy"})
    own_url = f"{url}{created.json()['id']}/"
    assert api.put(own_url, created.json() | {"name": "renamed"}).status_code == 200
    assert api.get(f"{url}?q=RENAM").json()["results"] == [api.get(own_url).json()]
    assert (api.delete(own_url).status_code, load_document(stored_shop)) == (204, full_shop())


def test_a_renamed_centre_is_renamed_in_routes_and_one_in_use_stays(api, stored_shop):
    url = f"/api/v1/shops/{stored_shop.pk}/centres/{stored_shop.centres.get(name='Folder').pk}/"
    api.put(url, {"name": "Big folder"})
    assert load_document(stored_shop)["orders"][1]["operations"][1]["minutes"] == {"Big folder": 0}
    assert "used by leaflet, A, B" in api.delete(url).json()["detail"]


def test_a_fault_is_placed_within_the_entry(api, stored_shop):
    [error] = api.post(f"/api/v1/shops/{stored_shop.pk}/orders/", {"name": "N", "product": "leaflet"}).json()["errors"]
    assert error["path"] == ["quantity"]
