"""Queues over REST, and their forms."""

import io
import re
from operator import itemgetter

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from dss.jobs.models import Job
from dss.jobs.services import wait_for
from queueing.documents import parse_queue
from queueing.forms.fields import TimesField
from queueing.models import Queue
from queueing.sample import sample_queue
from queueing.services.queues import create_queue
from queueing.views import runs
from tests.planning.api.test_desk import finished
from tests.queueing.queues import PAPER, demand, result

ROOT = "/api/v1/queues/"


@pytest.fixture
def url(api):
    return f"{ROOT}{api.post(f'{ROOT}sample/').json()['id']}/"


def test_a_document_comes_back_and_is_not_overwritten_unseen(api, url):
    read = api.get(f"{url}document/")
    assert read.json() == sample_queue().as_json()
    assert [api.put(f"{url}document/", PAPER, headers={"If-Match": read["ETag"]}).status_code for _ in "12"] == [
        200,
        412,
    ]
    assert api.post(f"{url}analysis/", {"servers": 3}).json() == result(PAPER | {"servers": 3})


@pytest.mark.parametrize("method", [None, "design", "staff", "roster", "simulate-staffing", "scorecard"])
def test_a_run_gives_what_the_library_gives(api, url, method):
    job = finished(api, api.post(f"{url}runs/", {"method": method, "replications": 3}))
    assert job["result"] == result(sample_queue().as_json(), method, replications=3)
    assert openpyxl.load_workbook(io.BytesIO(api.get(f"{url}export/", {"job": job["id"]}).content)).active.max_row > 2


def test_a_frontier_is_a_study_in_which_the_cheapest_or_the_quickest_can_win(api, url):
    frontier = finished(api, api.post(f"{url}runs/", {"method": "design"}))["result"]["frontier"]
    study = api.post("/api/v1/studies/", api.get(f"{url}export/", {"file": "study.json"}).json()).json()
    for name, best in (
        ("Cost", min(frontier, key=itemgetter("cost"))),
        ("Mean wait", min(frontier, key=itemgetter("mean_wait"))),
    ):
        options = {"method": "weighted-sum", "settings": {"criteria": {name: {"weight": 1e9}}}}
        ranking = api.post(f"/api/v1/studies/{study['id']}/ranking/", options).json()
        assert ranking["alternatives"][frontier.index(best)]["rank"] == 1
    finished(api, api.post(f"{url}runs/", {}))
    assert "no design" in api.get(f"{url}export/", {"file": "study.json"}).json()["detail"]


def test_replications_are_parts_on_the_pool(api, workers):
    options = {"method": "simulate", "customers": 130_000, "replications": 7}
    started = api.post(f"{ROOT}{api.post(ROOT, PAPER).json()['id']}/runs/", options)
    wait_for(job := Job.objects.get(pk=started.json()["id"]), 120)
    assert [part.label for part in job.parts.order_by("pk")] == [
        "Replications 1–3",
        "Replications 4–6",
        "Replications 7–7",
    ]
    assert Job.objects.get(pk=job.pk).result == result(PAPER, **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({}, "at least 6 to cope"), ({"method": "staff"}, "none to staff"), ({"method": "design"}, "costs: are needed")],
)
def test_a_run_that_cannot_work_is_refused_at_once(api, options, cause):
    answer = api.post(f"{ROOT}{api.post(ROOT, PAPER | {'arrival_rate': 5}).json()['id']}/runs/", options)
    assert (answer.status_code, cause in answer.json()["detail"], Job.objects.count()) == (400, True, 0)


def test_an_import_replaces_the_demand_alone_and_a_bad_one_nothing(api, url):
    def send(text):
        return api.post(f"{url}import/", {"file": SimpleUploadedFile("a.csv", text)}, format="multipart")

    assert send(b"start,calls\n2027-03-15 08:00,4\n2027-03-15 08:30,5").json()["intervals"] == 2
    assert send(b"start,calls\n08:00,4\n08:30,x").json()["errors"][0]["row"] == 3
    assert api.get(f"{url}document/").json() == sample_queue().as_json() | {"demand": demand([4, 5])}


def fields_of(page):
    html = re.sub(r"<template>.*?</template>", "", page.content.decode(), flags=re.DOTALL)
    tags = [dict(re.findall(r'(\w+)="([^"]*)"', tag)) for tag in re.findall(r"<input[^>]*>", html)]
    return {tag["name"]: tag.get("value", "") for tag in tags if "name" in tag}


def test_a_form_speaks_in_hours_and_minutes_and_writes_only_what_was_changed(signed_in, workspace):
    queue = create_queue(workspace, parse_queue(PAPER | {"time_unit": "minute", "service_rate": 0.7}))
    mine = fields_of(signed_in.get(queue.get_absolute_url()))
    assert (mine["arrival_rate"], mine["service_rate"]) == ("150", "1.42857")
    signed_in.post(queue.get_absolute_url(), mine | {"servers": "3"})
    signed_in.post(queue.get_absolute_url(), mine | {"arrival_rate": "97,5", "wait_target": "30"})
    changes = {"servers": 3, "arrival_rate": 1.625, "wait_target": 0.5}
    assert Queue.objects.get().document == queue.document | changes


@pytest.mark.parametrize("typed", ["120,180,205", "120, 180, 3:25", "2 min\r\n3 min\r\n3 min 25 s", "120 180 205"])
def test_observed_times_may_be_listed_in_any_way(typed):
    assert TimesField().clean(typed) == [120, 180, 205]


def test_a_fault_is_shown_at_its_field_in_its_own_unit(signed_in, workspace):
    page = f"{create_queue(workspace, sample_queue()).get_absolute_url()}staffing/"
    form = signed_in.post(page, fields_of(signed_in.get(page)) | {"staffing-shrinkage": "97"}).context["form"]
    assert form.errors == {"staffing-shrinkage": ["Must be at most 95."]}


def test_shifts_that_somebody_else_changed_are_replaced_only_when_sent_again(signed_in, workspace, monkeypatch):
    monkeypatch.setattr(runs, "_SECONDS_WAITED", 0)
    page = f"{create_queue(workspace, sample_queue()).get_absolute_url()}roster/"
    mine = fields_of(signed_in.get(page))
    signed_in.post(page, mine | {"shifts-0-name": "Theirs"})
    held = signed_in.post(page, mine | {"shifts-0-name": "Mine"})
    assert (b"Somebody else" in held.content, Queue.objects.get().document["shifts"][0]["name"]) == (True, "Theirs")
    signed_in.post(page, fields_of(held))
    assert Queue.objects.get().document["shifts"][0]["name"] == "Mine"
