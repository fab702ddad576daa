"""Celery workers on Redis and PostgreSQL, in good times and bad.

The deadlines here are promises about timeouts, not measures of speed.
"""

import signal
import time
from contextlib import suppress

import psutil
import pytest
from celery import Celery

from tests.cluster import work
from tests.processes import Worker
from tests.waiting import eventually


def process_at_work(worker):
    """Of its children, the one that uses a core."""

    def busy():
        with suppress(psutil.NoSuchProcess):
            return next((child for child in worker.family[1:] if child.cpu_percent(0.1) > 15), None)

    return eventually(busy)


def test_blocks_go_to_workers_that_share_no_disk_and_the_result_is_the_librarys(cluster):
    workers, ran = cluster.staff(2), set()
    for task in (work.gaussian(), work.electre()):
        job = cluster.start(*task.request)
        assert cluster.finished(job)["result"] == task.result
        assert len(cluster.attempts(job)) == cluster.get(f"jobs/{job}/parts/")["parts"] > 2
        ran |= {attempt["worker"] for attempt in cluster.attempts(job)}
    assert ran == {worker.name for worker in workers}


def test_a_killed_workers_part_is_taken_up_within_30_seconds(cluster):
    task, _ = work.search(), cluster.staff(2)
    [victim] = cluster.under_way(job := cluster.start(*task.request))
    victim.kill()
    eventually(lambda: len(cluster.attempts(job)) == 2, seconds=30)
    assert cluster.finished(job)["result"] == task.result
    lost, done = cluster.attempts(job)
    assert (lost["outcome"], done["outcome"]) == ("lost", "done")
    assert lost["cause"] == f"its worker, {victim.name}, went silent"


def test_a_frozen_worker_that_wakes_does_not_make_its_part_count_twice(cluster):
    task, _ = work.search(), cluster.staff(2)
    [sleeper] = cluster.under_way(job := cluster.start(*task.request))
    for process in (family := sleeper.family):
        process.suspend()
    try:
        eventually(lambda: len(cluster.attempts(job)) == 2, seconds=30)
    finally:
        for process in reversed(family):  # its part first, so that it gets to speak
            process.resume()
    assert cluster.finished(job)["result"] == task.result
    cluster.staff(2)  # so it has come back
    assert [attempt["outcome"] for attempt in cluster.attempts(job)] == ["lost", "done"]
    assert cluster.get(f"plans/?job={job}")["count"] == 1


def test_messages_delivered_again_and_again_change_nothing(cluster, redis):
    task, _ = work.gaussian(), cluster.staff(2)
    job = cluster.start(*task.request)
    with Celery(broker=redis.url, set_as_current=False) as sender:
        for _ in range(40):
            sender.send_task("makeready.take_parts", queue="makeready")
            time.sleep(0.02)
    assert cluster.finished(job)["result"] == task.result
    eventually(lambda: redis.client.llen("makeready") == 0)
    parts = sorted(attempt["part"] for attempt in cluster.attempts(job))
    assert parts == list(range(1, cluster.get(f"jobs/{job}/parts/")["parts"] + 1))


def test_work_goes_on_through_a_restart_of_redis_and_of_the_web_server(cluster, redis):
    task, _ = work.gaussian(), cluster.staff(2)
    cluster.under_way(job := cluster.start(*task.request))
    redis.kill()
    cluster.server.kill()
    redis.start()
    cluster.server.launch().wait_until_ready()
    assert cluster.finished(job)["result"] == task.result
    assert cluster.finished(cluster.start(*work.quick().request))["result"] == work.quick().result


@pytest.mark.parametrize("fault", ["down", "frozen"])
def test_without_redis_a_job_is_accepted_at_once_waits_visibly_and_runs_on_its_return(cluster, redis, fault):
    task, _ = work.quick(), cluster.staff(2)
    study = cluster.post("studies/", task.request[1])["id"]
    cluster.post(f"studies/{study}/ranking/", {})  # which has the server load its kernels
    redis.kill() if fault == "down" else redis.process.send_signal(signal.SIGSTOP)
    try:
        began = time.monotonic()
        job = cluster.post(f"studies/{study}/runs/", {})["id"]
        assert time.monotonic() - began < 2
        assert "Redis does not answer" in eventually(lambda: cluster.get(f"jobs/{job}/")["waiting"], seconds=20)
        time.sleep(2)
        assert cluster.get(f"jobs/{job}/")["state"] == "queued"
    finally:
        redis.kill()
        redis.start()
    assert cluster.finished(job)["result"] == task.result
    eventually(lambda: cluster.get("workers/")["troubles"] == [], seconds=20)


def test_a_job_outlasts_a_crash_of_the_database(cluster, postgresql):
    task, _ = work.gaussian(), cluster.staff(2)
    cluster.under_way(job := cluster.start(*task.request))
    postgresql.crash()
    assert cluster.server.call("GET", "/healthz")[0] == 503
    time.sleep(1)
    postgresql.start()
    assert cluster.finished(job)["result"] == task.result


def test_a_long_search_starves_neither_sliders_nor_another_workspace_and_cancel_frees_the_cores(cluster):
    workers, task = cluster.staff(2), work.quick()
    hog = cluster.start(*work.endless())
    eventually(lambda: len(cluster.under_way(hog)) == 2)
    searching = [process_at_work(worker) for worker in workers]
    other = cluster.server.run("token", "other")
    assert cluster.finished(cluster.start(*task.request, token=other), other)["result"] == task.result
    assert cluster.post(f"studies/{cluster.post('studies/', task.request[1])['id']}/ranking/", {}) == task.result
    assert len(cluster.attempts(hog, "running")) == 2
    cluster.post(f"jobs/{hog}/cancel/")
    time.sleep(2)
    assert all(not process.is_running() or process.cpu_percent(0.3) < 10 for process in searching)


def test_a_part_that_keeps_dying_fails_its_job_with_the_cause_and_can_be_retried(cluster):
    task, [worker] = work.search(), cluster.staff(1)
    job = cluster.start(*task.request)
    for deaths in (1, 2, 3):
        cluster.under_way(job)
        process_at_work(worker).kill()
        eventually(lambda deaths=deaths: len(cluster.attempts(job, "lost")) == deaths)
    assert "kept dying. The last of 3 times, its process was killed (SIGKILL)" in cluster.finished(job)["error"]
    cluster.post(f"jobs/{job}/retry/")
    assert cluster.finished(job)["result"] == task.result


def test_with_no_worker_a_job_says_so_and_outlasts_the_loss_of_its_message(cluster, redis):
    task, [worker] = work.search(), cluster.staff(1)
    cluster.under_way(job := cluster.start(*task.request))
    assert worker.stop() == 0
    assert [attempt["outcome"] for attempt in cluster.attempts(job)] == ["returned"]
    second = cluster.start(*work.quick().request)
    assert "No worker is running" in cluster.get(f"jobs/{second}/")["waiting"]
    eventually(lambda: redis.client.llen("makeready"))
    redis.kill()
    redis.start()
    cluster.staff(1)
    assert [cluster.finished(one)["result"] for one in (job, second)] == [task.result, work.quick().result]


def test_a_worker_that_cannot_reach_redis_is_not_taken_for_a_healthy_one(cluster, redis):
    cluster.staff(0)
    unknown_user = redis.url.replace("//", "//nobody:hunter@")
    with Worker(cluster.folder / "deaf", **cluster.environment | {"REDIS_URL": unknown_user}) as deaf:
        eventually(lambda: "any worker" in "".join(cluster.get("workers/")["troubles"]), seconds=20)
        assert "No worker on this host" in deaf.run("worker", "--check", check=False)
        assert ("Jobs wait for Redis" in deaf.printed, "hunter" in deaf.printed) == (True, False)
        assert deaf.stop() == 0
