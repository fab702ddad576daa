"""Tables with a column for each machine, or for each day, where others have a row."""

import re
from collections.abc import Callable

from dss.documents import Json
from dss.tables._evidence import are_dates, are_figures
from dss.tables._origins import Row
from dss.tables._table import Record, Table


def unfolded(row: Row, key: str, fields: Callable[[str, float], Json]) -> list[Row]:
    """A row for each of the columns that mean `key`, with the `fields` that its heading and its value give."""
    record = row.record
    return [
        Row(row.source, Record(record.row, record.values | fields(heading, value), record.faulty))
        for heading, value in (row.get(key) or {}).items()
    ]


def name_of_times(heading: str) -> str:
    """Of the thing whose times a column holds: "Press" for "Press (h)"."""
    unit = r"\s*[(\[].*|[ _](?:time|min|mins|minutes|h|hrs?|hours)$"
    return re.sub(unit, "", heading, flags=re.IGNORECASE) or heading


def follows_its_name(table: Table, position: int) -> bool:
    """As "Time 1" does after "Machine 1", and "Press hrs" after "Press"."""
    before, own = table.heading(position - 1), table.heading(position)
    is_a_time = own.unit.shape == "time" if own.unit else own.words & {"time", "duration"}
    is_a_pair = before.words < own.words or any(word.isdigit() for word in before.words & own.words)
    names = table.sample(position - 1)
    is_free = not ((column := table.column_at(position - 1)) and column.carried) and not table.is_decided(position)
    return bool(is_a_time and is_a_pair and is_free and names and not (are_figures(names) or are_dates(names)))
