"""What the columns of a table of demand mean, where only demand can tell."""

import re
from contextlib import suppress

from dss.errors import quoted
from dss.tables import (
    Reading,
    Row,
    Table,
    are_figures,
    cell_text,
    choose_rows,
    listed,
    read_stamp,
    rows_of,
    share_of,
    unfolded,
)
from dss.week import weekday_named

PARTS = ("talk", "hold", "wrap_up")

_ALL_QUEUES = re.compile(
    r"(?:grand |sub-?)?totals?|all(?: \w+s)?|overall|gesamt|tod[ao]s|tout(?:es)?|tous", re.IGNORECASE
)
_COUNTS = [("call",), ("contact",), ("volume",), ("offered",)]


def demand_rows(table: Table, reading: Reading) -> list[Row]:
    """A column for each day, or for each time of day, gives a row for each. A sheet may be named after its weekday."""
    choose_rows(table)
    ends = [
        at for at in table.unused() if "end" in table.heading(at).words and share_of("stamp", table.sample(at)) == 1
    ]
    if ends and "start" not in table.positions:
        table.meanings[ends[0]] = "start"
    _settle_counts(table)
    if "handle_time" in table.positions and table.heading(table.positions["handle_time"]).words.isdisjoint(PARTS):
        _unread(table, *PARTS)
    if has_counts(table):
        _unread(table, "wait", "outcome")
    if has_counts(table) and not table.with_meaning("calls", "counts", "abandoned"):
        table.warn(
            "is taken as all the calls, though those who gave up are not in it", None, "answered", "columns", "calls"
        )
    _settle_queues(table)
    day = weekday_named(table.sheet.name) if "date" not in table.positions and len(table.sheet.name) > 2 else None
    rows = rows_of(reading.read(table))
    for row in rows if day else ():
        row.record.values["date"] = day
    if "counts" in table.positions:
        return [
            own for row in rows for own in unfolded(row, "counts", lambda key, calls: {"calls": calls, **_when(key)})
        ]
    return rows


def has_counts(table: Table) -> bool:
    return bool(table.with_meaning("calls", "counts", "answered"))


def _when(heading: str) -> dict[str, str]:
    """The day or the time that heads a column of counts; or else it is one of several queues."""
    with suppress(ValueError):
        stamp = read_stamp(heading, None) if len(heading) > 2 else ""
        return {"start" if ":" in stamp else "date": stamp} if stamp else {"queue": heading}
    return {"queue": heading}


def _settle_counts(table: Table) -> None:
    """In a log, whose times are irregular, "Call no" and "Customer" count nothing."""
    if (at := table.positions.get("calls")) is not None and not table.is_decided(at) and "start" in table.positions:
        minutes = [
            match[1]
            for cell in table.sample(table.positions["start"])
            if (match := re.search(r"\d:(\d\d)", cell_text(cell)))
        ]
        is_plural = table.headings[at].lower().endswith("s") or "volume" in table.heading(at).words
        if sum(int(own) % 5 > 0 for own in minutes) > len(minutes) / 2 and not is_plural:
            _unread(table, "calls")
    across = [at for at in table.unused() if "queue" not in _when(table.headings[at]) and are_figures(table.sample(at))]
    if len(across) > 1 and not has_counts(table):
        table.meanings |= dict.fromkeys(across, "counts")
    alike = [at for at in table.unused() if table.heading(at).subject[-1:] in _COUNTS and are_figures(table.sample(at))]
    if len(alike) > 1 and not has_counts(table):
        table.meanings |= dict.fromkeys(alike, "counts")
        for position in alike:
            table.warn(
                "is added to the other columns of calls, as if one team served them all", None, position, "columns"
            )


def _settle_queues(table: Table) -> None:
    """Whatever its heading, a column of text names the queues if it tells apart the rows of one interval."""
    if "queue" not in table.positions and has_counts(table):
        times = [*zip(*map(table.cells, table.with_meaning("start", "date")), strict=True)]
        for position in table.unused() if len(set(times)) < len(times) else ():
            if not are_figures(table.sample(position)) and len(
                {*zip(times, table.cells(position), strict=True)}
            ) == len(times):
                table.meanings[position] = "queue"
                break
    for position in table.with_meaning("queue"):
        queues = [
            (number, cell_text(cell)) for (number, _), cell in zip(table.rows, table.cells(position), strict=True)
        ]
        if 0 < len(sums := [number for number, name in queues if _ALL_QUEUES.fullmatch(name)]) < len(queues):
            table.leave_out(sums)
            table.note("the rows for all queues together are left out, since each queue has its own")
        if len(names := dict.fromkeys(filter(None, map(cell_text, table.cells(position))))) > 1:
            cause = f"names {len(names):,} queues, {listed(names)}, which are added up as if one team served them all"
            table.warn(cause, None, position, "only")


def _unread(table: Table, *keys: str) -> None:
    for position in table.with_meaning(*keys):
        if not table.is_decided(position):
            table.meanings[position] = ""
            table.note(f"column {quoted(table.label(position))} is not used")
