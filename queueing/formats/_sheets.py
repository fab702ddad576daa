"""A result as tables, the main one first. Times and rates stay in the queue's own unit."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from dss.documents import Json
from dss.tables import OutputSheet, csv_bytes, spans_text, workbook_bytes
from queueing.formats._figures import MEASURES

INTERVAL_COLUMNS = {
    "start": "Start",
    "calls": "Calls",
    "handle_time": "Handle time (s)",
    "agents": "Agents",
    "at_work": "At work",
    "added": "Added for backlog",
    "cover": "Cover",
    "service_level": "Service level",
    "uncorrected_service_level": "Before correction",
    "p_wait": "Have to wait",
    "occupancy": "Staff busy",
    "mean_in_queue": "Waiting",
    "backlog": "Left waiting",
    "p_extra_on": "Extra hands at work",
    "p_abandon": "Give up",
    "p_block": "Find no room",
}
_POLICY = {
    "servers": "Servers",
    "extra_servers": "Extra",
    "action_line": "Action line",
    "alarm_line": "Alarm line",
    "cost": "Cost",
    "service_level": "Service level",
}
_SHIFT = {
    "start": "Start",
    "end": "End",
    "name": "Shift",
    "breaks": "Breaks",
    "people": "People",
    "hours": "Hours",
    "cost": "Cost",
}
_ESTIMATE = {"mean": "Simulated", "low": "Low", "high": "High", "exact": "Exact"}


def result_workbook(result: Json) -> bytes:
    return workbook_bytes(result_sheets(result))


def result_csv(result: Json) -> bytes:
    """The main table alone."""
    return csv_bytes(result_sheets(result)[0])


def result_sheets(result: Json) -> list[OutputSheet]:
    sheets = []
    if "shifts" in result:
        sheets.append(
            _sheet("Roster", _SHIFT, [row | {"breaks": spans_text(row["breaks"])} for row in result["shifts"]])
        )
    if "intervals" in result:
        sheets.append(_intervals(result["intervals"]))
    if result.get("uncovered"):
        columns = {"from": "Short from", "to": "Until", "short": "People short", "cause": "Cause"}
        sheets.append(_sheet("Not covered", columns, result["uncovered"]))
    if "measures" in result:
        rows = [
            result["measures"][key] | {"label": MEASURES[key].label} for key in MEASURES if key in result["measures"]
        ]
        sheets.append(_sheet("Simulation", {"label": "Measure"} | _ESTIMATE, rows))
    if "frontier" in result:
        columns = _POLICY | {"rule": "Rule"}
        sheets += [_sheet("Best", columns, [result["best"], result["best_fixed"]])]
        sheets += [
            _sheet("Frontier", columns, result["frontier"]),
            _sheet("Fixed teams", _POLICY, result["fixed_teams"]),
        ]
    if "dimensions" in result:
        columns = {key: key.capitalize() for key in ("name", "weight", "score", "source", "measure", "value", "goal")}
        sheets.append(
            _sheet("Scorecard", columns, [*result["dimensions"], {"name": "index", "score": result.get("index")}])
        )
    return sheets or _analysis(result)


def _analysis(result: Json) -> list[OutputSheet]:
    teams = [result, *result.get("fixed_teams", [])]
    rows = [[measure.label, *(team.get(key) for team in teams)] for key, measure in MEASURES.items() if key in result]
    states, waiting = result["distribution"], result["waiting"]
    chances = enumerate(zip(states["regular"], states["extra_on"], strict=True), states["first"])
    columns = {"present": "Present", "extra_on": "Extra hands in", "p_return": "D", "mean_exit_time": "M"}
    return [
        OutputSheet("Measures", ["Measure", "This queue", *(f"Always {team['servers']}" for team in teams[1:])], rows),
        OutputSheet("States", ["Present", "Regular team", "Extra hands in"], [(at, *pair) for at, pair in chances]),
        OutputSheet("Waits", ["Time", "Started by then"], list(zip(waiting["times"], waiting["started"], strict=True))),
        *([_sheet("Exits", columns, result["exits"])] if "exits" in result else []),
    ]


def _intervals(rows: Sequence[Json]) -> OutputSheet:
    """A simulated measure gets a column for each of its figures."""
    simulated = {key for row in rows for key, value in row.items() if isinstance(value, dict)}
    columns = {key: label for key, label in INTERVAL_COLUMNS.items() if key not in simulated}
    for key in (key for key in INTERVAL_COLUMNS if key in simulated):
        columns |= {f"{key}.{end}": f"{INTERVAL_COLUMNS[key]}, {word.lower()}" for end, word in _ESTIMATE.items()}
    flat = [
        row | {f"{key}.{end}": value for key in simulated for end, value in row.get(key, {}).items()} for row in rows
    ]
    return _sheet("Intervals", columns, flat)


def _sheet(name: str, columns: Mapping[str, str], rows: Sequence[Json]) -> OutputSheet:
    keys = [key for key in columns if not rows or any(key in row for row in rows)]
    return OutputSheet(
        name, [columns[key] for key in keys], [[_cell(key, row.get(key)) for key in keys] for row in rows]
    )


def _cell(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    is_dated = key in ("start", "end", "from", "to") and len(value) == len("2027-03-15T08:00")
    return datetime.fromisoformat(value) if is_dated else value
