"""What the pages and REST say of jobs."""

from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from dss.jobs import ledger
from dss.jobs.models import Attempt, Job, Part
from tests.jobs.inline import run_here


def test_a_cancelled_job_is_retried_under_its_id_and_a_done_one_is_not(submit, api, signed_in):
    job = submit({}, {"divisor": 2})
    url, straggler = f"/api/v1/jobs/{job.pk}/", ledger.claim(job.pk, "slow")
    api.post(f"{url}cancel/")
    assert "Retry" in signed_in.get("/jobs/").text
    for _ in range(2):  # a double click
        retried = api.post(f"{url}retry/")
        assert (retried.status_code, retried.json()["state"], retried.json()["finished"]) == (202, "queued", None)
    assert not ledger.hand_in(straggler, {"value": -1, "process": 0}, 1, is_final=False)
    run_here(job)
    assert api.get(url).json()["result"]["value"] == [60, 30]
    assert "only a failed or cancelled one" in api.post(f"{url}retry/").json()["detail"]
    assert "only a failed or cancelled one" in signed_in.post(f"/jobs/{job.pk}/retry/", follow=True).text


def test_progress_is_weighed_and_time_left_follows_the_pace(submit, api, signed_in):
    job = submit({"seconds": 1}, {"seconds": 3}, {"seconds": 4}, {"seconds": 4})
    assert api.get(f"/api/v1/jobs/{job.pk}/").json()["seconds_left"] is None
    ledger.hand_in(ledger.claim(job.pk, "a"), {}, 10, is_final=False)
    Part.objects.filter(pk=ledger.claim(job.pk, "a").part_id).update(progress=2 / 3, seconds=20)
    ledger.claim(job.pk, "b")
    [listed] = api.get("/api/v1/jobs/").json()["results"]
    assert (listed["progress"], listed["seconds_left"]) == (pytest.approx(3 / 12), 45)  # 9 at 10 s each, on two
    assert "45 s left" in signed_in.get("/jobs/").text


def test_the_timeline_names_workers_and_counts_only_useful_work_in_the_speed_up(submit, api, signed_in):
    job = submit({}, {})
    ledger.release(ledger.claim(job.pk, "<b>"), "it went silent")
    run_here(job)
    zero = Job.objects.get().started
    for attempt, (start, end) in zip(Attempt.objects.order_by("pk"), [(0, 1), (0, 4), (1, 5)], strict=True):
        times = {"started": zero + timedelta(seconds=start), "ended": zero + timedelta(seconds=end)}
        Attempt.objects.filter(pk=attempt.pk).update(processor_seconds=end - start, **times)
    timeline = api.get(f"/api/v1/jobs/{job.pk}/parts/").json()
    assert (timeline["parts"], timeline["processor_seconds"], timeline["speed_up"]) == (2, 8, 1.6)
    assert [(a["part"], a["worker"], a["outcome"], a["start"], a["end"]) for a in timeline["attempts"]] == [
        (1, "<b>", "lost", 0, 1),
        (1, "tests", "done", 0, 4),
        (2, "tests", "done", 1, 5),
    ]
    page = signed_in.get(job.get_absolute_url()).text
    assert ("1.60×" in page, "it went silent" in page, "<b>" in page) == (True, True, False)


def test_lists_ask_no_more_for_more_jobs(submit, api, signed_in, django_assert_max_num_queries):
    for _ in range(20):
        ledger.claim(submit({}).pk, "a")
    for client, url in ((api, "/api/v1/jobs/"), (signed_in, "/jobs/")):
        with django_assert_max_num_queries(10):
            assert client.get(url).status_code == 200


def test_a_job_that_was_running_before_attempts_were_recorded_is_finished(transactional_db, workspace, api):
    call_command("migrate", "jobs", "0002", verbosity=0)
    old = MigrationLoader(connection).project_state(("jobs", "0002_part_arrays")).apps.get_model
    job = old("jobs.Job").objects.create(workspace_id=workspace.pk, kind="trial", state="running", payload={})
    old("jobs.Part").objects.create(job=job, payload={}, state="done", output={"value": 7, "process": 0})
    old("jobs.Part").objects.create(job=job, payload={}, state="running", attempts=1)
    call_command("migrate", verbosity=0)
    run_here(job)
    assert api.get(f"/api/v1/jobs/{job.pk}/").json()["result"]["value"] == [7, 60]
