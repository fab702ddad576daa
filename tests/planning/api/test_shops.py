import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from planning.models import Shop
from tests.planning.shops import full_shop, order, planned, shop
from tests.waiting import eventually


def upload(api, url, content, name="orders.csv", **fields):
    return api.post(url, {"file": SimpleUploadedFile(name, content), **fields}, format="multipart")


def test_document_in_plan_out(api, workers):
    created = api.post("/api/v1/shops/", full_shop())
    url = f"/api/v1/shops/{created.json()['id']}/"
    assert (created.status_code, api.get(f"{url}document/").json()) == (201, full_shop())
    run = api.post(f"{url}runs/", {"method": "edd", "compact": True})
    assert run.status_code == 202
    job = eventually(lambda: (found := api.get(f"/api/v1/jobs/{run.json()['id']}/").json())["finished"] and found)
    assert (job["state"], job["progress"], job["error"]) == ("done", 1, None)
    assert job["result"] == planned(full_shop(), "edd", compact=True).as_json()
    [plan] = api.get(f"/api/v1/plans/?job={job['id']}").json()["results"]
    assert api.get(f"/api/v1/plans/{plan['id']}/result/").json() == job["result"]


def test_a_bad_document_gets_every_fault_and_stores_nothing(api):
    response = api.post("/api/v1/shops/", full_shop() | {"nmae": "x", "time_zone": 1})
    assert response.status_code == 400
    assert [error["path"] for error in response.json()["errors"]] == [["time_zone"], ["nmae"]]
    assert 'did you mean "name"' in response.json()["detail"]
    assert not Shop.objects.exists()


@pytest.mark.parametrize("body", [b"", b"[]", b"{", b"\xff\xfe\xfd", b'{"\\ud800": 1}', b'{"start": NaN}'])
def test_a_body_that_is_no_document_is_a_400(api, body):
    response = api.post("/api/v1/shops/", body, content_type="application/json")
    assert (response.status_code, bool(response.json()["errors"])) == (400, True)


def test_a_body_over_the_limit_is_refused_unread(api):
    response = api.post("/api/v1/shops/", b"{}", content_type="application/json", CONTENT_LENGTH=str(65 * 2**20))
    assert (response.status_code, "64 MB" in response.json()["detail"]) == (413, True)


@pytest.mark.parametrize(("options", "expected"), [({"method": "magic"}, "must be"), ({"compat": True}, '"compact"')])
def test_bad_options_are_refused(api, stored_shop, options, expected):
    response = api.post(f"/api/v1/shops/{stored_shop.pk}/runs/", options)
    assert (response.status_code, expected in response.json()["detail"]) == (400, True)


def test_an_old_plan_outlives_the_replacement_of_its_shop(api, stored_plan):
    assert api.put(f"/api/v1/shops/{stored_plan.shop_id}/document/", shop(order("Z", {"M": 1}))).status_code == 200
    url = f"/api/v1/plans/{stored_plan.pk}/"
    assert (api.get(url).json()["outdated"], api.get(f"{url}document/").json()) == (True, full_shop())
    assert api.get(f"{url}load/").json()["days"] == ["2027-03-15", "2027-03-16"]
    assert b"City library" in api.get(f"{url}export/?file=orders.csv").content


def test_a_workbook_exported_imports_as_the_same_shop(api, stored_shop):
    workbook = api.get(f"/api/v1/shops/{stored_shop.pk}/workbook/").content
    created = upload(api, "/api/v1/shops/import/", workbook, "copy.xlsx")
    assert (created.status_code, api.get(f"/api/v1/shops/{created.json()['id']}/document/").json()) == (
        201,
        full_shop(),
    )


def test_an_import_previews_asks_and_is_all_or_nothing(api, stored_shop):
    url, sheet = f"/api/v1/shops/{stored_shop.pk}/", b"Order,Product,Qty,Due\nN,leaflet,10,03/04/2027\n"
    refused = upload(api, f"{url}import/", sheet)
    assert (refused.status_code, refused.json()["errors"][0]["option"]) == (400, "dates")
    answer = json.dumps({"dates": "day-first"})
    assert upload(api, f"{url}import/", sheet + b"M,leaflet,-1,\n", options=answer).status_code == 400
    preview = upload(api, f"{url}import/", sheet, options=answer, dry_run="true").json()
    assert preview["changes"]["orders"] == {"added": 1, "updated": 0, "unchanged": 2}
    assert preview["sheets"][0]["columns"]["Qty"] == "quantity"
    assert api.get(f"{url}document/").json() == full_shop()
    assert upload(api, f"{url}import/", sheet, options=answer).status_code == 200
    assert api.get(f"{url}orders/?name=N").json()["results"][0]["due"] == "2027-04-03T23:59"


def test_the_sample_can_be_added_and_deleted(api):
    url = f"/api/v1/shops/{api.post('/api/v1/shops/sample/', {'time_zone': 'Asia/Tokyo'}).json()['id']}/"
    page = api.get(f"{url}orders/?page=2").json()
    assert (page["count"], len(page["results"])) == (120, 20)
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)
