"""A template's set-up time and rate, fitted to the actual times."""

from collections.abc import Sequence
from statistics import fmean

from dss.documents import Json
from dss.errors import InputError, quoted, suggestion
from fitting.documents import FitOptions, parse_fit
from fitting.engine import run_fit
from planning.documents import Rate, Shop
from planning.documents._changes import named
from planning.documents._limits import MAX_MINUTES
from planning.documents._run_times import RunTimeQuestion, TemplateStep
from planning.engine._actual_times import Observation, observations

FEWEST_RUNS = 3

_FIXED = "The times do not clearly grow with the quantity, so one fixed time is fitted."
_NO_SET_UP = "The best line would have a set-up below 0, so the set-up is held at 0."
_SET_UP_KEPT = "These runs cannot tell the set-up from the rate, so the set-up is kept and only the rate is fitted."


def rate_of(shop: Shop, step: TemplateStep) -> Rate:
    """Raises InputError."""
    rates = named(named(shop.products, step.product, "product").operations, step.operation, "operation").rates
    if step.centre not in rates:
        raise InputError.at(
            "centre", f"the operation has no rate at {quoted(step.centre)}{suggestion(step.centre, rates)}"
        )
    return rates[step.centre]


def run_time_overview(shop: Shop) -> list[Json]:
    """Each rate that has actual times: how many, and by what share they exceed it."""
    rates = {
        (p.name, own.name, centre): rate
        for p in shop.products
        for own in p.operations
        for centre, rate in own.rates.items()
    }
    rows = []
    for key, seen in sorted(observations(shop).items()):
        used = [own for own in seen if not own.doubt]
        planned = sum(rates[key].minutes_for(own.quantity or 0) for own in used)
        row = dict(zip(("product", "operation", "centre"), key, strict=True)) | {"rate": rates[key].as_json()}
        rows.append(
            row | {"runs": len(used), "excess": sum(own.minutes for own in used) / planned - 1 if planned else None}
        )
    return rows


def estimate_run_time(shop: Shop, question: RunTimeQuestion) -> Json:
    """The `old` rate, the `new` one if the runs allow it, and the evidence. Raises InputError."""
    old, left_out = rate_of(shop, question), set(question.leave_out)
    seen = observations(shop).get((question.product, question.operation, question.centre), [])
    for name in left_out - {own.order for own in seen}:
        raise InputError.at("leave_out", f"the order {quoted(name)} has no actual time for this")
    used = [own for own in seen if not own.doubt and own.order not in left_out]
    answer: Json = {"new": None, "message": f"It takes {FEWEST_RUNS} finished runs, and there are {len(used)}."}
    if len(used) >= FEWEST_RUNS:
        answer = _fitted(used, old, FitOptions(loss="huber" if question.robust else "squares"))
    rates = {"old": old} | ({"new": Rate(**answer["new"])} if answer["new"] else {})
    outliers = answer.pop("outliers", ())
    evidence = [
        own._asdict()
        | {"is_used": not own.doubt and own.order not in left_out, "is_outlier": own.order in outliers}
        | {key: rate.minutes_for(own.quantity) for key, rate in rates.items() if own.quantity}
        for own in seen
    ]
    misses = {key: fmean(abs(row[key] - row["minutes"]) for row in evidence if row["is_used"]) for key in rates if used}
    return {"old": old.as_json(), **answer, "runs": len(used), "mean_miss": misses, "evidence": evidence}


def _fitted(used: Sequence[Observation], old: Rate, options: FitOptions) -> Json:
    """The fullest model that the runs support. It is linear in the minutes a unit, whose interval is then sound."""
    data = {"quantity": [own.quantity for own in used], "minutes": [own.minutes for own in used]}

    def fit(setup: object, with_rate: bool) -> Json:
        return run_fit(
            parse_fit({"model": f"minutes ~ {setup}{' + each*quantity' * with_rate}", "data": data}), options
        )

    def grows(result: Json, end: str) -> bool:
        return bool(result["converged"] and (result["parameters"]["each"][end] or 0) > 1e-9)

    result, setup, message = fit("setup", True), 0, "Both the set-up and the rate are fitted."
    if grows(result, "low"):
        if result["parameters"]["setup"]["value"] < -0.5:
            result, message = fit(0, True), _NO_SET_UP
    elif old.per_hour and grows(result := fit(old.setup, True), "value"):
        setup, message = old.setup, _SET_UP_KEPT
    else:
        result, message = fit("setup", False), _FIXED
    if not result["converged"]:
        return {"new": None, "message": result["message"]}
    found, intervals = result["parameters"], {}
    if own := found.get("setup"):
        setup, intervals["setup"] = (
            min(MAX_MINUTES, max(0, round(own["value"]))),
            [max(0, own["low"] or 0), own["high"]],
        )
    new: Json = {"setup": setup}
    if own := found.get("each"):
        new["per_hour"] = float(f"{60 / own['value']:.4g}")
        intervals["per_hour"] = [60 / end if end and end > 0 else None for end in (own["high"], own["low"])]
    rows = zip(result["residuals"]["row"], result["residuals"]["is_outlier"], strict=True)
    outliers = {used[row - 1].order for row, is_outlier in rows if is_outlier}
    return {"new": new, "message": message, "intervals": intervals, "outliers": outliers}
