"""A result in the terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

from dss.documents import Json
from dss.tables import cell_text
from dss.terminal import new_console, text_table
from queueing.documents import Queue
from queueing.formats._figures import MEASURES, number, percent, shown
from queueing.formats._sheets import result_sheets

_MOST_ROWS = 400
_SHARES = ("Service level", "Staff busy")
_KEYS = {name: key for key, measure in MEASURES.items() for name in (key, measure.label)}
# Of the tables that are too wide to show whole.
_SHOWN = {
    "Intervals": ("Start", "Calls", "Agents", "Added for backlog", *_SHARES, "Left waiting"),
    "Frontier": ("Servers", "Extra", "Action line", "Alarm line", "Cost", "Service level"),
    "Scorecard": ("Name", "Weight", "Score", "Source", "Value", "Goal"),
}


def print_result(queue: Queue, result: Json) -> None:
    console, unit = new_console(), queue._seconds if "time_unit" in queue.model_fields_set else None
    sheets = {sheet.name: sheet for sheet in result_sheets(result)}
    sheet = sheets.get("Simulation") or sheets.get("Frontier") or next(iter(sheets.values()))
    headings = [heading for heading in sheet.headings if heading in _SHOWN.get(sheet.name, sheet.headings)]
    rows = [_texts(dict(zip(sheet.headings, row, strict=True)), headings, unit) for row in sheet.rows[:_MOST_ROWS]]
    console.print(text_table(queue.name or sheet.name, headings, rows))
    if len(sheet.rows) > _MOST_ROWS:
        console.print(f"And {len(sheet.rows) - _MOST_ROWS:,} more rows, which --output saves.")
    for line in _conclusions(result):
        console.print(line)


def _texts(row: dict[str, Any], headings: Sequence[str], unit: int | None) -> list[str]:
    def text(heading: str, value: Any) -> str:
        if not isinstance(value, int | float):
            return "–" if value is None else cell_text(value)
        if row.get("Measure") and heading not in ("Weight", "Score"):
            return shown(_KEYS[row["Measure"]], value, unit)
        return percent(value) if heading in _SHARES else number(value)

    return [text(heading, row[heading]) for heading in headings]


def _conclusions(result: Json) -> Iterator[str]:
    if "rule" in result:
        yield result["rule"]
    if "best" in result:
        best, fixed = result["best"], result["best_fixed"]
        yield best["rule"]
        yield f"It costs {number(best['cost'])}, against {number(fixed['cost'])} for a fixed {fixed['servers']:,}."
    if "agent_hours" in result:
        yield f"Hours needed: {result['agent_hours']:,.1f}. Most people at once: {result['peak_agents']:,}."
    if "rostered_hours" in result:
        yield f"Hours rostered: {result['rostered_hours']:,.1f}. Cost: {result['cost']:,.2f}."
