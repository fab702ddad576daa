"""Routes as rows: one for each centre that can do an operation."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Literal

from dss.documents import Json
from dss.errors import quoted
from planning.formats._lists import after_text, read_after
from planning.formats._origins import Origins, Row

# An order's operations have minutes at each centre, and a product's have rates.
TimesKey = Literal["minutes", "rates"]

_DETAILS = ("family", "wait_after", "after")


def route_rows(route: Sequence[Json]) -> Iterator[Json]:
    """An operation's details stand in its first row."""
    for step in route:
        details = {
            "family": step.get("family"),
            "wait_after": step.get("wait_after"),
            "after": after_text(step.get("after")),
        }
        for centre, time in (step.get("minutes") or step["rates"]).items():
            yield {
                "operation": step["name"],
                "centre": centre,
                **details,
                **(time if "rates" in step else {"minutes": time}),
            }
            details = {}


def read_route(rows: Sequence[Row], times_key: TimesKey, centres: Collection[str], origins: Origins) -> list[Json]:
    """Neighbouring rows with one operation name are alternatives."""
    route: list[Json] = []
    for name, row in _named(_in_step_order(rows, origins), origins):
        if not route or route[-1]["name"] != name:
            route.append({"name": name, times_key: {}})
            origins.mark(route[-1], row, "operation")
        step, centre = route[-1], row.get("centre") or ""
        if centre in step[times_key]:
            cause = f"{quoted(name)} has {quoted(centre)} twice; give a second visit an operation name of its own"
            origins.refuse(row, "centre", cause)
        step[times_key][centre] = (row.get("minutes") or 0) if times_key == "minutes" else _rate(row, origins)
        origins.mark(step[times_key], row, times_key if centre in centres else "centre", at=centre)
        for key, value in row.filled(*_DETAILS).items():
            if step.setdefault(key, value) != value:
                origins.refuse(row, key, f"differs from the row above, which is the same operation {quoted(name)}")
            origins.mark(step, row, key, at=key)
    names = {step["name"] for step in route}
    for step in route:
        if "after" in step:
            step["after"] = read_after(step["after"], names)
    return route


def _rate(row: Row, origins: Origins) -> Json:
    rate = row.filled("setup", "per_hour")
    origins.mark(rate, row)
    return rate


def _in_step_order(rows: Sequence[Row], origins: Origins) -> Sequence[Row]:
    """By their step numbers, if they have any. A step column of words names the operations."""
    numbered = [row for row in rows if _step_number(row) is not None]
    if len(numbered) == len(rows):
        return sorted(rows, key=lambda row: _step_number(row) or 0)
    for row in rows if numbered else ():
        if _step_number(row) is None:
            origins.refuse(row, "step", "needs a number, as the other steps of its route have")
    return rows


def _step_number(row: Row) -> float | None:
    text = row.get("step")
    return float(text) if text and text.replace(".", "", 1).isdecimal() else None


def _named(rows: Sequence[Row], origins: Origins) -> Iterator[tuple[str, Row]]:
    """Without a column of names, an operation is called after its step or else its centre."""
    visits: Counter[str] = Counter()
    for row in rows:
        name = row.get("operation") or row.get("step")
        if not name:
            if "operation" in row.record.values:
                origins.refuse(row, "operation", "is empty; name the operation, repeating the name for an alternative")
            centre = row.get("centre") or "?"
            visits[centre] += 1
            name = centre if visits[centre] == 1 else f"{centre} ({visits[centre]})"
        yield name, row
