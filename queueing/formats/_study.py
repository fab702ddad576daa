"""A design's frontier as a study document, for `makeready rank` and the ranking pages."""

from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import InputError
from queueing.documents._queue import SECONDS_IN

# Each measure of a policy: its criterion, and what it is multiplied by.
_CRITERIA: dict[str, tuple[Json, float]] = {
    "cost": ({"name": "Cost", "direction": "min", "weight": 35}, 1),
    "service_level": ({"name": "Served in time", "unit": "%", "weight": 35}, 100),
    "mean_wait": ({"name": "Mean wait", "direction": "min", "weight": 10}, 1),
    "p_extra_on": ({"name": "Time with extra hands on", "unit": "%", "direction": "min", "weight": 10}, 100),
    "switch_rate": ({"name": "Call-ins", "direction": "min", "weight": 10}, 1),
}


def frontier_study(result: Json, time_unit: str = "hour", queue_name: str | None = None) -> Json:
    """Whatever the queue's unit of time, costs and call-ins are by the hour, and waits in minutes."""
    if "frontier" not in result:
        raise InputError.at("the study", "is made from a design's frontier, and this run is no design")
    policies, criteria, columns = result["frontier"], [], []
    hourly = 3600 / SECONDS_IN[time_unit]
    units = {"cost": ("an hour", hourly), "switch_rate": ("an hour", hourly), "mean_wait": ("min", 60 / hourly)}
    for key, (criterion, factor) in _CRITERIA.items():
        if key in units:
            criterion, factor = criterion | {"unit": units[key][0]}, units[key][1]
        if all(key in policy for policy in policies):  # an older release kept only the first two
            columns.append(column := [float(f"{policy[key] * factor:.6g}") for policy in policies])
            criteria.append(criterion | {"function": "v_shape", "p": float(f"{max(column) - min(column):.3g}") or 1})
    performances = [list(row) for row in zip(*columns, strict=True)]
    name = f"Policies for {queue_name or 'the queue'}"[:MAX_NAME_LENGTH]
    return {"name": name, "alternatives": [*map(_name, policies)], "criteria": criteria, "performances": performances}


def _name(policy: Json) -> str:
    if not policy.get("extra_servers"):
        return f"Always {policy['servers']}"
    return "{servers} + {extra_servers}, in at {action_line}, out at {alarm_line}".format(**policy)
