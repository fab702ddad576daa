import pytest

from tests.cluster.cluster import Cluster
from tests.services import PostgreSQL, Redis


@pytest.fixture(scope="package")
def postgresql():
    with PostgreSQL() as started:
        yield started


@pytest.fixture(scope="package")
def redis():
    with Redis() as started:
        yield started


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory, postgresql, redis):
    with Cluster(tmp_path_factory.mktemp("cluster"), redis.url, postgresql.url) as started:
        yield started


@pytest.fixture
def cluster(shared_cluster):
    yield shared_cluster
    for job in shared_cluster.get("jobs/")["results"]:
        shared_cluster.post(f"jobs/{job['id']}/cancel/")
