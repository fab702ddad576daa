"""The differences between a shop and a file, as a planner reads them."""

from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from planning.documents._fields import Path
from planning.documents._reimport import EntryDifference
from planning.formats._layouts import LAYOUTS

_TITLES = {
    column.key: column.title for key in ("centres", "operations") for column in LAYOUTS[key].columns if not column.exact
} | {"wait_after": "Wait after", "minutes": "Time", "rates": "Rates", "shifts": "Shifts", "closed": "Holiday"}
_DEFAULTS = {"priority": "1", "machines": "1", "wait_after": "0 min"}


class Line(NamedTuple):
    entry: str
    field: str
    here: str
    in_file: str

    def __str__(self) -> str:
        return f"{self.entry}, {self.field}: {self.here} → {self.in_file}"


def line_of(found: EntryDifference) -> Line:
    path, here, in_file, *_ = found.difference
    entry = f"{found.section[:-1].capitalize()} {found.name}"
    if path[0] == "operations" and len(path) == 2:
        return Line(entry, path[1], *("in the route" if own else "not in the route" for own in (here, in_file)))
    return Line(entry, _field(path), *(_words(own, path) for own in (here, in_file)))


def _field(path: Path) -> str:
    if path[0] == "operations":
        return f"{path[1]}: {_field(path[2:])}"
    if path[0] in ("details", "progress"):
        return path[1] + ": Actual times" * (path[0] == "progress")
    return _TITLES.get(path[0]) or path[0].replace("_", " ").capitalize()


def _words(value: Any, path: Path) -> str:
    key = "details" if path[-2:-1] == ("details",) else path[-1]
    if value is None or value == []:
        return _DEFAULTS.get(key, "none")
    if key == "minutes" and isinstance(value, dict):
        return " or ".join(f"{minutes:,} min on {centre}" for centre, minutes in value.items())
    if isinstance(value, dict):
        return ", ".join(f"{own.replace('_', ' ')} {_words(value[own], (own,))}" for own in value if own != "operation")
    if isinstance(value, list):
        return ("; " if isinstance(value[0], dict) else ", ").join(_words(own, ("",)) for own in value)
    if isinstance(value, int | float):
        return f"{value:,.10g}" + " min" * (key == "wait_after")
    if key != "details" and value[10:11] == "T":
        with suppress(ValueError):
            moment = datetime.fromisoformat(value)
            return f"{moment:%a} {moment.day} {moment:%b %Y, %H:%M}"
    return str(value)
