import pytest
from rest_framework.test import APIClient

from dss.accounts import services
from dss.accounts.models import ApiToken, User
from dss.errors import InputError


def status_with(token):
    return APIClient(headers={"Authorization": f"Bearer {token}"}).get("/api/v1/jobs/").status_code


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(signed_in):
    secret = signed_in.post("/tokens/", {"name": "ERP"}).context["secret"]
    assert secret not in signed_in.get("/tokens/").text
    assert secret[8:] not in str(list(ApiToken.objects.values()))
    assert (status_with(secret), status_with(secret + "x")) == (200, 401)
    signed_in.post(f"/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert status_with(secret) == 401


def test_the_token_of_a_deactivated_user_is_refused(user, workspace):
    secret = services.create_token(user, workspace, "old")
    User.objects.update(is_active=False)
    assert status_with(secret) == 401


def test_the_setup_link_works_once_and_wants_a_sound_password(client, workers):
    replaced, link = (f"/setup/{services.new_setup_secret()}/" for _ in range(2))
    assert client.get(replaced).status_code == 404
    assert "too common" in client.post(link, {"username": "owner", "password": "password"}).text
    landing = client.post(
        link, {"username": "owner", "password": "ink-and-paper", "time_zone": "Asia/Tokyo"}, follow=True
    )
    assert landing.context["plan"].time_zone == "Asia/Tokyo"
    assert client.post(link, {"username": "intruder", "password": "ink-and-paper"}).status_code == 404
    assert (User.objects.count(), services.new_setup_secret()) == (1, None)


def test_a_user_made_for_a_token_does_not_use_up_the_setup_link(user):
    assert services.new_setup_secret()


def test_a_bad_user_name_is_refused(db):
    with pytest.raises(InputError, match='user "two words"'):
        services.user_named("two words")
