"""Plans start from now and from what is on the screen, and reports and publishing are questioned."""

import json
from datetime import UTC, datetime

import pytest
from django.utils import timezone

from dss.jobs.models import Job
from planning.models import Plan
from tests.jobs.inline import run_here
from tests.planning.api.test_desk import Remote
from tests.planning.engine.test_desk import CARD, at, op, three_jobs


@pytest.fixture
def desk(api, monkeypatch):
    """It is 10:00 on the first day of a plan that began at 08:00."""
    monkeypatch.setattr(timezone, "now", lambda: datetime(2027, 3, 15, 10, tzinfo=UTC))
    remote = Remote(api, three_jobs(products=CARD))
    remote.number = Plan.objects.get().shop_id
    return remote


@pytest.fixture
def browser(desk, client, user):
    client.force_login(user)
    return client


def starts(plan):
    return [run["start"][:16] for run in plan.result["operations"]]


@pytest.mark.parametrize("button", ["Compare all methods", "Find the best compromise"])
def test_many_plans_start_from_now_and_keep_the_scenario(desk, browser, button):
    desk.edit("rush", name="Rush", product=CARD[0]["name"], quantity=100)
    desk.edit("breakdown", centre="Press", **{"from": at("10:00"), "to": at("14:00")})
    form = next(own for own in browser.get(f"/shops/{desk.number}/plans/").text.split("<form") if button in own)
    sent = {
        part.split('"')[0]: part.split('value="')[1].split('"')[0] for part in form.split('type="hidden" name="')[1:]
    }
    browser.post(form.split('action="')[1].split('"')[0], sent)
    job = Job.objects.latest("created")
    for run in job.payload["runs"]:
        own = run.get("options", run)
        own |= {"time_limit": 0.05} if "time_limit" in own else {}
    job.save()
    run_here(job)
    plans = Plan.objects.filter(is_trial=True)
    assert plans
    for plan in plans:
        on_the_press = [run["start"][:16] for run in plan.result["operations"] if run["centre"] == "Press"]
        assert min(starts(plan)) >= at("10:00")
        assert min(on_the_press, default="9") >= at("14:00")
        assert ("Rush" in {order["name"] for order in plan.result["orders"]}, len(plan.own_changes)) == (True, 2)


def test_optimising_the_rest_moves_nothing_into_hours_that_have_gone(desk, browser):
    browser.post(f"/plans/{desk.id}/optimise?from-now", {"time_limit": 0.05}, content_type="application/json")
    run_here(Job.objects.latest("created"))
    assert min(starts(Plan.objects.get())) == at("10:00")


def test_publishing_names_the_orders_that_it_lacks_and_the_stopped_machines(desk, browser, api):
    document = desk.stored
    document["orders"].append({"name": "Rush", "operations": [{"name": "Print", "minutes": {"Press": 5}}]})
    press = next(centre for centre in document["centres"] if centre["name"] == "Press")
    press["downtime"] = [{"from": at("09:00"), "to": at("10:00")}]
    api.put(f"{desk.shop}document/", document)
    page = browser.post(f"/plans/{desk.id}/publish/")
    expected = [
        'It lacks the open order "Rush", which no dispatch list would show.',
        'It has work on "B" at "Press" while that is down.',
    ]
    assert (page.context["doubts"], desk.get()["published"]) == (expected, None)
    copy = desk.post("copy/", {}, 201)["id"]
    browser.post(f"/plans/{desk.id}/publish/", {"accepted": " ".join(expected)})
    assert desk.get()["published"]
    assert api.post(f"/api/v1/plans/{copy}/publish/").json()["warnings"] == expected


def test_doubtful_reports_are_warnings_over_rest(desk, api):
    document = desk.stored
    document["orders"][2]["hold"] = "paper"
    api.put(f"{desk.shop}document/", document)
    assert desk.report("A1", "start", at=at("08:00"))["warnings"] == []
    busy, held = desk.report("B1", "start")["warnings"], desk.report("C1", "start", centre="Digital")["warnings"]
    assert ("still running" in busy[0], held) == (True, ['Order "C" is on hold for paper.'])
    assert desk.report("A1", "finish", at="2028-03-15T09:00")["warnings"] == ["15 Mar 2028, 09:00 is in the future."]


def test_a_tap_keeps_its_time_is_recorded_once_and_is_questioned(desk, browser):
    def tap(name, **more):
        body = {"fields": op(name) | {"action": "start"}, "seconds_ago": 1800, "confirmed": False, "tried": False}
        return browser.post(f"/shops/{desk.number}/report", json.dumps(body | more), "application/json").json()

    assert tap("A1") == tap("A1", tried=True) == {"doubts": []}
    assert ("refused" in tap("A1"), len(tap("B1")["doubts"])) == (True, 1)
    assert [order.get("progress", [{}])[0].get("started") for order in desk.stored["orders"][:2]] == [at("09:30"), None]
    assert (tap("B1", confirmed=True), "progress" in desk.stored["orders"][1]) == ({"doubts": []}, True)
