"""What a planner should know before a plan goes to the floor."""

from datetime import datetime

from dss.documents import Json
from dss.errors import quoted
from dss.tables import listed
from planning.documents._reimport import is_open
from planning.documents._times import epoch_minute
from planning.models import Plan
from planning.services.changes import with_changes
from planning.services.shops import load_document


def doubts_about_publishing(plan: Plan) -> list[str]:
    """The open orders that it lacks, and the work that it has on machines which have stopped since it was made."""
    if not plan.is_outdated or plan.published:
        return []
    then, result, changes = plan.renames.applied_to([plan.document, plan.result, plan.own_changes])
    now, planned = with_changes(load_document(plan.shop), changes).document, {own["name"] for own in then["orders"]}
    doubts = []
    if lacking := [order["name"] for order in now["orders"] if order["name"] not in planned and is_open(order)]:
        doubts.append(
            f"It lacks the open order{'s' * (len(lacking) > 1)} {listed(lacking)}, which no dispatch list would show."
        )
    done = {
        (order["name"], own["operation"])
        for order in now["orders"]
        for own in order.get("progress", [])
        if "ended" in own
    }
    runs = [run for run in result["operations"] if (run["order"], run["operation"]) not in done]
    known = {centre["name"]: centre.get("downtime", []) for centre in then["centres"]}
    for centre in now["centres"]:
        stops = [stop for stop in centre.get("downtime", []) if stop not in known.get(centre["name"], ())]
        there = (run for run in runs if run["centre"] == centre["name"])
        if hit := dict.fromkeys(run["order"] for run in there if any(_overlap(run, stop, plan) for stop in stops)):
            doubts.append(f"It has work on {listed(hit)} at {quoted(centre['name'])} while that is down.")
    return doubts


def _overlap(run: Json, stop: Json, plan: Plan) -> bool:
    start, end, stops, resumes = (
        epoch_minute(datetime.fromisoformat(text), plan.zone)
        for text in (run["start"], run["end"], stop["from"], stop["to"])
    )
    return stop.get("machine", run["machine"]) == run["machine"] and start < resumes and stops < end
