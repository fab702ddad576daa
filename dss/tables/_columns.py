"""The columns that an importer expects, and finding them in a sheet."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice, pairwise
from typing import Literal

from dss.tables._numbers import MINUTES_IN
from dss.tables._sheet import Sheet, cell_text

# An "amount" is a number in any unit, which all the amounts of its table share.
# "minutes" are working minutes; "wait" is elapsed minutes; a "deadline" without a time is the end of its day.
# "seconds" is a short time, perhaps below zero; a "stamp" is as much of a weekday or date, and a time, as is given.
Kind = Literal[
    "text", "whole", "number", "amount", "minutes", "wait", "seconds", "moment", "deadline", "day", "clock", "stamp"
]

_ROWS_ABOVE_A_HEADER = 30
_COLUMNS_SEARCHED = 500


@dataclass(frozen=True)
class Column:
    key: str
    title: str
    kind: Kind = "text"
    also: str = ""  # other headings that mean the same, with commas between, the likeliest first
    required: bool = False

    @cached_property
    def spellings(self) -> list[str]:
        return ["".join(_words(name)) for name in (self.title, *self.also.split(",")) if name]

    def likeness(self, heading: str) -> int:
        """More than 0 if the heading names this column, and the more the surer."""
        words = _words(heading)
        candidates = [words, _words(re.sub(r"\(.*\)|\[.*]", "", heading[:200]))]
        if self.kind in ("amount", "minutes", "wait", "seconds"):
            candidates.append(tuple(word for word in words if word not in MINUTES_IN and word != "in"))
        for doubt, candidate in enumerate(candidates):
            if "".join(candidate) in self.spellings:
                return 1000 - 100 * doubt - self.spellings.index("".join(candidate))
        return 0


@dataclass(frozen=True)
class Layout:
    """A kind of table."""

    key: str
    title: str
    columns: tuple[Column, ...]
    also: str = ""  # other names for its sheet
    needs_its_name: bool = False  # since its columns alone could pass for another table's
    most_rows: int | None = None  # a longer table is refused before its cells are read

    def column(self, key: str) -> Column | None:
        return next((column for column in self.columns if column.key == key), None)

    def names(self, sheet: Sheet) -> bool:
        words = _words(sheet.name)
        known = {"".join(_words(name)) for name in (self.title, *self.also.split(",")) if name}
        return not known.isdisjoint([*words, *map("".join, pairwise(words))])

    def match(self, headings: Sequence[str]) -> dict[str, int]:
        """The position of each column that the headings name."""
        offers = [
            (-likeness, position, column.key)
            for position, heading in enumerate(headings[:_COLUMNS_SEARCHED])
            for column in self.columns
            if heading and (likeness := column.likeness(heading))
        ]
        found: dict[str, int] = {}
        for _, position, key in sorted(offers):
            if key not in found and position not in found.values():
                found[key] = position
        return found


@lru_cache(maxsize=4096)
def _words(text: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W_]+", plain.casefold()))


def unit_in(heading: str) -> float | None:
    """The minutes in the unit that a heading names, as in "Run time (h)"."""
    return next((MINUTES_IN[word] for word in reversed(_words(heading)) if word in MINUTES_IN), None)


def find_header(sheet: Sheet, layout: Layout | None) -> tuple[int, list[str]]:
    """The index and text of the row that names the most columns; failing that, of the first of the fullest rows."""
    filled = ((index, [cell_text(cell) for cell in row]) for index, row in enumerate(sheet.rows) if any(row))
    top = list(islice(filled, _ROWS_ABOVE_A_HEADER))
    if not top:
        return 0, []
    widest = max(sum(map(bool, texts)) for _, texts in top)
    # A title such as "Orders" may name one column, but it does not fill half a row.
    candidates = [row for row in top if 2 * sum(map(bool, row[1])) >= widest]
    if layout:
        best = max(top, key=lambda row: (len(layout.match(row[1])), row in candidates))
        if len(layout.match(best[1])) > (0 if best in candidates else 1):
            return best
    return next(row for row in candidates if 4 * sum(map(bool, row[1])) >= 3 * widest)


def best_layout(sheet: Sheet, layouts: Sequence[Layout]) -> Layout | None:
    """The kind of table that a sheet's headings and name suggest, if any."""

    def score(layout: Layout) -> float:
        found = layout.match(find_header(sheet, layout)[1])
        complete = all(column.key in found for column in layout.columns if column.required)
        if layout.names(sheet):
            return len(found) + (1.5 if complete else 1.25)
        return len(found) - 1 + complete if len(found) > 1 and not layout.needs_its_name else 0

    best = max(layouts, key=score)
    return best if score(best) > 1 else None
