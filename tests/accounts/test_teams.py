from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client

from dss.accounts import services
from dss.accounts.models import Invitation, SignInAttempt
from tests.planning.api.test_desk import Remote
from tests.planning.shops import full_shop

PASSWORD = "ink-and-paper"


def signs_in(username, password=PASSWORD, address="127.0.0.1"):
    return Client().post("/sign-in/", {"username": username, "password": password}, REMOTE_ADDR=address).status_code


def invitation(api, role="editor"):
    return api.post("/api/v1/invitations/", {"role": role}).json()["link"]


def test_a_link_lets_one_newcomer_in_with_its_role(api, client):
    link = invitation(api, "viewer")
    assert "taken" in client.post(link, {"username": "Planner", "password": PASSWORD}).text
    landing = client.post(link, {"username": "guest", "password": PASSWORD}, follow=True)
    assert "As a viewer" in landing.text
    assert [(own["user"], own["role"]) for own in api.get("/api/v1/members/").json()["results"]] == [
        ("planner", "owner"),
        ("guest", "viewer"),
    ]
    assert Client().post(link, {"username": "second", "password": PASSWORD}).status_code == 404


def test_a_link_that_is_old_withdrawn_or_of_a_former_owner_is_dead(api, client, member):
    old = invitation(api)
    Invitation.objects.update(expires=F("expires") - timedelta(7))
    withdrawn, other = api.post("/api/v1/invitations/", {"role": "owner"}).json(), member("owner")
    api.delete(f"/api/v1/invitations/{withdrawn['id']}/")
    theirs = other.post("/api/v1/invitations/", {"role": "owner"}, format="json").json()["link"]
    api.patch(f"/api/v1/members/{other.user.memberships.get().pk}/", {"role": "editor"})
    assert [client.get(link).status_code for link in (old, withdrawn["link"], theirs)] == [404] * 3


def test_somebody_with_a_workspace_joins_another_and_goes_between_them(api, client, workspace):
    api.post("/api/v1/shops/", full_shop())
    client.force_login(guest := services.user_named("guest"))
    assert "Rua Nova" in client.post(invitation(api), follow=True).text
    assert "Rua Nova" not in client.post(f"/workspaces/{services.workspace_of(guest).pk}/open/", follow=True).text
    refusal = api.post(f"/api/v1/members/{guest.memberships.get(workspace=workspace).pk}/password-reset/")
    assert "a workspace that you do not own" in refusal.json()["detail"]


def test_a_token_follows_its_maker_s_role_and_goes_with_them(api, member):
    editor = member("editor")
    url = f"/api/v1/members/{editor.user.memberships.get().pk}/"
    assert editor.post("/api/v1/fits/sample/").status_code == 201
    api.patch(url, {"role": "viewer"})
    assert (editor.post("/api/v1/fits/sample/").status_code, editor.get("/api/v1/tokens/").json()["count"]) == (403, 1)
    api.delete(url)
    assert (editor.get("/api/v1/fits/").status_code, editor.get("/fits/").url) == (401, "/no-workspace/")


def test_the_last_owner_stays(api, signed_in, workspace):
    url = f"/api/v1/members/{workspace.memberships.get().pk}/"
    for refusal in (
        api.patch(url, {"role": "editor"}),
        api.delete(url),
        signed_in.post(f"/workspaces/{workspace.pk}/leave/"),
    ):
        assert (refusal.status_code, "is the only owner" in refusal.text) == (400, True)


def test_a_reset_link_works_once_and_ends_the_old_sessions(api, client, member):
    editor = member("editor")
    link = api.post(f"/api/v1/members/{editor.user.memberships.get().pk}/password-reset/").json()["link"]
    assert "too short" in client.post(link, {"password": "abc"}).text
    assert [client.post(link, {"password": PASSWORD}).status_code for _ in "12"] == [302, 404]
    assert (signs_in("editor"), editor.get("/").status_code) == (302, 302)


def test_a_reset_link_dies_if_its_user_gains_another_workspace(api, client, member):
    editor = member("editor")
    link = api.post(f"/api/v1/members/{editor.user.memberships.get().pk}/password-reset/").json()["link"]
    services.workspace_of(editor.user)
    assert client.get(link).status_code == 404


def test_changing_a_password_takes_the_present_one(user, client):
    services.set_password(user, PASSWORD)
    client.force_login(user)
    assert "not your present" in client.post("/account/", {"present": "wrong", "password": "toner-and-card"}).text
    assert (
        "is changed" in client.post("/account/", {"present": PASSWORD, "password": "toner-and-card"}, follow=True).text
    )
    assert (signs_in("planner"), signs_in("planner", "toner-and-card")) == (200, 302)


@pytest.mark.parametrize("name", ["planner", "nobody"])
def test_guessing_is_stopped_for_a_while_whether_or_not_the_name_exists(user, name):
    services.set_password(user, PASSWORD)
    assert [signs_in(name, "wrong") for _ in range(6)] + [signs_in(name)] == [200] * 5 + [429] * 2
    assert signs_in("planner", address="192.0.2.1") == 302


def test_guessing_from_many_addresses_is_stopped_too_and_the_stop_ends(user):
    services.set_password(user, PASSWORD)
    assert [signs_in("planner", "wrong", f"192.0.2.{n}") for n in range(26)][-2:] == [200, 429]
    SignInAttempt.objects.update(created=F("created") - timedelta(minutes=15))
    assert signs_in("planner") == 302


def test_an_operator_reports_progress_and_cannot_end_a_hold(api, member):
    remote, operator = Remote(api, full_shop()), member("operator")
    report = {"order": "A", "operation": "A1", "action": "start", "at": "2027-03-15T09:00"}
    assert operator.post(f"{remote.shop}progress/", report, format="json").status_code == 200
    page = operator.post(f"/plans/{remote.id}/dispatch/", {"order": "A", "action": "unhold"}, follow=True)
    assert "Only a planner" in page.text
    latest = api.get("/api/v1/history/").json()["results"][0]
    assert (latest["user"], latest["name"], latest["detail"]) == ("operator", "A", "A1: start")
