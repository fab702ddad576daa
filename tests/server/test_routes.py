"""Walks every route, so that a new one cannot be left open by mistake."""

import re

import pytest
from django.core.management import call_command
from django.test import Client
from django.urls import URLResolver, get_resolver

from dss.accounts import services as accounts
from dss.tables import File
from fitting.documents import FitOptions
from fitting.sample import sample_fit
from fitting.services import runs as fit_runs
from fitting.services.fits import create_fit
from mcda.documents import RankOptions
from mcda.sample import sample_study
from mcda.services.runs import start_run
from mcda.services.studies import create_study
from planning.documents import SequenceOptions
from planning.engine import generate_job_list
from planning.services import job_lists
from planning.services.imports import keep_upload
from planning.services.shops import entries_of, load_document
from queueing.documents import QueueOptions
from queueing.sample import sample_queue
from queueing.services import runs as queue_runs
from queueing.services.queues import create_queue
from tests.jobs.inline import run_here
from tests.planning.conftest import stored_plan, stored_shop  # noqa: F401
from tests.planning.shops import full_shop
from tours.documents import TourOptions
from tours.sample import sample_tour
from tours.services import runs as tour_runs
from tours.services.tours import create_tour

PUBLIC = ("healthz", "setup/", "sign-in/", "sign-out/", "api/schema/", "api/docs/")
METHODS = ("get", "post", "put", "delete")


def routes(patterns=None, prefix=""):
    for pattern in patterns or get_resolver().url_patterns:
        route = prefix + re.sub(r"\(\?P(<\w+>)[^)]*\)", r"\1", str(pattern.pattern)).strip("^$")
        yield from routes(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]


@pytest.fixture
def urls(stored_plan, user, workspace):  # noqa: F811
    """Each private route with the ids of the user's own objects, and whether it holds any."""
    shop = stored_plan.shop
    accounts.create_token(user, workspace, "own")
    job_list = job_lists.save_job_list(workspace, generate_job_list())
    run_here(job_lists.start_run(job_list, user, SequenceOptions(method="descent")))
    ranked = start_run(create_study(workspace, sample_study()), user, RankOptions(group=False))
    run_here(ranked.job)
    staffed = queue_runs.start_run(create_queue(workspace, sample_queue()), user, QueueOptions(method="design"))
    run_here(staffed.job)
    toured = tour_runs.start_run(create_tour(workspace, sample_tour()), user, TourOptions())
    run_here(toured.job)
    fitted = fit_runs.start_run(create_fit(workspace, sample_fit()), user, FitOptions())
    run_here(fitted.job)
    ids = {
        "fits": fitted.fit_id,
        "outcomes": fitted.pk,
        "tours": toured.tour_id,
        "solutions": toured.pk,
        "queues": staffed.queue_id,
        "results": staffed.pk,
        "sequences": job_list.pk,
        "runs": job_list.runs.get().pk,
        "shops": shop.pk,
        "plans": stored_plan.pk,
        "jobs": stored_plan.job_id,
        "tokens": workspace.tokens.first().pk,
        "imports": keep_upload(workspace, shop, [File("a.csv", b"Order,Priority\nA,3")], "UTC").pk,
        "export": "plan.xlsx",
        "studies": ranked.study_id,
        "rankings": ranked.pk,
        "files": "study.xlsx",
        "weights": "ahp",
    } | {section: entries_of(shop, section).first().pk for section in ("calendars", "centres", "products", "orders")}
    filled = [route.replace("<section:section>", "orders") for route in routes() if not route.startswith(PUBLIC)]
    return [("/" + re.sub(r"(\w+)/<[^>]+>", lambda m: f"{m[1]}/{ids[m[1]]}", route), "<" in route) for route in filled]


def client_of(user):
    client = Client(
        headers={"Authorization": f"Bearer {accounts.create_token(user, accounts.workspace_of(user), 't')}"}
    )
    client.force_login(user)
    return client


def test_the_owner_can_get_every_page(urls, user, stored_plan):  # noqa: F811
    client = client_of(user)
    assert len(urls) > 50
    statuses = {url: client.get(url, {"plan": stored_plan.pk}, follow=True).status_code for url, _ in urls}
    assert {url: status for url, status in statuses.items() if status not in (200, 405)} == {}


def test_nobody_gets_in_without_signing_in(urls, client):
    for url, _ in urls:
        for method in METHODS:
            response = getattr(client, method)(url)
            assert response.status_code == 401 if url.startswith("/api/") else response.url.startswith("/sign-in/"), url


def test_an_outsider_finds_nothing_and_changes_nothing(urls, stored_shop):  # noqa: F811
    outsider = client_of(accounts.user_named("outsider"))
    for url, names_an_object in urls:
        if names_an_object:
            statuses = {getattr(outsider, m)(url, content_type="application/json").status_code for m in METHODS}
            assert statuses - {405} == {404}, url
        else:
            assert b"Rua Nova" not in outsider.get(url, follow=True).content, url
    for url in ("/plans/compare/", "/api/v1/plans/comparison/"):
        assert outsider.get(url, {"plan": stored_shop.plans.get().pk}).status_code == 404
    assert outsider.get("/api/v1/plans/").json()["count"] == 0
    assert load_document(stored_shop) == full_shop()


def test_the_schema_is_valid_and_covers_every_api_route(client, tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    documented = {
        re.sub(r"\{\w+}", "*", path)
        for path in client.get("/api/schema/", HTTP_ACCEPT="application/json").json()["paths"]
    }
    assert documented == {"/" + re.sub(r"<\w+>", "*", route) for route in routes() if route.startswith("api/v1/")}
