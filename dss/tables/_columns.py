"""The columns that an importer expects, and the kinds of table that they make."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from pydantic import BaseModel

from dss.tables._vocabulary import english_words, letters_of, word_set

Kind = Literal[
    "text",
    "cell",  # left for the importer to read
    "yes",  # true or false
    "whole",
    "number",
    "money",
    "hourly",  # money for an hour
    "percent",
    "priority",  # 1 to 3, or in words
    "figure",  # a number in any unit, which its column shares
    "amount",  # a time in any unit, which all the amounts of its table share
    "minutes",  # of work
    "work",  # minutes, or else a PerPiece
    "wait",  # elapsed minutes
    "seconds",  # a short time, perhaps below zero
    "rate",  # pieces an hour
    "moment",
    "deadline",  # without a time it is the end of its day
    "day",
    "clock",
    "stamp",  # as much of a weekday or date, and a time, as is given
    "latitude",
    "longitude",
    "position",  # both
]
TIMES = ("amount", "minutes", "work", "wait", "seconds")
DATES = ("moment", "deadline", "day", "clock", "stamp")

# What a column may mean besides a field.
DETAIL, IGNORED, UNIT = "detail", "", "unit"


class Phrase(NamedTuple):
    letters: str
    words: frozenset[str]


@dataclass(frozen=True)
class Column:
    """In the annotation of a document's field it needs no `key`, since `columns_of` gives it the field's."""

    title: str
    kind: Kind = "text"
    also: str = ""  # other headings that mean the same, in English, with commas between and the likeliest first
    key: str = ""
    hint: str = ""  # for a form
    required: bool = False
    unless: tuple[str, ...] = ()  # with one of these columns it is not required
    guessed: bool = False  # like a required one, it takes a heading that only resembles its own, with a warning
    exact: bool = False  # only a heading that is just its `also` names it
    carried: bool = False  # an empty cell repeats the one above
    kept: bool = False  # it is a detail as well
    many: bool = False  # several columns may have this meaning; a record then has a value for each heading
    clock_of: str = ""  # the key of the date that it gives the time of day for

    @cached_property
    def phrases(self) -> list[Phrase]:
        names = [name for name in (self.title, *self.also.split(",")) if name.strip()]
        return [Phrase(letters_of(name), frozenset(english_words(name))) for name in names]

    def is_called(self, name: str) -> bool:
        return letters_of(name) in (letters_of(self.key), self.phrases[0].letters)


def columns_of(model: type[BaseModel]) -> tuple[Column, ...]:
    """Those that a document's fields declare."""
    return tuple(
        replace(column, key=field.alias or name)
        for name, field in model.model_fields.items()
        for column in field.metadata
        if isinstance(column, Column)
    )


@dataclass(frozen=True)
class Layout:
    """A kind of table."""

    key: str
    title: str
    columns: tuple[Column, ...]
    also: str = ""  # other names for its sheet
    about: str = ""  # words that add nothing to a heading in it, as "stop" in "stop_lat"
    telling: str = ""  # words that make an unused column of numbers or times look as if it would change the answer
    harmless: str = ""  # words that show that it would not
    dividing: str = ""  # words that make an unused column look as if only some of the rows were wanted
    of_owner: tuple[str, ...] = ()  # the keys that belong to what its carried column names, and not to one row
    keeps_details: bool = False
    needs_its_name: bool = False  # since its columns alone could pass for another table's
    has_totals: bool = True  # a row may sum those above it
    has_any_units: bool = False  # a row of any words between the header and numbers is one of units
    is_turned: bool = False  # its headings run down the side
    most_rows: int | None = None  # a longer table is refused before its cells are read

    @cached_property
    def fields(self) -> dict[str, Column]:
        """Its columns by key, each date followed by a column for its time of day."""
        return {own.key: own for column in self.columns for own in _with_clock(column)}

    @cached_property
    def idle_words(self) -> frozenset[str]:
        return word_set(self.about)

    def field_called(self, name: str) -> Column | None:
        """By its key or title; or else by any of its headings."""
        columns, letters = self.fields.values(), letters_of(name)
        named = (column for column in columns if column.is_called(name))
        alike = (column for column in columns if any(phrase.letters == letters for phrase in column.phrases))
        return self.fields.get(name) or next(named, None) or next(alike, None)

    def lacks(self, keys: Sequence[str]) -> list[Column]:
        return [c for c in self.columns if c.required and not {c.key, *c.unless} & set(keys)]

    def names(self, sheet_name: str) -> bool:
        words = english_words(sheet_name)
        known = {english_words(name) for name in (self.title, *self.also.split(",")) if name}
        return not known.isdisjoint([*zip(words, strict=True), *pairwise(words)])


def _with_clock(column: Column) -> Iterator[Column]:
    yield column
    if column.kind in ("moment", "deadline") and not column.exact:
        stems = (" ".join(phrase.words - {"date", "time"}) for phrase in column.phrases)
        also = ", ".join(f"{stem} time" for stem in dict.fromkeys(stems) if stem)
        yield Column(f"{column.title}: time of day", "clock", also, f"{column.key}_time", clock_of=column.key)
