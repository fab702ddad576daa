"""Walks every route in every role, so that a new one cannot be left open by mistake."""

import re

import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver

from dss.accounts import services as accounts
from dss.imports.services import keep_upload
from dss.tables import File
from planning.models import Shop
from planning.services.shops import entries_of
from planning.views.imports import ShopImporter
from tests.filling import everything_stored, fill

PUBLIC = ("healthz", "setup/", "join/", "reset/", "sign-in/", "sign-out/", "no-workspace/", "api/schema/", "api/docs/")
WRITING = ("post", "put", "patch", "delete")
# What a viewer may post to: questions, exports, and their own account.
QUESTIONS = re.compile(
    r"/(ask|show|files)/|/(ask|weighed|prepare|rush-quote|suggestion|least-changeover|model\.\w+)/?$"
    r"|/api/v1/(studies/\d+/(?!runs|document|kept)[a-z-]+|queues/\d+/analysis|tours/\d+/formulation|.*time-estimate)/$"
)
OWN = re.compile(r"/(account|tokens|workspaces)/")
OWNERS_ONLY = re.compile(r"/team/\w|/invitations/")
FLOOR = re.compile(r"^/$|/dispatch/$|/report$|^/api/v1/(shops|plans|shops/\d+/progress)/$")
RUNS = {"sequences": "runs", "studies": "rankings", "queues": "results", "tours": "solutions", "fits": "outcomes"}


def routes(patterns=None, prefix=""):
    for pattern in patterns or get_resolver().url_patterns:
        route = prefix + re.sub(r"\(\?P(<\w+>)[^)]*\)", r"\1", str(pattern.pattern)).strip("^$")
        yield from routes(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]


@pytest.fixture
def ids(api, workspace):
    ids, shop = fill(api), Shop.objects.get()
    for collection, name in RUNS.items():
        ids[name] = (
            getattr(workspace, collection.replace("sequences", "job_lists")).get(pk=ids[collection]).runs.get().pk
        )
    return (
        ids
        | {"workspaces": workspace.pk, "members": workspace.memberships.get().pk, "tokens": workspace.tokens.get().pk}
        | {"imports": keep_upload(ShopImporter(workspace, shop.pk), [File("a.csv", b"Order,Priority\nA,3")]).pk}
        | {"export": "plan.xlsx", "files": "study.xlsx", "weights": "ahp"}
        | {name: entries_of(shop, name).first().pk for name in ("calendars", "centres", "products", "orders")}
    )


@pytest.fixture
def urls(ids):
    """Each private route with the ids of the owner's objects, and whether it holds any."""
    filled = [route.replace("<section:section>", "orders") for route in routes() if not route.startswith(PUBLIC)]
    return {"/" + re.sub(r"(\w+)/<[^>]+>", lambda m: f"{m[1]}/{ids[m[1]]}", route): "<" in route for route in filled}


def client_of(user):
    client = Client(
        headers={"Authorization": f"Bearer {accounts.create_token(user, accounts.workspace_of(user), 't')}"}
    )
    client.force_login(user)
    return client


def statuses(client, url, methods):
    return {getattr(client, method)(url, content_type="application/json").status_code for method in methods}


def walk_as_the_owner(user, urls, ids):
    client, queries = client_of(user), {}
    for url in urls:
        with CaptureQueriesContext(connection) as made:
            assert client.get(url, {"plan": ids["plans"]}, follow=True).status_code in (200, 405), url
        queries[url] = len(made)
    return queries


def test_the_owner_gets_every_page_in_no_more_queries_when_there_are_more_rows(api, urls, ids, user, member):
    assert len(urls) > 250
    for _ in range(4):  # as many shops as the home page shows
        api.post("/api/v1/shops/", api.get(f"/api/v1/shops/{ids['shops']}/document/").json())
    before = walk_as_the_owner(user, urls, ids)
    fill(api), member("viewer"), member("editor")
    shop = f"/api/v1/shops/{ids['shops']}/"
    for section in ("calendars", "centres", "products", "orders"):
        for entry in api.get(f"{shop}{section}/").json()["results"]:
            copy = {key: value for key, value in entry.items() if key != "id"} | {"name": f"{entry['name']} again"}
            assert api.post(f"{shop}{section}/", copy).status_code == 201
    api.post(f"/api/v1/plans/{ids['plans']}/copy/")
    after = walk_as_the_owner(user, urls, ids)
    assert {url: (before[url], count) for url, count in after.items() if count > before[url]} == {}


def test_each_route_lets_in_only_those_whom_it_should(urls, ids, client, member):
    outsider, viewer, operator = client_of(accounts.user_named("outsider")), member("viewer"), member("operator")
    editor, reading_token = member("editor"), member("owner", read_only=True)
    stored = everything_stored()
    for url, names_an_object in urls.items():
        is_api, is_own = url.startswith("/api/"), OWN.search(url)
        for method in ("get", *WRITING):
            answer = getattr(client, method)(url)
            assert answer.status_code == 401 if is_api else answer.url.startswith("/sign-in/"), url
        if names_an_object:
            assert statuses(outsider, url, ("get", *WRITING)) - {405} == {404}, url
        else:
            assert b"Rua Nova" not in outsider.get(url, follow=True).content, url
        if OWNERS_ONLY.search(url):
            assert statuses(editor, url, ("get", *WRITING)) | statuses(viewer, url, ["get"]) == {403}, url
        elif not is_own:
            assert viewer.get(url, {"plan": ids["plans"]}, follow=True).status_code in (200, 405), url
        for reader in [viewer] * (not is_own) + [reading_token] * is_api:
            assert (statuses(reader, url, ["post"]) == {403}) != bool(QUESTIONS.search(url)), url
            assert statuses(reader, url, WRITING[1:]) <= {403, 405} or QUESTIONS.search(url), url
        if not is_own:
            assert (statuses(operator, url, ["get"]) == {403}) != bool(FLOOR.search(url)), url
            assert statuses(operator, url, WRITING) <= {403, 405} or url.endswith(
                ("/dispatch/", "/report", "/progress/")
            ), url
    for url in ("/plans/compare/", "/api/v1/plans/comparison/"):
        assert outsider.get(url, {"plan": ids["plans"]}).status_code == 404
    assert [outsider.get(f"/api/v1/{name}/").json()["count"] for name in ("plans", "jobs", "invitations")] == [0] * 3
    assert everything_stored() == stored


def test_the_schema_is_valid_and_covers_every_api_route(client, tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    paths = client.get("/api/schema/", HTTP_ACCEPT="application/json").json()["paths"]
    served = {"/" + re.sub(r"<\w+>", "*", route) for route in routes() if route.startswith("api/v1/")}
    assert {re.sub(r"\{\w+}", "*", path) for path in paths} == served
