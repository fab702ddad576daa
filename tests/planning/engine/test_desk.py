"""Edits whose outcome can be worked out on paper."""

from datetime import date
from itertools import permutations

import pytest

from dss.errors import InputError
from planning.documents import PlanOptions, RushOrder, SuggestionOptions, parse_edit, parse_shop
from planning.engine import (
    check_plan,
    compare_plans,
    edit_plan,
    explain_order,
    plan_shop,
    quote_rush,
    suggest_sequence,
)
from planning.sample import sample_shop
from tests.planning.shops import WEEK, order, shop, times

DAYS = [{"name": "days", "shifts": [{"days": WEEK, "from": "08:00", "to": "16:00"}]}]
CARD = [{"name": "card", "operations": [{"name": "print", "rates": {"Press": {"setup": 60}}}]}]


def at(clock, day=15):
    return f"2027-03-{day}T{clock}"


def op(name):
    return {"order": name[0], "operation": name}


class Desk:
    def __init__(self, document, method="edd"):
        self.shop = parse_shop(document)
        self.plan = plan_shop(self.shop, PlanOptions(method=method))

    def edit(self, kind, **fields):
        before = self.plan
        self.shop, self.plan = edit_plan(self.shop, before, parse_edit({"kind": kind, **fields}))
        return compare_plans(before, self.plan)

    def refusal(self, kind, **fields):
        with pytest.raises(InputError) as refused:
            self.edit(kind, **fields)
        return refused.value

    @property
    def starts(self):
        return {name: start.removeprefix("15T") for name, (start, _) in times(self.plan).items()}


def three_jobs(**fields):
    """Press: A 08-09, B 09-10, C 10-11. Each is then folded for half an hour. Z is packed apart from them all."""
    jobs = [
        order(name, {"Press": 60, "Digital": 300}, {"Folder": 30}, due=at(due))
        for name, due in (("A", "09:30"), ("B", "12:00"), ("C", "12:30"))
    ]
    return shop(*jobs, order("Z", {"Packer": 60}, due=at("20:00")), **fields)


def test_a_move_imposes_its_centre_and_touches_only_what_it_must():
    desk = Desk(three_jobs())
    outcome = desk.edit("move", **op("B1"), before=op("A1"))
    assert [desk.starts[name] for name in ("B1", "A1", "C1", "A2", "C2")] == [
        "08:00",
        "09:00",
        "10:00",
        "10:00",
        "11:00",
    ]
    assert (outcome.became_late, outcome.became_on_time) == (["A"], [])
    assert outcome.measures["late_orders"].as_json() == {"before": 0, "after": 1}
    assert {change.name for change in outcome.orders} == {"A", "B"}
    assert [name.operation for name in desk.plan.imposed.queues[0].operations] == ["B1", "A1", "C1"]
    assert desk.edit("move", **op("A1"), at=at("08:00")).became_on_time == ["A"]


def test_work_upstream_is_brought_forward_for_a_job_that_jumps_the_queue():
    jobs = [
        order(name, {"Plates": 30}, {"Press": 240}, due=at("08:00", day))
        for name, day in zip("ABC", (16, 17, 18), strict=True)
    ]
    desk = Desk(shop(*jobs))
    desk.edit("pin", **op("C1"), start=at("15:00"))
    desk.edit("unpin", **op("C1"))
    desk.edit("move", **op("C2"), before=op("B2"))
    assert (desk.starts["C2"], desk.starts["B2"]) == ("12:30", "16:30")


def test_a_late_order_takes_the_place_that_a_move_to_another_centre_frees():
    desk = Desk(
        shop(order("A", {"Press": 60, "Digital": 90}, due=at("09:30")), order("B", {"Press": 60}, due=at("09:40")))
    )
    outcome = desk.edit("move", **op("A1"), centre="Digital")
    assert (outcome.became_on_time, desk.starts) == (["B"], {"A1": "08:00", "B1": "08:00"})
    assert 'cannot run on "Digital", only on "Press"' in str(desk.refusal("move", **op("B1"), centre="Digital"))


def test_a_cycle_is_refused_with_its_operations():
    desk = Desk(shop(order("A", {"Press": 60}, {"Folder": 60}), order("B", {"Folder": 60}, {"Press": 60})))
    desk.edit("sequence", centre="Folder", operations=[op("A2"), op("B1")])
    refusal = desk.refusal("sequence", centre="Press", operations=[op("B2"), op("A1")])
    assert {problem.path[1] for problem in refusal.problems[1:]} == {"A1", "A2", "B1", "B2"}
    assert '"A1" of "A": waits for "B2" of "B", in the queue of Press' in str(refusal)
    desk.edit("release", centre="Folder")
    desk.edit("sequence", centre="Press", operations=[op("B2"), op("A1")])
    assert [desk.starts[name] for name in ("B1", "B2", "A1", "A2")] == ["08:00", "09:00", "10:00", "11:00"]


def test_a_pin_brings_its_route_forward_or_says_when_it_could_start():
    desk = Desk(three_jobs())
    assert "it could at Mon 15 Mar, 09:00" in str(desk.refusal("pin", **op("C2"), start=at("08:30")))
    desk.edit("pin", **op("C2"), start=at("09:00"))
    assert (desk.starts["C1"], desk.starts["C2"]) == ("08:00", "09:00")
    assert 'would move "C2" of "C", which is pinned' in str(desk.refusal("move", **op("C1")))


def test_a_pin_in_closed_time_is_refused():
    desk = Desk(shop(order("A", {"Press": 60}), centres=[{"name": "Press", "calendar": "days"}], calendars=DAYS))
    assert "closed then, until Tue 16 Mar, 08:00" in str(desk.refusal("pin", **op("A1"), start=at("17:00")))


def test_frozen_hours_keep_their_work_and_admit_no_other():
    desk = Desk(three_jobs(products=CARD))
    desk.edit("freeze", hours=1.5)
    assert "is frozen" in str(desk.refusal("move", **op("B1")))
    assert "which is frozen" in str(desk.refusal("move", **op("C1"), before=op("A1")))
    assert quote_rush(desk.shop, desk.plan, RushOrder(product="card", quantity=1)).earliest.end[11:16] == "11:00"


def test_a_breakdown_moves_frozen_work_and_takes_out_a_pin_with_a_note():
    desk = Desk(shop(order("A", {"Press": 60}), order("B", {"Press": 60}), order("C", {"Press": 60})))
    desk.edit("freeze", hours=1.5)
    desk.edit("pin", **op("C1"))
    desk.edit("breakdown", centre="Press", **{"from": at("08:30"), "to": at("10:30")})
    assert times(desk.plan)["A1"] == ("15T08:00", "15T11:00")
    assert [pin.operation for pin in desk.plan.imposed.frozen] == ["A1"]
    assert any("its pin was taken out" in note for note in desk.plan.notes)


def test_one_machine_of_two_breaks_down_and_its_work_goes_to_the_other():
    jobs = [order(name, {"Press": 60}, due=at("10:00")) for name in "AB"]
    desk = Desk(shop(*jobs, centres=[{"name": "Press", "machines": 2}]))
    desk.edit("breakdown", centre="Press", machine=1, **{"from": at("08:00"), "to": at("08:00", 20)})
    assert [(run.machine, run.start[11:16]) for run in desk.plan.operations] == [(2, "09:00"), (2, "08:00")]


def test_overtime_rescues_a_late_order():
    centres = [{"name": "Press", "calendar": "days"}]
    jobs = order("A", {"Press": 480}, due=at("17:00")), order("B", {"Press": 120}, due=at("20:00"))
    desk = Desk(shop(*jobs, centres=centres, calendars=DAYS))
    outcome = desk.edit("overtime", centres=["Press"], **{"from": at("16:00"), "to": at("19:00")})
    assert (outcome.became_on_time, times(desk.plan)["B1"]) == (["B"], ("15T16:00", "15T18:00"))


def test_rework_goes_between_an_operation_and_what_follows_it():
    desk = Desk(shop(order("A", {"Plates": 30}, {"Press": 60}, ({"Folder": 20}, {"after": ["A2"]}))))
    desk.edit("rework", order="A", operations=["A2", "A1"], percent=50)
    assert desk.starts == {"A1": "08:00", "A2": "08:30", "A1 (rework)": "09:30", "A2 (rework)": "09:45", "A3": "10:15"}
    desk.edit("rework", order="A", operations=["A3"])
    assert desk.starts["A3 (rework 2)"] == "10:35"


def test_a_higher_priority_wins_the_machine():
    desk = Desk(shop(order("A", {"Press": 240}, due=at("12:00")), order("B", {"Press": 240}, due=at("12:01"))))
    assert desk.edit("priority", order="B", priority=3).became_on_time == ["B"]


def test_a_hold_lets_others_past_and_its_end_brings_the_order_back():
    desk = Desk(three_jobs())
    assert [change.name for change in desk.edit("hold", order="A", reason="paper").orders] == ["A"]
    assert desk.starts["A1"] == "16T08:00"
    assert "24 h on hold for paper" in [d.text for d in explain_order(desk.shop, desk.plan, "A").chain[0].delays]
    assert desk.edit("unhold", order="A").became_on_time == ["A"]


@pytest.mark.parametrize("method", ["forward", "iterative", "optimise"])
def test_begun_work_stays_and_only_what_is_left_is_planned(method):
    document = three_jobs()
    for job, progress in zip(
        document["orders"],
        [
            {"started": at("08:10"), "ended": at("09:40")},
            {"started": at("09:45"), "percent": 25, "reported": at("10:30")},
            {"started": at("07:00"), "percent": 50, "reported": at("08:00"), "paused": at("08:00")},
        ],
        strict=False,
    ):
        job["progress"] = [{"operation": f"{job['name']}1", "centre": "Press", **progress}]
    plan = plan_shop(parse_shop(document), PlanOptions(method=method, iterations=200, compact=True))
    planned = times(plan)
    assert [planned[name] for name in ("A1", "B1", "C1")] == [
        ("15T08:10", "15T09:40"),
        ("15T09:45", "15T11:15"),  # 45 of its 60 minutes were left at 10:30
        ("15T11:15", "15T11:45"),
    ]
    assert planned["A2"][0] == "15T10:30"  # not before the latest report
    assert next(load for load in plan.centres if load.name == "Press").run_hours == (45 + 30) / 60


@pytest.mark.parametrize("method", ["iterative", "optimise"])
def test_a_shop_with_nothing_left_to_do_is_planned_and_replanned(method):
    done = [{"operation": "A1", "centre": "Press", "started": at("08:00", 12), "ended": at("10:00", 12)}]
    desk = Desk(shop(order("A", {"Press": 60}, due=at("09:00", 12), progress=done), products=CARD), method)
    assert (desk.plan.measures.total_tardiness, desk.plan.operations[0].state) == (1, "done")
    assert desk.edit("replan", now=at("12:00")).moved_operations == 0
    assert "is done, so it stays" in str(desk.refusal("move", **op("A1")))
    desk.edit("rush", product="card", quantity=1)
    assert desk.starts["print"] == "12:00"


def test_replanning_later_keeps_the_queues_and_drops_a_pin_that_has_passed():
    desk = Desk(three_jobs())
    desk.edit("sequence", centre="Press", operations=[op("C1"), op("B1")])
    desk.edit("pin", **op("Z1"))
    desk.edit("replan", now=at("13:00"))
    assert [desk.starts[name] for name in ("C1", "B1", "A1", "Z1")] == ["13:00", "14:00", "15:00", "13:00"]
    assert len(desk.plan.notes) == 1


def test_replanning_moves_nothing_if_nothing_has_changed():
    shop_now = sample_shop(date(2027, 3, 15))
    plan = plan_shop(shop_now, PlanOptions(method="iterative"))
    assert plan.measures.late_orders
    assert edit_plan(shop_now, plan, parse_edit({"kind": "replan"}))[1].operations == plan.operations


def test_a_short_stop_slides_the_queue_and_unpinning_brings_a_late_order_back():
    desk = Desk(shop(*(order(name, {"Press": 120}, {"Folder": 90}, due=at("17:00", 18)) for name in "ABC")))
    desk.edit("breakdown", centre="Press", **{"from": at("08:00"), "to": at("08:10")})
    assert [desk.starts[name] for name in ("A1", "B1", "C1")] == ["08:10", "10:10", "12:10"]
    assert desk.edit("pin", **op("A1"), start=at("08:00", 25)).became_late == ["A"]
    assert desk.edit("unpin", **op("A1")).became_on_time == ["A"]


def test_a_rush_order_uses_the_slack_of_others_before_it_harms_them():
    jobs = [order(name, {"Press": 60}, due=at(due)) for name, due in (("A", "09:00"), ("B", "11:30"), ("C", "12:00"))]
    desk = Desk(shop(*jobs, products=CARD))
    quote = quote_rush(desk.shop, desk.plan, RushOrder(product="card", quantity=1))
    assert (quote.harmless.end[11:16], quote.harmless.consequences.became_late) == ("10:00", [])
    assert (quote.earliest.end[11:16], quote.earliest.consequences.became_late) == ("09:00", ["A"])
    assert 'did you mean "card"' in str(desk.refusal("rush", product="cards", quantity=1))


def test_the_suggestion_for_a_short_queue_is_the_best_of_all_sequences():
    jobs = {"A": (200, 200, 1), "B": (100, 210, 3), "C": (60, 250, 2), "D": (150, 260, 3), "E": (30, 600, 1)}

    def cost(sequence):
        ends = [sum(jobs[name][0] for name in sequence[: place + 1]) for place in range(len(sequence))]
        return sum(jobs[name][2] * max(0, end - jobs[name][1]) for name, end in zip(sequence, ends, strict=True)) / 60

    def due(minutes):
        return at(f"{8 + minutes // 60:02}:{minutes % 60:02}")

    desk = Desk(shop(*(order(n, {"Press": m}, due=due(d), weight=w) for n, (m, d, w) in jobs.items())))
    suggestion = suggest_sequence(desk.shop, desk.plan, SuggestionOptions(centre="Press", time_limit=10))
    assert desk.edit(**suggestion.edit.as_json()) == suggestion.consequences
    assert desk.plan.cost == pytest.approx(min(map(cost, permutations(jobs))))
    assert suggest_sequence(desk.shop, desk.plan, SuggestionOptions(centre="Press", time_limit=10)).edit is None


def test_the_optimiser_finds_the_best_plan_among_those_that_keep_what_is_imposed():
    jobs = [
        order(name, {"Press": 60}, {"Folder": folding}, due=at(due))
        for name, folding, due in (("A", 300, "20:00"), ("B", 30, "11:00"), ("C", 30, "12:00"))
    ]
    desk = Desk(shop(*jobs))
    desk.edit("sequence", centre="Press", operations=[op("A1"), op("C1"), op("B1")])
    plan = plan_shop(desk.shop, PlanOptions(iterations=2000), earlier=desk.plan.operations, imposed=desk.plan.imposed)
    assert [times(plan)[name][0] for name in ("A1", "C1", "B1")] == ["15T08:00", "15T09:00", "15T10:00"]
    assert plan.cost == 0.5  # B cannot be folded before 11:30; free of the sequence, nobody would be late


def test_the_explanation_names_each_cause():
    press = {"name": "Press", "calendar": "days", "changeovers": [{"from": "dark", "to": "light", "minutes": 30}]}
    jobs = [
        order("A", ({"Press": 420}, {"family": "dark"}), priority=3),
        order("B", ({"Proofer": 20}, {"wait_after": 100}), ({"Press": 90}, {"family": "light"}), due=at("11:00")),
    ]
    desk = Desk(shop(*jobs, centres=[press, {"name": "Proofer"}], calendars=DAYS))
    why = explain_order(desk.shop, desk.plan, "B")
    assert why.totals == {"closed": 960, "queue": 300, "running": 110, "wait": 100, "changeover": 30}
    assert why.chain[1].delays[0].as_json() == {
        "cause": "queue",
        "minutes": 300,
        "text": "5 h behind A",
        "behind": [op("A1")],
    }
    assert why.summary.startswith("B is 22 h late. Even an empty shop would miss its due date, by 30 min.")


@pytest.mark.parametrize(
    ("kind", "fields", "shifted", "finding"),
    [
        ("pin", op("Z1"), "Z1", "is not where it was pinned"),
        ("freeze", {"hours": 0.5}, "Z1", "is not where it was pinned or frozen"),
        ("sequence", {"centre": "Folder", "operations": []}, "A2", "as was imposed"),
    ],
)
def test_the_validator_sees_a_decision_broken(kind, fields, shifted, finding):
    desk = Desk(three_jobs())
    desk.edit(kind, **fields)
    [run] = [run for run in desk.plan.operations if run.operation == shifted]
    run.start, run.end = (stamp.replace("-15T", "-16T") for stamp in (run.start, run.end))
    [broken] = check_plan(desk.shop, desk.plan)
    assert finding in broken


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        ({"hold": "paper"}, "starts while the order is on hold"),
        (
            {"progress": [{"operation": "A1", "centre": "Press", "started": at("07:00")}]},
            "has begun, and yet was moved",
        ),
        ({"progress": [{"operation": "A1", "centre": "Press", "started": at("08:00"), "percent": 50}]}, "has left"),
        (
            {"progress": [{"operation": "A1", "centre": "Press", "started": at("08:00"), "ended": at("08:30")}]},
            "is done",
        ),
    ],
)
def test_the_validator_sees_a_fact_ignored(change, finding):
    plan = Desk(shop(order("A", {"Press": 60}))).plan
    [broken] = check_plan(parse_shop(shop(order("A", {"Press": 60}, **change))), plan)
    assert finding in broken
