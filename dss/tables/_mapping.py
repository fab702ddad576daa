"""Gives each column of a table its meaning: what the user said, and else what its heading and values suggest."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from dss.errors import quoted, suggestion
from dss.tables._columns import DETAIL, IGNORED, TIMES, UNIT, Column, Layout
from dss.tables._evidence import are_clock_times, are_figures, share_of
from dss.tables._header import ROWS_ABOVE_A_HEADER, find_header
from dss.tables._headings import DETAIL_MARK, read_heading
from dss.tables._matching import Likeness, Offer, accepted, offers
from dss.tables._names import folded
from dss.tables._options import ReadOptions, SheetChoice
from dss.tables._sheet import BrokenCell, Sheet, cell_text, column_letters, is_empty
from dss.tables._table import Table
from dss.tables._units import Measure, Unit, unit_named
from dss.tables._vocabulary import letters_of

_OTHER_MEANINGS = {"detail": DETAIL, "details": DETAIL, "ignore": IGNORED, "skip": IGNORED, "": IGNORED, "unit": UNIT}


def map_table(sheet: Sheet, layout: Layout | None, options: ReadOptions) -> Table:
    """Its columns have their meanings, and no value is read yet."""
    sheet = sheet.turned if layout and layout.is_turned else sheet
    own = options.sheets.get(sheet.name, SheetChoice())
    named = frozenset(text.casefold() for text in [*own.columns, *(heading for _, heading in options.column_pairs)])
    table = Table(sheet, layout, *find_header(sheet, layout, named), options, SheetChoice())
    width = max((len(row) for _, row in table.rows[:ROWS_ABOVE_A_HEADER]), default=0)
    table.headings += [""] * (0 if sheet.delimiter not in (None, "\t") else width - len(table.headings))
    if layout and table.headings:
        table.choice = _choice(table, layout, own)
        _take_units(table, layout)
        _take_meanings(table, layout)
    return table


def best_layout(sheet: Sheet, layouts: Sequence[Layout], options: ReadOptions) -> Layout | None:
    """The kind of table that a sheet's headings, values and name suggest, if any."""

    def score(layout: Layout) -> float:
        table = map_table(sheet, layout, options)
        sure = len(table.with_meaning(*layout.fields)) - len(table.warnings) * 0.75
        if layout.names(sheet.name):
            return sure + (1.5 if table.is_complete else 1.25)
        return sure - 1 + table.is_complete if sure > 1 and not layout.needs_its_name else 0

    scores = [score(layout) for layout in layouts]
    return layouts[scores.index(max(scores))] if max(scores) > 1 else None


def meaning_called(name: str, layout: Layout) -> str | None:
    column = layout.fields.get(name) or (None if letters_of(name) in _OTHER_MEANINGS else layout.field_called(name))
    return column.key if column else _OTHER_MEANINGS.get(letters_of(name))


def position_called(table: Table, name: str) -> int | None:
    """By its heading; failing that, by its heading in another case, or by its letter."""
    positions = range(len(table.headings))
    exact = (at for at in positions if table.headings[at] == name == table.label(at))
    alike = (at for at in positions if name != column_letters(at) and folded(table.headings[at]) == folded(name) != "")
    return next(chain(exact, (at for at in positions if column_letters(at) == name), alike), None)


def _choice(table: Table, layout: Layout, own: SheetChoice) -> SheetChoice:
    """What was said of every sheet, where it applies to this one, under what was said of this one."""
    options = table.options

    def here(pairs: Mapping[str, object], *, must_exist: bool) -> Iterator[tuple[str, object]]:
        for name, value in pairs.items():
            if (position := position_called(table, name)) is not None:
                yield table.label(position), value
            elif must_exist:
                table.refuse(f"has no column {quoted(name)}{suggestion(name, table.headings)}")

    everywhere = {heading: name for name, heading in options.column_pairs if meaning_called(name, layout) is not None}
    merged = {
        key: dict([*here(general, must_exist=False), *here(getattr(own, key), must_exist=True)])
        for key, general in (("columns", everywhere), ("units", options.units), ("only", options.only))
    }
    return own.model_copy(update=merged | {"totals": own.totals or options.totals})


def _take_units(table: Table, layout: Layout) -> None:
    """From a row of units under the header, and from the user."""
    if (row := _row_of_units(table, layout)) is not None:
        table.note(f"{table.sheet.cell_place(table.rows[0][0], None)[2:]} holds no number, and is read as units")
        table.leave_out([table.rows[0][0]])
        for position, text in row.items():
            with suppress(ValueError):
                table.qualified[position] = table.heading(position).in_unit(text)
    for position in range(len(table.headings)) if table.choice.units else ():
        if text := table.choice.units.get(table.label(position), ""):
            try:
                table.qualified[position] = read_heading(table.headings[position]).in_unit(text)
            except ValueError:
                if not _has_times(layout):  # then a unit is only a label
                    table.qualified[position] = replace(table.heading(position), unit=Unit(Measure(text, 1, text)))
                    continue
                cause = f"{quoted(text)} is not a known unit; write it like min, h, min/piece or pieces/h"
                table.refuse(cause, column=position, option="units")


def _row_of_units(table: Table, layout: Layout) -> dict[int, str] | None:
    """Each unit stands over a number, and a dash is no unit."""
    if len(table.rows) < 2:
        return None
    (_, first), (_, second) = table.rows[:2]
    row = {at: text.strip("()[]") for at, cell in enumerate(first[: len(table.headings)]) if (text := cell_text(cell))}
    over_numbers = [at for at in row if are_figures(second[at : at + 1])]
    units = {at: text for at, text in row.items() if text.strip("-–")}
    if layout.has_any_units:
        is_data = any(
            isinstance(first[at], BrokenCell) or re.search(r"^#[A-Z]|(?<![a-z^])\d", text) for at, text in row.items()
        )
        is_given = not units or not all(is_empty(first[at]) for at in over_numbers)
        return units if over_numbers and is_given and not is_data else None
    are_units = all(at in over_numbers and unit_named(text) and not text[0].isdigit() for at, text in units.items())
    return units if over_numbers and are_units and (_has_times(layout) or set(units.values()) != {"min"}) else None


def _has_times(layout: Layout) -> bool:
    """Elsewhere, min is a minimum."""
    return any(column.kind in TIMES for column in layout.columns)


def _take_meanings(table: Table, layout: Layout) -> None:
    for position in range(len(table.headings)):
        if (name := table.choice.columns.get(table.label(position))) is not None:
            _take_chosen(table, layout, position, name)
        elif table.headings[position].endswith(DETAIL_MARK) and layout.keeps_details:
            table.meanings[position] = DETAIL
    headings = {at: table.heading(at) for at, text in enumerate(table.headings) if text and at not in table.meanings}
    found = offers(layout, headings, lambda position, column: _fits(table, position, column))
    for offer in accepted(layout, headings, found, list(table.meanings.values())):
        table.meanings[offer.position] = offer.key
        _doubt(table, layout.fields[offer.key], offer)


def _take_chosen(table: Table, layout: Layout, position: int, name: str) -> None:
    if (key := meaning_called(name, layout)) is None:
        fields = ", ".join(layout.fields)
        table.refuse(
            f"{layout.title} has no field {quoted(name)}{suggestion(name, layout.fields) or f'; it has {fields}'}"
        )
    elif key in layout.fields and not layout.fields[key].many and key in table.meanings.values():
        cause = f"is to be read as {layout.fields[key].title}, but so is column {table.named(table.with_meaning(key))}"
        table.refuse(cause, column=position, option="columns")
    else:
        table.meanings[position] = key if key != DETAIL or layout.keeps_details else IGNORED


def _fits(table: Table, position: int, column: Column) -> bool:
    cells = table.sample(position)
    if column.clock_of:
        return are_clock_times(cells) or ("hour" in table.heading(position).words and share_of("clock", cells) == 1)
    if column.kind in ("text", "cell"):  # a column of hours under "Press" names no press
        return not (table.heading(position).unit and are_figures(cells))
    return share_of(column.kind, cells) > 0 or (
        "priority" in table.heading(position).words and share_of("priority", cells) > 0
    )


def _doubt(table: Table, column: Column, offer: Offer) -> None:
    position, heading = offer.position, table.heading(offer.position)
    if table.headings.count(heading.text) > 1 and not column.many:
        table.refuse("two columns have this heading; say what each of them means", None, position, "columns")
    elif offer.likeness == Likeness.RESEMBLES:
        table.warn(f"is read as {column.title}, since no other column is like that", None, position, "columns")
    elif offer.likeness == Likeness.WITH_ASIDE and column.kind != "text":
        cause = f"is read as {column.title}, but {quoted(' '.join(heading.asides))} in its heading is not understood"
        table.warn(cause, None, position, "columns")
