import pytest
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from dss.accounts import services as accounts
from dss.accounts.services.users import new_user
from dss.jobs.pool import pool
from dss.memory import collect_seldom

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
collect_seldom()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")
        if "workers" in item.fixturenames:
            item.add_marker("pool")
        # Tests that share a server stay in one process when the suite runs on several.
        for shared in {"owner", "shared_cluster"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(shared))


@pytest.fixture
def user(db):
    return accounts.user_named("planner")


@pytest.fixture
def workspace(user):
    return accounts.workspace_of(user)


@pytest.fixture
def signed_in(client, user):
    client.force_login(user)
    return client


@pytest.fixture
def api(user, workspace):
    client = APIClient(headers={"Authorization": f"Bearer {accounts.create_token(user, workspace, 'tests')}"})
    client.default_format = "json"
    return client


@pytest.fixture
def workers(transactional_db):
    """The real local pool. Without this fixture nothing commits, so jobs stay queued until a test runs their parts."""
    pool.start()
    yield pool
    pool.stop()


@pytest.fixture
def member(workspace):
    """Makes a client with a session and a token, of a new user who has a role in the workspace."""

    def make(role, read_only=False):
        account = new_user(role)
        workspace.memberships.create(user=account, role=role)
        client = APIClient(
            headers={"Authorization": f"Bearer {accounts.create_token(account, workspace, 't', read_only)}"}
        )
        client.force_login(account)
        client.user = account
        return client

    return make


@pytest.fixture
def committing(transactional_db, monkeypatch):
    """Writes are committed, and yet jobs stay queued until a test runs their parts."""
    monkeypatch.setattr(pool, "wake", lambda workers: None)
