"""Nothing counts twice, in whatever order workers speak."""

import random
from datetime import timedelta

import pytest
from django.db.models import F

from dss.jobs import ledger, services, sweeping
from dss.jobs.models import Attempt, Job, Part, Worker
from dss.jobs.running import run_attempt
from dss.jobs.turns import Turns, waiting_jobs
from tests.jobs.inline import run_here


def fresh(job):
    return Job.objects.get(pk=job.pk)


def age(rows, field, **span):
    rows.update(**{field: F(field) - timedelta(**span)})


@pytest.mark.parametrize("seed", range(10))
def test_repeated_late_and_lost_attempts_leave_the_right_result_stored_once(submit, seed, monkeypatch):
    monkeypatch.setattr(ledger, "MOST_LOSSES", 1000)
    chance, job, handed_out = random.Random(seed), submit(*({"divisor": n} for n in range(1, 7))), []
    while not fresh(job).is_finished:
        handed_out += filter(None, [ledger.claim(job.pk, "anybody")])
        attempt = chance.choice(handed_out[-8:])
        was_running = Attempt.objects.get(pk=attempt.pk).outcome == "running"
        if chance.random() < 0.4:
            ledger.release(attempt, "it was unlucky")
        else:
            run_attempt(attempt.pk)
        if not was_running:  # a worker that wakes too late
            assert not ledger.hand_in(attempt, {"value": -1, "process": 0}, 1, is_final=False)
            ledger.finish(attempt, job, {"value": "wrong"})
            ledger.fail(attempt, "too late")
        if not Part.objects.filter(state="queued").exists():
            handed_out += Attempt.objects.filter(outcome="running")
    assert (fresh(job).result["value"], fresh(job).title) == ([60, 30, 20, 15, 12, 10], "Trial!")
    assert Attempt.objects.filter(outcome="done").count() == 6


def test_a_merge_that_is_lost_is_done_again(submit):
    job = submit({}, {"divisor": 2})
    run_attempt(ledger.claim(job.pk, "first").pk)
    last = ledger.claim(job.pk, "first")
    assert ledger.hand_in(last, {"value": 30, "process": 0}, 1, is_final=False)
    assert fresh(job).standing.is_merging
    ledger.release(last, "it died")
    run_here(job)
    assert fresh(job).result["value"] == [60, 30]


@pytest.mark.parametrize(("part", "error"), [({"refuse": "no good"}, "here: no good"), ({"divisor": 0}, "by zero")])
def test_a_failing_part_fails_its_job_with_the_cause(submit, signed_in, part, error):
    run_here(job := submit({}, part, {}))
    assert (fresh(job).state, fresh(job).result) == ("failed", None)
    assert list(job.parts.order_by("pk").values_list("state", "output")) == [
        ("done", None),
        ("failed", None),
        ("cancelled", None),
    ]
    assert error in signed_in.get(job.get_absolute_url()).text
    assert error in signed_in.get("/jobs/").text


def test_a_finished_job_is_not_cancelled(submit):
    run_here(job := submit({}))
    services.cancel(job)
    assert job.state == "done"


def test_workspaces_take_turns_and_each_begins_with_its_shortest_job(submit):
    long, short, first_equal, second_equal = submit({}, {}, {}), submit({"seconds": 0.1}), submit({}), submit({})
    other = submit({}, {}, {}, by="other")
    turns, order = Turns("only"), []
    while attempt := turns.take(waiting_jobs()):
        order.append(attempt.part.job_id)
        run_attempt(attempt.pk)
    expected = [short, other, first_equal, other, second_equal, other, long, long, long]
    assert order == [job.pk for job in expected]


def test_a_workspace_with_nothing_running_goes_before_a_busy_one(submit):
    busy, idle = submit({}, {}, {}), submit({"seconds": 99}, by="other")
    assert [Turns(name).take(waiting_jobs()).part.job_id for name in "abc"] == [busy.pk, idle.pk, busy.pk]


def test_a_silent_attempt_is_given_time_to_speak_and_then_queued_again(submit, monkeypatch):
    job, sweeper = submit({}, {}), sweeping.Sweeper()
    silent, revived = (ledger.claim(job.pk, name) for name in ("silent", "revived"))
    Worker.objects.create(name="silent", concurrency=1)
    for rows in (Attempt.objects, Worker.objects):
        age(rows, "seen", seconds=60)
    sweeper.sweep()
    assert (fresh(job).standing.running, Worker.objects.count()) == (2, 0)
    age(Attempt.objects.filter(pk=revived.pk), "seen", seconds=-60)
    monkeypatch.setattr(sweeping, "_SECONDS_OF_DOUBT", 0)
    sweeper.sweep()
    assert list(Attempt.objects.filter(outcome="lost").values_list("pk", flat=True)) == [silent.pk]
    assert job.parts.get(state="queued").pk == silent.part_id


def test_outputs_with_a_key_are_reused_until_they_are_cleared(submit):
    parts = [{"divisor": n, "key": f"key {n}"} for n in (1, 2, 3)]
    run_here(first := submit(*parts))
    run_here(second := submit(*parts[:2], {"divisor": 4, "key": "other"}, after=first))
    assert (fresh(second).result["value"], fresh(second).standing.reused) == ([60, 30, 15], 2)
    run_here(same := submit(*parts, after=first))
    assert fresh(same).result["value"] == [60, 30, 20]
    age(Job.objects.filter(pk=first.pk), "finished", minutes=61)
    sweeping.clear_old_data()
    assert [job.parts.filter(output__isnull=False).count() for job in (first, second)] == [0, 3]
    assert submit(*parts, after=first).standing.reused == 0


def test_old_jobs_lose_their_parts_and_input_but_keep_result_and_curve(submit, api):
    done, failed, recent, waiting = submit({}, {}), submit({"refuse": "no"}), submit({"refuse": "no"}), submit({})
    for job in (done, failed, recent):
        run_here(job)
    Part.objects.filter(pk=done.parts.first().pk).update(curve=[[0.5, 7.0]])
    age(Job.objects.exclude(pk=recent.pk), "finished", days=8)
    age(Job.objects.all(), "created", days=8)
    sweeping.clear_old_data()
    assert [job.parts.count() for job in (done, failed, recent, waiting)] == [1, 0, 1, 1]
    assert [fresh(job).payload is None for job in (failed, recent, waiting)] == [True, False, False]
    assert (fresh(done).result["value"], fresh(done).curve, Attempt.objects.count()) == ([60, 60], [[0.5, 7]], 1)
    assert "too old to retry" in api.post(f"/api/v1/jobs/{failed.pk}/retry/").json()["detail"]
