"""The seconds that one customer takes, from one column or from talk, hold and wrap-up."""

from collections.abc import Sequence

import numpy as np

from dss.errors import InputError
from dss.tables import Row, Table
from queueing.documents._timetable import Floats
from queueing.formats._demand_tables import PARTS, has_counts
from queueing.formats._figures import duration

_SHORTEST_LIKELY, _LONGEST_LIKELY = 10, 3_600  # seconds


def handle_times(rows: Sequence[Row]) -> Floats:
    """NaN where none is given. A total is shared among the calls that were answered, or else among all."""
    seconds = np.full(len(rows), np.nan)
    for table in dict.fromkeys(row.source for row in rows):
        own = [index for index, row in enumerate(rows) if row.source is table]
        if positions := table.with_meaning("handle_time", *PARTS):
            parts = np.array([_for_one(table, at, [rows[index] for index in own]) for at in positions])
            talk = parts[[table.meanings[at] in ("talk", "handle_time") for at in positions]]
            is_unknown = np.isnan(talk if len(talk) else parts).all(axis=0)  # wrap-up alone is no handle time
            seconds[own] = np.where(is_unknown, np.nan, np.nansum(parts, axis=0))
            _tell(table, positions, seconds[own], np.array([rows[index].get("calls") for index in own], float))
    return seconds


def _for_one(table: Table, position: int, rows: Sequence[Row]) -> Floats:
    seconds = np.array([row.get(table.meanings[position]) for row in rows], float)
    if not (table.heading(position).is_total and has_counts(table)):
        return seconds
    calls = np.array([row.get("answered" if "answered" in table.positions else "calls") for row in rows], float)
    shared: Floats = seconds / np.where(calls > 0, calls, np.nan)
    return shared


def _tell(table: Table, positions: list[int], seconds: Floats, calls: Floats) -> None:
    if not (seconds > 0).any():
        return
    if np.nanmax(seconds) < 0.05:
        cause = "has only times far below a second, as parts of a day would be; format it as a time"
        raise InputError([table.problem(cause, None, positions[0], "units")])
    typical, heading = float(np.median(seconds[seconds > 0])), table.heading(positions[0])
    is_shared = heading.is_total and has_counts(table)
    how = f"{', added up' * (len(positions) > 1)}{', shared among the calls' * is_shared}"
    told = f"one customer typically takes {duration(typical)}"
    table.note(f"by column{'s' * (len(positions) > 1)} {table.named(positions)}{how}, {told}")
    if is_shared and typical < _SHORTEST_LIKELY:
        table.warn(f"is read as the total of each interval, so {told}; it may be a mean", None, positions[0], "units")
    elif typical < _SHORTEST_LIKELY and not heading.unit:
        table.warn(f"is read as seconds, so {told}; it may be in minutes", None, positions[0], "units")
    elif (typical > _LONGEST_LIKELY or _rise_together(seconds, calls)) and has_counts(table):
        for at in (at for at in positions if table.heading(at).words.isdisjoint(["mean", "total", "h", "hour"])):
            table.warn(f"is read as a mean, so {told}; it may be the total of each interval", None, at, "units")
    if table.positions.keys().isdisjoint(["handle_time", "wrap_up"]):
        table.note("it has no wrap-up, so the handle time lacks any work that is done after a call")


def _rise_together(seconds: Floats, calls: Floats) -> bool:
    """Whether the times vary much less once they are shared among the calls."""
    known = (seconds > 0) & (calls > 0)
    return bool(known.sum() > 1 and 2 * np.log(seconds[known] / calls[known]).std() < np.log(seconds[known]).std())
