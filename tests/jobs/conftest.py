import pytest

from dss.accounts import services as accounts
from dss.jobs import services


@pytest.fixture
def submit(workspace, user):
    """A trial job of these parts, in the user's workspace or that of somebody else."""

    def submit(*parts, by=None, after=None):
        owner = accounts.user_named(by) if by else user
        return services.submit(accounts.workspace_of(owner), owner, "trial", "Trial", {"parts": list(parts)}, after)

    return submit
