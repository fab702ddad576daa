"""Tours over REST, and their editor."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from dss.jobs.models import Job
from dss.jobs.services import wait_for
from tests.planning.api.test_desk import finished
from tests.tours.plain import cost_of, document, held_karp, random_costs
from tests.waiting import eventually
from tours.documents import parse_tour
from tours.models import Tour
from tours.services.tours import create_tour

ROOT = "/api/v1/tours/"
COSTS = random_costs(5, 7, "whole", 0.1)


def stored(api, costs):
    return f"{ROOT}{api.post(ROOT, document(costs)).json()['id']}/"


def test_a_document_comes_back_and_is_not_overwritten_unseen(api):
    read = api.get(url := f"{stored(api, COSTS)}document/")
    assert read.json() == document(COSTS)
    assert [api.put(url, document([[0]]), headers={"If-Match": read["ETag"]}).status_code for _ in "12"] == [200, 412]


def test_each_formulation_is_a_part_and_can_be_exported(api):
    url = stored(api, COSTS)
    job = finished(api, api.post(f"{url}runs/", {"objective": "waiting", "bounds": True}))
    assert (job["result"]["cost"], job["so_far"]) == (held_karp(COSTS, objective="waiting"), None)
    labels = [attempt["label"] for attempt in api.get(f"/api/v1/jobs/{job['id']}/parts/").json()["attempts"]]
    assert labels == ["Search and proof", *(model["name"] for model in job["result"]["formulations"])]
    assert len(api.get(f"{url}export/", {"file": "stops.csv"}).content.splitlines()) == 9
    assert b"ENDATA" in api.post(f"{url}formulation/?file=model.mps", {"formulations": ["PQ"]}).content


def test_a_running_job_shows_its_tour_and_bound_and_can_be_stopped(api, workers):
    costs = random_costs(1, 120, "plane")
    started = api.post(f"{stored(api, costs)}runs/", {"objective": "waiting", "time_limit": 600})
    url = f"/api/v1/jobs/{started.json()['id']}/"
    so_far = eventually(lambda: api.get(url).json()["so_far"])
    assert (
        so_far["lower_bound"]
        < so_far["cost"]
        == pytest.approx(cost_of(costs, [f"s{stop}" for stop in so_far["order"]], objective="waiting"))
    )
    api.post(f"{url}stop/")
    wait_for(Job.objects.get(), 120)
    result = api.get(url).json()["result"]
    assert (
        result["optimal"],
        result["cost"] <= so_far["cost"],
        Job.objects.get().parts.exclude(sketch=None).count(),
    ) == (False, True, 0)


def test_stops_that_cannot_be_joined_start_no_job(api):
    file = SimpleUploadedFile("a.csv", b",A,B,C\nA,,1,x\nB,1,,x\nC,1,1,")
    url = f"{ROOT}{api.post(f'{ROOT}import/', {'file': file}, format='multipart').json()['id']}/"
    answer = api.post(f"{url}runs/")
    assert (answer.status_code, 'leads to "C"' in answer.json()["detail"], Job.objects.count()) == (400, True, 0)


def test_the_editor_keeps_what_it_does_not_show_and_warns_of_anothers_change(signed_in, workspace):
    given = {"name": "Geo", "stops": ["1", "2"], "points": [[16.47, 96.125], [20.09, 92.54]], "distance": "GEO"}
    page = f"{create_tour(workspace, parse_tour(given)).get_absolute_url()}edit/"
    typed = signed_in.get(page).context["form"].initial
    signed_in.post(page, typed | {"name": "Theirs"})
    assert (Tour.objects.get().document, Tour.objects.get().costs_version) == (given | {"name": "Theirs"}, 1)
    held = signed_in.post(page, typed | {"name": "Mine"})
    assert (b"Somebody else" in held.content, Tour.objects.get().name) == (True, "Theirs")
    signed_in.post(page, typed | {"name": "Mine", "version": held.context["form"]["version"].value()})
    assert Tour.objects.get().name == "Mine"


@pytest.mark.parametrize("sent", [{"forbidden": "s0\ts1"}, {"file": SimpleUploadedFile("no.csv", b"From,To\ns0,s1")}])
def test_forbidden_steps_are_added_to_the_stops_that_are_there(signed_in, workspace, sent):
    page = f"{create_tour(workspace, parse_tour(document([[0, 1], [2, 0]]) | {'name': 'Two'})).get_absolute_url()}edit/"
    following = signed_in.post(page, signed_in.get(page).context["form"].initial | sent).url
    if "file" in sent:
        signed_in.post(following, {"confirm": ""})
    expected = document([[0, 1], [2, 0]]) | {"name": "Two", "forbidden": [{"from": "s0", "to": "s1"}]}
    assert (Tour.objects.get().document, Tour.objects.get().costs_version) == (expected, 2)
