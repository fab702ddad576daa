"""Results as their pages show them: in words, hours and minutes."""

from dss.documents import Json
from dss.errors import InputError, sentence
from queueing.documents import Queue
from queueing.documents._queue import DIMENSIONS
from queueing.formats._figures import COSTS, MEASURES, duration, number, percent, shown
from queueing.forms.settings import SettingsForm
from queueing.views import intervals

_HEADLINES = ("service_level", "mean_wait", "p_extra_on", "switch_rate")
_HEADLINES_WITHOUT_A_RULE = ("service_level", "mean_wait", "p_wait", "occupancy")
_OF_THE_RULE = ("p_extra_on", "switch_rate", "mean_peak_duration", "p_return", "mean_exit_time")
_COMPARED = ("service_level", "mean_wait", "occupancy", "p_abandon", "p_block", "p_extra_on", "switch_rate")
_MOST_EXITS = 200
_MEANINGS = {
    "performance": "How little customers wait",
    "flexibility": "How soon a peak is over",
    "serviceability": "How soon enquiries are answered",
    "reliability": "How seldom the work is wrong",
    "courtesy": "Care and attention",
    "appearance": "Premises, equipment and print",
}


def explained(error: InputError) -> str:
    [problem, *_] = error.problems
    if problem.place == "handle_time":
        return "First say how many minutes a customer takes, which the demand does not."
    return sentence(problem.message if problem.place == "servers" else str(problem))


def of_analysis(queue: Queue, result: Json) -> Json:
    unit, teams = queue._seconds, [result, *result.get("fixed_teams", [])]
    labels = _labels(queue.wait_target or 0, unit)
    keys = [key for key in _worth_showing(MEASURES, teams) if key in result]
    headlines = _HEADLINES if "fixed_teams" in result else _HEADLINES_WITHOUT_A_RULE
    exits = [
        (
            state,
            shown("p_return", state.get("p_return"), unit),
            shown("mean_exit_time", state.get("mean_exit_time"), unit),
        )
        for state in result.get("exits", [])[-_MOST_EXITS:]
    ]
    return {
        "result": result,
        "headlines": [(labels[key], shown(key, result[key], unit)) for key in headlines],
        "rows": [(labels[key], [_cell(key, team, unit) for team in teams]) for key in keys],
        "exits": exits,
    }


def of_design(result: Json, unit: int) -> Json:
    def an_hour(cost: float) -> str:
        return f"{cost * 3600 / unit:,.2f}"

    pair, labels = [result["best"], result["best_fixed"]], _labels(result["wait_target"], unit)
    costs = [
        (label, [an_hour(one["costs"][key]) for one in pair])
        for key, label in COSTS.items()
        if any(one["costs"][key] for one in pair)
    ]
    frontier = [
        policy | {"cost": an_hour(policy["cost"]), "service_level": percent(policy["service_level"])}
        for policy in result["frontier"]
    ]
    return {
        "cost": an_hour(result["best"]["cost"]),
        "saving": an_hour(abs(result.get("saving", 0))),
        "saved_share": percent(abs(result.get("saving", 0)) / result["best_fixed"]["cost"]),
        "customers": number(result["arrival_rate"] * 3600 / unit),
        "handle_time": duration(unit / result["service_rate"]),
        "service": (labels["service_level"], percent(result["best"]["service_level"])),
        "cost_rows": [*costs, ("In all", [an_hour(one["cost"]) for one in pair])],
        "rows": [(labels[key], [_cell(key, one, unit) for one in pair]) for key in _worth_showing(_COMPARED, pair)],
        "frontier": frontier,
        "best_place": [policy["rule"] for policy in frontier].index(result["best"]["rule"]),
        "charts": {"frontier": {"result": result, "seconds": unit}},
    }


def of_simulation(result: Json, unit: int) -> Json:
    rows = [
        {
            "label": MEASURES[key].label,
            "differs": "mean" in entry and not entry["low"] <= entry["exact"] <= entry["high"],
        }
        | {end: shown(key, entry.get(end), unit) for end in ("mean", "low", "high", "exact")}
        for key in MEASURES
        if (entry := result["measures"].get(key)) and (entry["exact"] > 1e-9 or entry.get("mean"))
    ]
    if "intervals" in result:
        series = {
            end: [row.get("service_level", {}).get(end) for row in result["intervals"]]
            for end in ("mean", "low", "high", "exact")
        }
        return {"rows": rows, "charts": {"simulatedService": intervals.chart(result, [], **series)}}
    return {"rows": rows, "charts": {"simulatedWaits": result["waiting"] | {"seconds": unit}}}


def of_scorecard(queue: Queue, result: Json, form: SettingsForm) -> Json:
    rows = []
    for found in result.get("dimensions", [{"name": name} for name in DIMENSIONS]):
        name, key = found["name"], found.get("measure")
        row = found | {
            "meaning": _MEANINGS[name],
            "inputs": [form[f"quality-{name}-{what}"] for what in ("weight", "rating")],
        }
        if key:
            value = shown(key, found["value"], queue._seconds) if "value" in found else "endless"
            row["basis"] = f"{MEASURES[key].label}: {value}, for a goal of {shown(key, found['goal'], queue._seconds)}"
        rows.append(row)
    index = number(result["index"]) if "index" in result else "–"
    return {"dimensions": rows, "index": index, "unscored": [row["name"] for row in rows if "score" not in row]}


def _labels(wait_target: float, unit: int) -> dict[str, str]:
    service = f"Start within {duration(wait_target * unit)}" if wait_target else "Start at once"
    return {key: measure.label for key, measure in MEASURES.items()} | {"service_level": service}


def _worth_showing(keys: tuple[str, ...] | Json, teams: list[Json]) -> list[str]:
    can_be_absent = (*_OF_THE_RULE, "p_abandon", "p_block")
    return [key for key in keys if key not in can_be_absent or any(team.get(key) for team in teams)]


def _cell(key: str, team: Json, unit: int) -> str:
    return "–" if key in _OF_THE_RULE and not team.get(key) else shown(key, team.get(key), unit)
