"""The optimiser and the one-machine searches as jobs, on real workers."""

from django.core.files.uploadedfile import SimpleUploadedFile

from dss.jobs.models import Job
from tests.planning.engine.test_one_machine import EXAMPLE, solved
from tests.planning.engine.test_optimiser import optimised
from tests.planning.shops import busy_shop
from tests.waiting import eventually


def start(api, collection, document, options):
    url = f"/api/v1/{collection}/{api.post(f'/api/v1/{collection}/', document).json()['id']}/"
    assert api.get(f"{url}document/").json() == document
    return url, f"/api/v1/jobs/{api.post(f'{url}runs/', options).json()['id']}/"


def once(api, job_url, condition=lambda job: job["finished"]):
    return eventually(lambda: condition(job := api.get(job_url).json()) and job, seconds=180)


def test_restarts_are_parts_and_give_what_the_library_gives(api, workers):
    options = {"iterations": 1500, "seed": 3, "restarts": 3}
    shop_url, job_url = start(api, "shops", busy_shop(), options)
    assert once(api, job_url)["result"] == optimised(busy_shop(), **options).as_json()
    assert Job.objects.get().parts.count() == 3
    [plan] = api.get("/api/v1/plans/").json()["results"]
    again = api.post(f"{shop_url}runs/", {"from_plan": plan["id"], "move_penalty": 1000, "iterations": 200}).json()
    assert once(api, f"/api/v1/jobs/{again['id']}/")["result"]["search"]["moved_operations"] == 0
    assert api.post(f"{shop_url}runs/", {"from_plan": plan["id"] + 99}).status_code == 400


def test_the_cost_falls_live_and_stop_keeps_the_best(api, workers):
    _, job_url = start(api, "shops", busy_shop(), {"time_limit": 3600})
    seen = once(api, job_url, lambda job: len(job["curve"]) > 2)
    assert (seen["state"], seen["curve"][-1][1] < seen["curve"][0][1]) == ("running", True)
    assert api.post(f"{job_url}stop/").status_code == 200
    job = once(api, job_url)
    assert (job["state"], job["result"]["cost"] <= seen["curve"][-1][1] + 1e-6) == ("done", True)


def test_a_job_list_is_sequenced_and_compared(api, workers):
    url, job_url = start(api, "sequences", EXAMPLE, {"iterations": 50})
    assert once(api, job_url)["result"] == solved(EXAMPLE, iterations=50).as_json()
    compared = api.post(f"{url}runs/", {"compare": ["descent", "tabu"], "runs": 3}).json()
    rows = once(api, f"/api/v1/jobs/{compared['id']}/")["result"]["comparison"]
    assert [(row["method"], len(row["costs"])) for row in rows] == [("descent", 3), ("tabu", 3)]


def test_job_lists_are_generated_and_imported(api):
    assert api.post("/api/v1/sequences/generate/", {"jobs": 8}).json()["size"] == 8
    fields = {"file": SimpleUploadedFile("wt.txt", b"1 2 3 4 5 6"), "jobs": 2}
    assert api.post("/api/v1/sequences/import/", fields, format="multipart").json()["size"] == 2
    assert api.post("/api/v1/sequences/", {"jobs": [{"name": "A", "duration": 1}]}).json()["errors"][0]["path"] == [
        "jobs",
        0,
        "due",
    ]
