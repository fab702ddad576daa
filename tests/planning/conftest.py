import pytest

from planning.documents import PlanOptions, parse_shop
from planning.services.plans import start_plan
from planning.services.shops import create_shop
from tests.jobs.inline import run_here
from tests.planning.shops import full_shop


@pytest.fixture
def stored_shop(workspace):
    return create_shop(workspace, parse_shop(full_shop()))


@pytest.fixture
def stored_plan(stored_shop, user):
    job = start_plan(stored_shop, user, PlanOptions(method="forward"))
    run_here(job)
    return stored_shop.plans.get()
