"""SQLite, with the local pool and with Celery."""

import psutil

from tests.cluster import work
from tests.cluster.cluster import Cluster
from tests.processes import Worker
from tests.waiting import eventually


def test_the_local_pools_server_is_killed_and_started_again(tmp_path):
    task = work.gaussian()
    with Cluster(tmp_path) as cluster:
        cluster.under_way(job := cluster.start(*task.request))
        children = cluster.server.family[1:]
        cluster.server.process.kill()
        eventually(lambda: all(not child.is_running() or child.status() == psutil.STATUS_ZOMBIE for child in children))
        cluster.server.launch().wait_until_ready()
        assert cluster.finished(job)["result"] == task.result
        assert len(cluster.attempts(job, "done")) == cluster.get(f"jobs/{job}/parts/")["parts"]


def test_a_worker_with_two_lanes_shares_the_servers_sqlite_file(tmp_path, redis):
    task, cluster = work.gaussian(), Cluster(tmp_path, redis.url)
    worker = Worker(tmp_path / "web", "--concurrency", "2", **cluster.environment).launch()  # both will migrate
    cluster.callback(worker.stop)
    with cluster:
        job = cluster.start(*task.request)
        assert cluster.finished(job)["result"] == task.result
        places = {(attempt["worker"], attempt["lane"]) for attempt in cluster.attempts(job)}
        assert places >= {(worker.name, "1"), (worker.name, "2")}
