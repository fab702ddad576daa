"""What all collections have in common."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from dss.jobs.models import Job
from dss.jobs.services import MAX_UNFINISHED
from planning.models import Shop
from tests.filling import DOCUMENTS
from tests.planning.shops import full_shop


@pytest.mark.parametrize("collection", DOCUMENTS)
def test_a_collection_is_paged_filtered_guarded_and_versioned(api, collection):
    root, (document, options) = f"/api/v1/{collection}/", DOCUMENTS[collection]
    made = [
        api.post(root, document | {"name": name, "format_version": 1}).json()
        for name in ("Red ink", "Blue ink", "Paper")
    ]

    def names(**query):
        return [row["name"] for row in api.get(root, query).json()["results"]]

    assert (names(page_size=2, page=2), names(q="INK"), names(name="Paper")) == (
        ["Paper"],
        ["Red ink", "Blue ink"],
        ["Paper"],
    )
    assert names(since=made[1]["changed"]) == ["Blue ink", "Paper"]
    url = f"{root}{made[0]['id']}/"
    read = api.get(f"{url}document/")
    puts = [api.put(f"{url}document/", document | {"name": name}, headers={"If-Match": read["ETag"]}) for name in "AB"]
    assert ([put.status_code for put in puts], read["Makeready-Format-Version"]) == ([200, 412], "1")
    assert "upgrade Makeready" in api.post(root, document | {"format_version": 2, "new_key": 1}).json()["detail"]
    first, again, other = (api.post(f"{url}runs/", options, headers={"Idempotency-Key": key}) for key in "aab")
    assert (again.status_code, again.json(), Job.objects.count()) == (202, first.json(), 2)
    assert (again["Idempotent-Replayed"], other.json()["id"] != first.json()["id"]) == ("true", True)
    assert api.post(f"{root}{made[1]['id']}/runs/", options, headers={"Idempotency-Key": "a"}).status_code == 422


def test_a_downloaded_document_has_its_version_and_imports_back(api, signed_in):
    file = signed_in.get(f"/shops/{api.post('/api/v1/shops/', full_shop()).json()['id']}/shop.json").content
    assert json.loads(file) == {"format_version": 1} | full_shop()
    for _ in "12":
        sent = {"file": SimpleUploadedFile("shop.json", file)}
        assert (
            api.post("/api/v1/shops/import/", sent, format="multipart", headers={"Idempotency-Key": "k"}).status_code
            == 201
        )
    assert Shop.objects.count() == 2


def test_twins_with_one_key_start_one_job_and_a_refusal_spends_no_key(committing, api):
    url = f"/api/v1/fits/{api.post('/api/v1/fits/sample/').json()['id']}/runs/"

    def send(options):
        try:
            return api.post(url, options, headers={"Idempotency-Key": "once"}).json().get("id")
        finally:
            connection.close()

    assert send({"loss": "wrong"}) is None
    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(send, [{}] * 8)) == {Job.objects.get().pk}


def test_a_workspace_may_queue_only_so_many_jobs(api, signed_in, workspace):
    fit = api.post("/api/v1/fits/sample/").json()["id"]
    Job.objects.bulk_create(Job(workspace=workspace, kind="fit") for _ in range(MAX_UNFINISHED - 1))
    assert [api.post(f"/api/v1/fits/{fit}/runs/").status_code for _ in "12"] == [202, 429]
    assert (
        "100 unfinished jobs" in signed_in.post("/fits/sample-valley/", headers={"Referer": "/fits/"}, follow=True).text
    )
    assert api.get("/api/v1/jobs/", {"state": ["queued", "failed"], "kind": "fit"}).json()["count"] == MAX_UNFINISHED


def test_every_error_has_one_shape(api, client, member):
    answers = {
        400: api.get("/api/v1/jobs/", {"state": "asleep"}),
        401: client.get("/api/v1/jobs/"),
        403: member("viewer").post("/api/v1/fits/sample/"),
        404: api.get("/api/v1/nothing/"),
        405: api.delete("/api/v1/jobs/"),
        413: api.post("/api/v1/fits/", CONTENT_LENGTH=str(2**30)),
        415: api.post("/api/v1/fits/", "x", content_type="text/plain"),
    }
    assert {status: (own.status_code, sorted(own.json())) for status, own in answers.items()} == {
        status: (status, ["detail", "errors"]) for status in answers
    }


def test_what_needs_attention_today(api, signed_in):
    now = Shop(time_zone="UTC").now

    def order(name, due, **more):
        return {"name": name, "due": due, "operations": [{"name": "cut", "minutes": {"Saw": 5}}], **more}

    yesterday, tomorrow = (f"{now + timedelta(days):%Y-%m-%d}" for days in (-1, 1))
    done = [{"operation": "cut", "centre": "Saw", "started": yesterday, "ended": yesterday}]
    orders = [order("Old", yesterday), order("Done", yesterday, progress=done), order("Now", f"{now:%Y-%m-%d}")]
    orders += [order("Held", tomorrow, hold="paper"), order("Freed", tomorrow, hold_until=yesterday)]
    centres = [
        {"name": "Saw", "downtime": [{"from": yesterday, "to": tomorrow}]},
        {"name": "Idle", "downtime": [{"from": tomorrow, "to": tomorrow}]},
    ]
    shop = api.post("/api/v1/shops/", {"start": yesterday, "centres": centres, "orders": orders}).json()["id"]
    concerns = api.get(f"/api/v1/shops/{shop}/attention/").json()["concerns"]
    expected = {"overdue": ["Old"], "due_today": ["Now"], "on_hold": ["Held"], "down": ["Saw"], "no_plan": []}
    assert {concern["kind"]: concern["names"] for concern in concerns} == expected
    assert "1 order is past due" in signed_in.get("/").text
