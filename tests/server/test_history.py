"""Who changed what, and bringing back what was deleted."""

from datetime import timedelta

import pytest
from django.db.models import F

from dss.history.models import Change
from dss.history.undoing import forget_old_deletions
from tests.filling import DOCUMENTS, everything_stored, fill
from tests.planning.shops import full_shop


def latest(api, **filters):
    return api.get("/api/v1/history/", filters).json()["results"][0]


def undo(api, **filters):
    return api.post(f"/api/v1/history/{latest(api, verb='deleted', **filters)['id']}/undo/")


def test_every_deletion_hides_the_thing_and_its_undoing_leaves_all_as_it_was(api):
    ids, before = fill(api), everything_stored("history.change")
    for collection in (*DOCUMENTS, "plans"):
        url = f"/api/v1/{collection}/{ids[collection]}/"
        assert api.delete(url, headers={"If-Match": '"99"'}).status_code == 412
        assert [api.delete(url).status_code, api.get(url).status_code] == [204, 404]
        assert api.get(f"/api/v1/{collection}/").json()["count"] == 0
        assert [undo(api).status_code for _ in "12"] == [200, 400]
        assert everything_stored("history.change") == before


def test_an_order_comes_back_in_its_place_unless_something_is_in_the_way(api, signed_in):
    shop = api.post("/api/v1/shops/", full_shop()).json()["id"]
    url = f"/api/v1/shops/{shop}/"
    first = api.get(f"{url}orders/").json()["results"][0].pop("id")
    assert "Undo" in signed_in.post(f"/shops/{shop}/orders/{first}/delete/", follow=True).text
    rival = api.post(f"{url}orders/", full_shop()["orders"][0] | {"priority": 3}).json()["id"]
    assert "duplicate name" in undo(api).json()["detail"]
    api.put(f"{url}orders/{rival}/", full_shop()["orders"][0] | {"name": "Z"})
    api.delete(url)
    assert "bring that back first" in undo(api, kind="order").json()["detail"]
    assert [undo(api, kind=kind).status_code for kind in ("shop", "order")] == [200, 200]
    assert api.get(f"{url}document/").json()["orders"][:-1] == full_shop()["orders"]


def test_a_scenario_comes_back(api, signed_in):
    study = api.post("/api/v1/studies/sample/").json()["id"]
    signed_in.post(
        f"/studies/{study}/remove", {"section": "scenarios", "name": "Launch date is fixed"}, "application/json"
    )
    assert len(api.get(f"/api/v1/studies/{study}/document/").json()["scenarios"]) == 1
    undo(api)
    assert api.get(f"/api/v1/studies/{study}/document/").json() == DOCUMENTS["studies"][0]


def test_old_deletions_are_forgotten_for_good_and_nothing_else_is(api):
    ids = fill(api)
    api.delete(f"/api/v1/shops/{ids['shops']}/")
    Change.objects.update(created=F("created") - timedelta(31))
    api.delete(f"/api/v1/tours/{ids['tours']}/")
    forget_old_deletions()
    counts = {label: len(rows) for label, rows in everything_stored().items()}
    assert [counts[label] for label in ("planning.order", "planning.plan", "fitting.fit", "tours.tour")] == [0, 0, 1, 1]
    assert [undo(api, kind=kind).status_code for kind in ("shop", "tour")] == [400, 200]


@pytest.mark.parametrize(
    ("path", "change", "told"),
    [
        (
            "orders/{order}/",
            lambda shop: shop["orders"][0] | {"priority": 3, "hold": "paper"},
            "hold from unset to paper",
        ),
        ("document/", lambda shop: shop | {"orders": shop["orders"][1:]}, "orders: a removed"),
    ],
)
def test_the_history_says_who_changed_what(api, member, path, change, told):
    url = f"/api/v1/shops/{api.post('/api/v1/shops/', full_shop()).json()['id']}/"
    path = path.format(order=api.get(f"{url}orders/").json()["results"][0]["id"])
    member("editor").put(url + path, change(full_shop()), format="json")
    entry = latest(api)
    assert (entry["user"], entry["token"], entry["verb"], told in entry["detail"].lower()) == (
        "editor",
        "t",
        "changed",
        True,
    )
