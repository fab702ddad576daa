"""The local pool, on real processes."""

import os

import psutil

from dss.jobs.models import Attempt, Job, Worker
from tests.waiting import eventually


def once(job, condition=lambda job: job.is_finished):
    return eventually(lambda: condition(found := Job.objects.get(pk=job.pk)) and found)


def attempts(job, field="outcome"):
    return list(Attempt.objects.filter(part__job=job).order_by("pk").values_list(field, flat=True))


def test_parts_run_in_other_processes_and_merge_in_order(workers, submit):
    job = once(submit(*({"divisor": n} for n in range(1, 6))))
    assert (job.state, job.progress, job.result["value"]) == ("done", 1, [60, 30, 20, 15, 12])
    assert os.getpid() not in job.result["process"]
    assert (job.payload, [part.output for part in job.parts.all()]) == (None, [None] * 5)


def test_progress_shows_and_cancelling_frees_the_workers(workers, submit, api, tmp_path):
    job = submit(*[{"until": str(tmp_path / "never")}] * 8)
    assert once(job, lambda job: job.progress > 0).state == "running"
    assert api.post(f"/api/v1/jobs/{job.pk}/cancel/").json()["state"] == "cancelled"
    assert once(submit({"seconds": 60})).state == "done"
    assert (once(job).state, once(job).result) == ("cancelled", None)


def test_a_cancelled_part_that_never_reports_is_killed(workers, submit, api, tmp_path):
    job = submit({"deaf": str(note := tmp_path / "pid")})
    busy = int(eventually(lambda: note.exists() and note.read_text()))
    assert psutil.Process(busy).nice() > psutil.Process().nice()  # so the web server comes first
    api.post(f"/api/v1/jobs/{job.pk}/cancel/")
    eventually(lambda: not psutil.pid_exists(busy), seconds=2)
    assert once(submit({})).state == "done"


def test_a_part_whose_process_dies_is_run_again_but_not_for_ever(workers, submit, tmp_path):
    survivor = once(submit({"die": str(tmp_path / "died"), "once": True}))
    assert (survivor.state, attempts(survivor)) == ("done", ["lost", "done"])
    doomed = once(submit({"die": str(tmp_path / "always")}))
    assert (doomed.state, attempts(doomed)) == ("failed", ["lost"] * 3)
    assert '"Step 1" kept dying. The last of 3 times, its process ended with status 1.' in doomed.error


def test_a_pool_that_stops_gives_its_parts_back(workers, submit, tmp_path):
    job = once(submit({"until": str(tmp_path / "go")}), lambda job: job.progress > 0)
    workers.stop()
    assert (attempts(job), Worker.objects.count()) == (["returned"], 0)
    (tmp_path / "go").touch()
    workers.start()
    assert once(job).state == "done"


def test_long_jobs_that_hold_every_lane_starve_nobody(workers, submit, tmp_path):
    endless = {"until": str(tmp_path / "never"), "seconds": 3600}
    hog = once(submit(*[endless] * 9), lambda job: job.standing.running == workers.size)
    own_next = submit(endless)
    guest = once(submit(endless, endless, by="second"), lambda job: job.progress > 0)
    for short in (submit({}, {}, by="third"), submit({})):
        assert once(short).state == "done"
    assert [len(attempts(job)) for job in (hog, own_next, guest)] == [workers.size, 0, 1]
