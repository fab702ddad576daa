"""On real worker processes."""

import os

import pytest

from dss.jobs import services
from dss.jobs.models import Job
from dss.jobs.running import run_part
from tests.processes import eventually


@pytest.fixture
def submit(workspace, user):
    return lambda *parts: services.submit(workspace, user, "trial", "Trial", {"parts": list(parts)})


def once(job, condition=lambda job: job.is_finished):
    return eventually(lambda: condition(found := Job.objects.get(pk=job.pk)) and found)


def test_parts_run_in_other_processes_and_merge_in_order(workers, submit):
    job = once(submit(*({"divisor": n} for n in range(1, 6))))
    assert (job.state, job.progress, job.result["value"]) == ("done", 1, [60, 30, 20, 15, 12])
    assert os.getpid() not in job.result["process"]
    assert (job.payload, [part.output for part in job.parts.all()]) == (None, [None] * 5)


def test_progress_shows_and_cancelling_frees_the_workers(workers, submit, api, tmp_path):
    job = submit(*[{"until": str(tmp_path / "never")}] * 8)
    assert once(job, lambda job: job.progress > 0).state == "running"
    assert api.post(f"/api/v1/jobs/{job.pk}/cancel/").json()["state"] == "cancelled"
    assert once(submit({})).state == "done"
    assert (once(job).state, once(job).result) == ("cancelled", None)


def test_a_part_whose_worker_dies_is_run_again_but_not_for_ever(workers, submit, tmp_path):
    assert once(submit({"die": str(tmp_path / "died"), "once": True})).state == "done"
    doomed = once(submit({"die": str(tmp_path / "always")}))
    assert (doomed.state, "kept dying" in doomed.error, doomed.parts.get().attempts) == ("failed", True, 3)


def test_a_new_pool_takes_up_what_the_last_one_left(workers, submit, tmp_path):
    job = once(submit({"until": str(tmp_path / "go")}), lambda job: job.progress > 0)
    workers.stop()
    (tmp_path / "go").touch()
    workers.start()
    assert once(job).state == "done"


@pytest.mark.parametrize(("part", "error"), [({"refuse": "no good"}, "here: no good"), ({"divisor": 0}, "by zero")])
def test_a_failing_part_fails_its_job_with_the_cause(submit, signed_in, part, error):
    job = submit(part, {})
    for row in job.parts.order_by("pk"):
        run_part(row.pk)
    assert (once(job).state, once(job).result) == ("failed", None)
    assert error in signed_in.get(job.get_absolute_url()).text


def test_a_finished_job_is_neither_run_again_nor_cancelled(submit):
    job = submit({})
    for _ in range(2):
        run_part(job.parts.get().pk)
    services.cancel(job)
    assert (job.state, job.parts.get().attempts) == ("done", 1)
