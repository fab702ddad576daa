import random
from datetime import UTC, datetime

import pytest

from dss.jobs.models import Job
from planning.services import history
from tests.jobs.inline import run_here
from tests.planning import edits
from tests.planning.engine.test_desk import CARD, at, op, three_jobs
from tests.planning.shops import full_shop


def finished(api, started):
    assert started.status_code == 202, started.json()
    run_here(Job.objects.get(pk=started.json()["id"]))
    job = api.get(f"/api/v1/jobs/{started.json()['id']}/").json()
    assert job["state"] == "done", job
    return job


class Remote:
    """A shop and its newest plan, over REST."""

    def __init__(self, api, document):
        self.api, self.shop = api, f"/api/v1/shops/{api.post('/api/v1/shops/', document).json()['id']}/"
        self.run(method="edd")

    def run(self, **options):
        job = finished(self.api, self.api.post(f"{self.shop}runs/", options))
        self.open(self.api.get(f"/api/v1/plans/?job={job['id']}").json()["results"][0]["id"])

    def open(self, plan_id):
        self.id, self.plan = plan_id, f"/api/v1/plans/{plan_id}/"

    def get(self, path=""):
        return self.api.get(self.plan + path).json()

    def post(self, path, body=None, status=200, **headers):
        response = self.api.post(self.plan + path, body, headers=headers)
        assert response.status_code == status, response.json()
        return response.json()

    def edit(self, kind, status=200, **fields):
        return self.post("edits/", {"kind": kind, **fields}, status)

    def report(self, name, action, status=200, **fields):
        response = self.api.post(f"{self.shop}progress/", {**op(name), "action": action, **fields})
        assert response.status_code == status, response.json()
        return response.content and response.json()

    @property
    def stored(self):
        return self.api.get(f"{self.shop}document/").json()

    @property
    def runs(self):
        return {run["operation"]: run for run in self.get("result/")["operations"]}


@pytest.fixture
def desk(api):
    return Remote(api, three_jobs(products=CARD))


@pytest.mark.parametrize("seed", range(6))
def test_undo_and_redo_restore_any_series_of_edits_exactly(api, seed):
    desk, chance = Remote(api, edits.with_a_product(full_shop())), random.Random(seed)

    def state():
        summary = {key: value for key, value in desk.get().items() if key != "version"}
        return summary, desk.get("document/"), desk.get("result/")

    states, position = [state()], 0
    for _ in range(30):
        if chance.random() < 0.35:
            direction = chance.choice([-1, -1, 1])
            is_possible = 0 <= position + direction < len(states)
            desk.post("undo/" if direction < 0 else "redo/", status=200 if is_possible else 400)
            position += direction * is_possible
        elif api.post(f"{desk.plan}edits/", edits.random_edit(chance, *states[position][1:])).status_code == 200:
            states[position + 1 :], position = [state()], position + 1
            edits.assert_sound(*states[-1][1:])
        assert state() == states[position]
    assert [step["undone"] for step in desk.get("edits/")["steps"]] == [n > position for n in range(1, len(states))]
    while position:
        desk.post("undo/")
        position -= 1
        assert state() == states[position]


def test_history_forgets_its_oldest_steps_and_the_rest_still_undo(desk, monkeypatch):
    monkeypatch.setattr(history, "MOST_STEPS", 2)
    desk.edit("priority", order="B", priority=3)
    desk.edit("pin", **op("Z1"))
    oldest_kept = desk.get("document/"), desk.get("result/")
    desk.edit("hold", order="C", reason="paper")
    desk.edit("unpin", **op("Z1"))
    for status in (200, 200, 400):
        desk.post("undo/", status=status)
    assert (desk.get("document/"), desk.get("result/")) == oldest_kept


def test_an_edit_answers_with_its_consequences_and_a_refusal_changes_nothing(desk):
    outcome = desk.edit("move", **op("C1"), before=op("A1"))
    assert (outcome["summary"], outcome["consequences"]["became_late"]) == ("Moved C · C1 ahead of A", ["A"])
    for fields, words in [
        ({"kind": "mve"}, 'did you mean "move"'),
        ({"kind": "pin", "order": "A", "operation": "A9"}, "unknown operation"),
        ({"kind": "priority", "order": "A", "priority": 4}, "priority: must be at most 3"),
        ({"kind": "breakdown", "centre": "Press", "from": at("10:00"), "to": at("09:00")}, "must end after"),
        (
            {"kind": "breakdown", "centre": "Press", "machine": 2, "from": at("08:00"), "to": at("09:00")},
            "no machine 2",
        ),
        ({"kind": "rush", "product": "card", "quantity": 1, "name": "A"}, "duplicate name"),
        ({"kind": "pin", **op("A1"), "start": "2199-01-01T00:00"}, "20 years"),
        ({"kind": "replan", "now": "2199-01-01T00:00"}, "years from"),
        ([], "must be an object"),
    ]:
        assert words in desk.post("edits/", fields or [1], 400)["detail"]
    assert desk.get()["version"] == outcome["version"] == 2


def test_the_second_of_two_planners_is_refused(desk, api):
    seen = api.get(desk.plan).headers["ETag"]
    desk.post("edits/", {"kind": "pin", **op("A1")}, **{"If-Match": seen})
    for path in ("edits/", "undo/", "publish/", "optimise/"):
        body = {"kind": "pin", **op("B1")} if path == "edits/" else {}
        assert "changed by planner" in desk.post(path, body, 412, **{"If-Match": seen})["detail"]
    assert len(desk.get("result/")["imposed"]["pins"]) == 1


def test_an_order_or_shop_that_has_changed_is_not_overwritten(desk, api):
    url = f"{desk.shop}orders/{api.get(f'{desk.shop}orders/?name=A').json()['results'][0]['id']}/"
    order, shop = api.get(url), api.get(f"{desk.shop}document/")
    assert api.put(url, order.json() | {"priority": 2}, headers={"If-Match": order["ETag"]}).status_code == 200
    assert api.put(url, order.json() | {"priority": 3}, headers={"If-Match": order["ETag"]}).status_code == 412
    assert api.delete(url, headers={"If-Match": order["ETag"]}).status_code == 412
    assert api.put(f"{desk.shop}document/", shop.json(), headers={"If-Match": shop["ETag"]}).status_code == 412
    assert api.get(url).json()["priority"] == 2


def test_scenarios_keep_their_changes_apart_until_one_is_published(desk, api):
    first, before = desk.id, desk.stored
    desk.open(desk.post("copy/", {"name": "Press down"}, 201)["id"])
    desk.edit("breakdown", centre="Press", **{"from": at("08:00"), "to": at("09:00")})
    desk.edit("rush", product="card", quantity=5)
    assert desk.stored == before
    compared = api.get(f"/api/v1/plans/comparison/?plan={first}&plan={desk.id}").json()
    assert [(plan["name"], plan["measures"]["late_orders"]) for plan in compared["plans"]][1] == ("Press down", 1)
    assert [bool(outcome) for outcome in compared["orders"][-1]["outcomes"]] == [False, True]

    sibling = desk.post("copy/", None, 201)["id"]
    published = desk.post("publish/")
    assert (published["published_by"], published["outdated"]) == ("planner", False)
    assert desk.stored == desk.get("document/")
    assert "fixed" in desk.edit("pin", 400, **op("A1"))["detail"]
    assert api.delete(desk.plan).status_code == 400
    assert api.get(f"/api/v1/plans/{first}/").json()["outdated"]

    after = desk.stored
    desk.open(sibling)
    desk.post("publish/")
    assert desk.stored == after  # the changes that they share are made once
    assert api.get("/api/v1/plans/?published=true").json()["results"][0]["id"] == sibling


def test_replanning_takes_in_the_shop_and_keeps_the_plan_s_own_changes(desk, api):
    desk.edit("hold", order="Z", reason="paper", until=at("15:00"))
    desk.edit("priority", order="C", priority=3)
    api.delete(f"{desk.shop}orders/{api.get(f'{desk.shop}orders/?name=C').json()['results'][0]['id']}/")
    api.post(f"{desk.shop}orders/", {"name": "N", "product": "card", "quantity": 1})
    assert desk.get()["outdated"]
    assert "no longer fits" in desk.post("publish/", status=400)["detail"]
    [note] = desk.edit("replan", now=at("08:30"))["notes"]
    assert "Gave C priority 3" in note
    assert (desk.get()["outdated"], len(desk.get()["changes"])) == (False, 1)
    assert {name: run["start"][11:16] for name, run in desk.runs.items() if name in ("A1", "Z1")} == {
        "A1": "08:30",
        "Z1": "15:00",
    }
    assert "print" in desk.runs


def test_progress_is_kept_and_planned_around(desk, api):
    desk.report("A1", "start", at=at("08:05"))
    assert "running already" in desk.report("A1", "start", 400)["detail"]
    assert "before the operation started" in desk.report("A1", "finish", 400, at=at("08:00"))["detail"]
    desk.report("A1", "finish", at=at("09:20"))
    desk.report("B1", "start", at=at("09:20"))
    desk.report("B1", "pause", at=at("09:50"), percent=50)
    desk.report("C1", "start", at=at("09:55"))
    desk.report("Z1", "start", at=at("09:00"))
    desk.report("Z1", "clear", 204)
    [press] = desk.get("dispatch/?centre=Press")["lists"]
    assert [row["state"] for row in press["operations"]] == ["done", "paused", "running"]

    desk.edit("replan", now=at("10:00"))
    spans = {name: (run["start"][11:16], run["end"][11:16]) for name, run in desk.runs.items()}
    assert [spans[name] for name in ("A1", "C1", "B1")] == [("08:05", "09:20"), ("09:55", "10:55"), ("10:55", "11:25")]

    # A program that knows nothing of progress sends its orders again.
    assert api.put(f"{desk.shop}document/", three_jobs(products=CARD)).status_code == 200
    actual = api.get(f"{desk.shop}progress/").json()["results"]
    assert (len(actual), actual[0]["ended"]) == (3, at("09:20"))


def test_unreported_work_is_assumed_in_the_plan_alone_and_old_orders_leave_it(desk):
    desk.edit("hold", order="Z", reason="paper", until=at("08:30"))
    desk.report("B1", "start", at=at("09:10"))
    desk.report("A1", "finish", at=at("09:00"))
    stored = desk.stored
    desk.edit("replan", now=at("10:30"), as_planned=True)
    begun = {name: run["state"] for name, run in desk.runs.items() if "state" in run}
    assert begun == {"A1": "done", "A2": "done", "B1": "running"}  # C waits for the press, and Z for its paper
    assert desk.stored == stored
    desk.edit("replan", now=at("10:30", 29))
    assert {run["order"] for run in desk.runs.values()} == {"B", "C", "Z"}
    desk.post("publish/")
    assert desk.stored["orders"][0]["progress"][1]["note"] == "Assumed as planned"


def test_work_reported_since_a_plan_was_made_cannot_be_moved_and_is_listed_where_it_runs(desk):
    desk.report("B1", "start", at=at("08:00"), centre="Digital")
    assert "has begun" in desk.edit("move", 400, **op("B1"))["detail"]
    assert "Replan from now" in desk.edit("move", **op("A1"))["notes"][0]
    assert [row["operation"] for row in desk.get("dispatch/?centre=Digital")["lists"][0]["operations"]] == ["B1"]
    desk.report("C1", "finish", at=at("09:00", 25))
    assert "Nothing is planned before Thu 25 Mar" in desk.edit("replan")["notes"][0]


def test_a_rush_order_does_not_start_in_the_past(api):
    desk = Remote(api, three_jobs(products=CARD, start="2020-01-06T08:00"))
    quote = desk.post("rush-quote/", {"product": "card", "quantity": 1})
    assert datetime.fromisoformat(quote["earliest"]["end"]) > datetime.now(UTC)


def test_scenarios_take_different_names_and_a_shared_change_is_made_only_once(desk, api):
    desk.edit("priority", order="A", priority=3)
    first, second = desk.id, desk.post("copy/", None, 201)["id"]
    for plan_id in (first, second):
        desk.open(plan_id)
        desk.edit("rush", product="card", quantity=plan_id)
        desk.edit("rework", order="B", operations=["B1"])
        desk.post("publish/")
        if plan_id == first:
            change_entry(desk, "orders", "A", priority=2)
    orders = {order["name"]: order for order in desk.stored["orders"]}
    assert (list(orders)[-2:], len(orders["B"]["operations"]), orders["A"]["priority"]) == (["RUSH-1", "RUSH-2"], 4, 2)


def test_one_change_is_taken_back_and_the_others_stay(desk):
    desk.edit("breakdown", centre="Press", **{"from": at("08:00"), "to": at("18:00")})
    desk.edit("hold", order="Z", reason="paper")
    desk.edit("replan", without=[desk.get()["changes"][0]["id"]])
    assert ([change["kind"] for change in desk.get()["changes"]], desk.runs["A1"]["start"][11:16]) == (
        ["hold"],
        "08:00",
    )


def change_entry(desk, section, called, **fields):
    [entry] = desk.api.get(f"{desk.shop}{section}/?name={called}").json()["results"]
    url = f"{desk.shop}{section}/{entry['id']}/"
    assert (desk.api.put(url, entry | fields) if fields else desk.api.delete(url)).status_code in (200, 204)


def test_renaming_loses_no_decision_and_the_dispatch_lists_follow(desk):
    desk.edit("sequence", centre="Press", operations=[op("C1")])
    desk.edit("pin", **op("B2"))
    desk.edit("breakdown", centre="Press", **{"from": at("20:00"), "to": at("21:00")})
    change_entry(desk, "centres", "Press", name="Offset")
    change_entry(desk, "orders", "A")
    change_entry(desk, "orders", "B", name="X")
    change_entry(desk, "orders", "X", name="A")
    [listed] = desk.get("dispatch/?centre=Offset")["lists"]
    assert [(row["order"], row["in_shop"]) for row in listed["operations"]] == [
        ("C", True),
        ("A (deleted)", False),
        ("A", True),
    ]
    assert desk.edit("replan")["notes"] == []
    imposed = desk.get("result/")["imposed"]
    assert (imposed["queues"][0]["centre"], imposed["pins"][0]["order"]) == ("Offset", "A")
    assert desk.get()["changes"][0]["centre"] == "Offset"


def test_optimising_the_rest_is_a_step_unless_the_plan_changed_meanwhile(desk, api):
    desk.edit("sequence", centre="Press", operations=[op("C1")])
    imposed = desk.get("result/")["imposed"]
    finished(api, api.post(f"{desk.plan}optimise/", {"iterations": 300}))
    assert (desk.get("result/")["imposed"], desk.get()["method"], desk.get()["step"]) == (imposed, "optimise", 2)
    assert desk.post("undo/")["summary"] == "Undid: Optimised the rest"

    started = api.post(f"{desk.plan}optimise/", {"iterations": 300})
    desk.edit("pin", **op("Z1"))
    finished(api, started)
    assert desk.get("result/")["imposed"]["pins"]
    desk.open(api.get("/api/v1/plans/").json()["results"][0]["id"])
    assert "saved as this new one" in desk.get("result/")["notes"][0]


def test_a_new_run_keeps_an_earlier_plan_s_decisions_and_by_default_stays_near_the_published_one(desk):
    desk.edit("sequence", centre="Press", operations=[op("C1")])
    desk.edit("hold", order="Z", reason="paper")
    desk.run(method="forward", from_plan=desk.id)
    assert (desk.runs["C1"]["start"][11:16], desk.runs["Z1"]["start"][:10]) == ("08:00", "2027-03-16")
    desk.post("publish/")
    desk.run(move_penalty=100, iterations=100)
    assert desk.get("result/")["search"]["moved_operations"] == 0


def test_questions_about_a_plan(desk):
    desk.edit("move", **op("C1"), before=op("A1"))
    assert desk.get("why/")["summary"].startswith("A is 1 h late")
    assert desk.post("rush-quote/", {"product": "card", "quantity": 10})["name"] == "RUSH-1"
    suggestion = desk.post("suggestion/", {"centre": "Press"})
    assert desk.post("edits/", suggestion["edit"])["consequences"] == suggestion["consequences"]
    assert desk.get()["measures"]["late_orders"] == 0


def test_all_methods_are_compared_in_one_job(desk, api):
    plans = finished(api, api.post(f"{desk.shop}method-comparisons/", {"time_limit": 0.2}))["result"]["plans"]
    assert [plan["name"] for plan in plans][::5] == ["Wall board", "Optimise"]
    assert plans[-1]["measures"]["weighted_tardiness"] == min(plan["measures"]["weighted_tardiness"] for plan in plans)
