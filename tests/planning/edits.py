"""Random edits of a plan, and what each must leave true, straight from the definitions."""

from datetime import datetime, timedelta
from itertools import pairwise

from tests.planning.plain import PlainShop

KINDS = ["move"] * 3 + [
    "sequence",
    "pin",
    "pin",
    "unpin",
    "freeze",
    "release",
    "priority",
    "hold",
    "unhold",
    "breakdown",
    "overtime",
    "rework",
    "rush",
    "replan",
]


def with_a_product(document):
    steps = [{"name": centre["name"], "rates": {centre["name"]: {"setup": 40}}} for centre in document["centres"]]
    return document | {"products": [{"name": "card", "operations": steps}]}


def name_of(run):
    return {"order": run["order"], "operation": run["operation"]}


def key_of(run):
    return run["order"], run["operation"]


def moment(text, minutes=0):
    return datetime.fromisoformat(text) + timedelta(minutes=minutes)


def later(text, minutes):
    return moment(text, minutes).isoformat(timespec="minutes")


def random_edit(chance, document, plan):
    """Most can be made, and some cannot."""
    run, kind = chance.choice(plan["operations"]), chance.choice(KINDS)
    [order] = [order for order in document["orders"] if order["name"] == run["order"]]
    [step] = [step for step in order["operations"] if step["name"] == run["operation"]]
    able = chance.choice(sorted(step["minutes"]))
    machine = chance.randint(1, next(c.get("machines", 1) for c in document["centres"] if c["name"] == able))
    queue = [
        name_of(r) for r in plan["operations"] if (r["centre"], r["machine"]) == (able, machine) and "state" not in r
    ]
    near = later(run["start"], chance.choice([-600, -95, -30, 0, 45, 300]))
    span = {"from": near, "to": later(near, chance.choice([90, 700]))}
    place = chance.choice([{"at": near}, {"before": chance.choice(queue)} if queue else {}, {}])
    fields = {
        "move": {**name_of(run), "centre": able, "machine": machine, **place},
        "sequence": {"centre": able, "machine": machine, "operations": chance.sample(queue, len(queue))},
        "pin": {**name_of(run), **chance.choice([{}, {"start": near}])},
        "unpin": name_of(chance.choice(plan.get("imposed", {}).get("pins") or [run])),
        "freeze": {"hours": chance.choice([0, 1, 5, 30])},
        "release": {"centre": run["centre"]},
        "priority": {"order": run["order"], "priority": chance.randint(1, 3)},
        "hold": {"order": run["order"], "reason": "paper", **chance.choice([{}, {"until": near}])},
        "unhold": {"order": run["order"]},
        "breakdown": {"centre": able, **span, **chance.choice([{}, {"machine": machine}])},
        "overtime": {"centres": [able], **span},
        "rework": {"order": run["order"], "operations": [run["operation"]], "percent": chance.choice([100, 35])},
        "rush": {"product": "card", "quantity": 1, "placing": chance.choice(["harmless", "earliest"])},
        "replan": {"now": near, "as_planned": chance.random() < 0.5},
    }
    return {"kind": kind, **fields[kind]}


def with_progress(chance, document, plan):
    """The shop some time into the plan: what has begun is done, running or paused."""
    now = moment(chance.choice(plan["operations"])["start"], chance.choice([1, 20, 200]))
    stamp, orders = now.isoformat(timespec="minutes"), []
    for order in document["orders"]:
        progress = {known["operation"]: known for known in order.get("progress", [])}
        for run in plan["operations"]:
            if run["order"] == order["name"] and moment(run["start"]) < now and "state" not in run:
                how = [{"ended": run["end"]}] * 4 if moment(run["end"]) <= now else []
                how += [{}, {"percent": 40, "reported": stamp}, {"percent": 60, "reported": stamp, "paused": stamp}]
                where = {key: run[key] for key in ("operation", "centre", "machine")}
                progress[run["operation"]] = where | {"started": run["start"]} | chance.choice(how)
        orders.append(order | {"progress": list(progress.values())})
    return document | {"orders": orders}


def assert_sound(document, plan):
    """Work gets its minutes in working time and in route order, begun work stays, and what is imposed is kept."""
    plain, runs = PlainShop(document), {key_of(run): run for run in plan["operations"]}
    start, end = ({key: plain.minute(run[side]) for key, run in runs.items()} for side in ("start", "end"))
    for order in document["orders"]:
        progress, before = {known["operation"]: known for known in order.get("progress", [])}, []
        for step in order["operations"]:
            key, known = (order["name"], step["name"]), progress.get(step["name"], {})
            after, before, run = step.get("after", before), [step["name"]], runs[key]
            if known and "paused" not in known:
                assert (run["centre"], start[key]) == (known["centre"], plain.minute(known["started"]))
                assert "ended" not in known or end[key] == plain.minute(known["ended"])
                continue
            worked = sum(plain.is_open(run["centre"], minute, run["machine"]) for minute in range(start[key], end[key]))
            assert worked == -(-step["minutes"][run["centre"]] * (100 - known.get("percent", 0)) // 100)
            assert all(start[key] >= end[order["name"], name] for name in after)
    imposed = plan.get("imposed", {})
    for queue in imposed.get("queues", []):
        keys, place = list(map(key_of, queue["operations"])), (queue["centre"], queue["machine"])
        waiting = {key for key, run in runs.items() if run.get("state") in (None, "paused")}
        assert set(keys) == {key for key in waiting if (runs[key]["centre"], runs[key]["machine"]) == place}
        assert all(end[first] <= start[second] for first, second in pairwise(keys))
    for pin in [*imposed.get("pins", []), *imposed.get("freeze", {}).get("operations", [])]:
        assert (runs[key_of(pin)]["centre"], start[key_of(pin)]) == (pin["centre"], plain.minute(pin["start"]))


def assert_nothing_dropped(before, after, edit):
    """What was imposed still is, unless this edit or a note of the plan says otherwise."""
    old, new = before.get("imposed", {}), after.get("imposed", {})
    begun = {key_of(run) for run in after["operations"] if run.get("state") in ("running", "done")}
    if edit["kind"] in ("move", "sequence", "release", "pin", "unpin", "freeze") or not after.get("notes"):
        touched = begun | {key_of(name) for name in ([edit] if "operation" in edit else [])}
        assert all(pin in new["pins"] for pin in old.get("pins", []) if key_of(pin) not in touched)
        for queue in old.get("queues", []):
            if edit["kind"] not in ("sequence", "release") or edit["centre"] != queue["centre"]:
                [now] = [q for q in new["queues"] if (q["centre"], q["machine"]) == (queue["centre"], queue["machine"])]
                kept = [key for key in map(key_of, queue["operations"]) if key not in touched]
                assert [key for key in map(key_of, now["operations"]) if key in kept] == kept
        if "freeze" in old and edit["kind"] not in ("freeze", "replan"):
            assert all(
                pin in new["freeze"]["operations"] for pin in old["freeze"]["operations"] if key_of(pin) not in begun
            )
