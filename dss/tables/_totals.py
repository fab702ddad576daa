"""Rows that sum or average the rows above them, with a label or without."""

import re
from collections.abc import Iterator
from math import isclose

from dss.tables._columns import DATES
from dss.tables._evidence import are_figures
from dss.tables._figures import read_quantity
from dss.tables._numbers import decimal_mark_of
from dss.tables._sheet import Cell, cell_text, is_empty
from dss.tables._table import Table

_SUMS = r"(?:grand |sub-? ?)?total(?:s|e|es| g[eé]n?[eé]?ral)?|totais|totaux|sum|s[ou]ma|somme|(?:gesamt)?summe|gesamt"
_MEANS = r"average|avg|mean|m[eé]dia|promedio|moyenne|durchschnitt|mittelwert"
_LABEL = re.compile(rf"(?:{_SUMS}|{_MEANS})\.?:?", re.IGNORECASE)
_IN_A_LABEL = re.compile(rf"\b(?:{_SUMS}|{_MEANS})\b")
_STEMS = (
    "tota",
    "sum",
    "som",
    "gesamt",
    "aver",
    "avg",
    "mean",
    "dia",
    "prom",
    "moy",
    "durch",
    "mittel",
)  # to pass a column by
_COLUMNS_SEARCHED = 40
_ROWS_SEARCHED = 2_000  # above a row that is not at the foot
_ROWS_TRIED = 500
_FOOT = 3


def leave_out_totals(table: Table) -> None:
    if table.choice.totals == "keep" or len(table.rows) < 2:
        return
    sure, unsure = _Finder(table).totals()
    table.leave_out([*sure, *unsure])
    word = "column" if table.sheet.is_turned else "row"
    for number in unsure:  # once it is answered it is no question, but the next file's row may be real
        table.warn(
            f"looks like a {word} of totals, and is left out", number, option=None if table.choice.totals else "totals"
        )
    if sure:
        others = f", with {len(sure) - 1:,} more like it" * (len(sure) > 1)
        table.note(f"{table.sheet.cell_place(sure[0], None)[2:]} holds totals, and is left out{others}")


def may_label_totals(text: str) -> bool:
    lower = text.lower()
    return any(map(lower.__contains__, _STEMS)) and bool(_IN_A_LABEL.search(lower))


class _Finder:
    def __init__(self, table: Table) -> None:
        self._table, self._rows, self._found = table, table.rows, set[int]()
        samples = {at: cells for at in range(len(table.headings))[:_COLUMNS_SEARCHED] if (cells := table.sample(at))}
        self._numeric = [at for at, cells in samples.items() if are_figures(cells) and not self._holds_names(at)]
        self._texts = [at for at in samples if at not in self._numeric]
        self._first = min(samples, default=0)
        self._mark = table.options.decimal or decimal_mark_of(cell for at in self._numeric for cell in samples[at])

    def totals(self) -> tuple[list[int], list[int]]:
        """The numbers of the rows that surely are, and of those that seem to be."""
        sure, unsure = list[int](), list[int]()
        for index in sorted(set(self._candidates()))[-_ROWS_TRIED:]:
            if (verdict := self._is_a_total(index)) is not False:
                self._found.add(index)
                (sure if verdict else unsure).append(self._rows[index][0])
        return sure, unsure

    def _holds_names(self, position: int) -> bool:
        column = self._table.column_at(position)
        return bool(column and column.kind in ("text", "stamp", "clock"))

    def _candidates(self) -> Iterator[int]:
        yield from range(max(1, len(self._rows) - _FOOT), len(self._rows))
        for position in {self._first, *self._texts[:2]}:
            texts = [cell.lower() if isinstance(cell, str) else "?" for cell in self._table.cells(position)]
            if may_label_totals("\n".join(texts)):
                yield from (index for index, text in enumerate(texts) if index and _IN_A_LABEL.search(text))
            if position == self._first and "" in texts:
                blank = (index for index, text in enumerate(texts) if index and not text)
                yield from (index for index in blank if all(is_empty(self._at(index, at)) for at in self._texts))

    def _is_a_total(self, index: int) -> bool | None:
        """None if it only seems to be."""
        texts = {at: cell_text(cell) for at in {*self._texts, self._first} if not is_empty(cell := self._at(index, at))}
        labels = [at for at, text in texts.items() if _LABEL.fullmatch(text)]
        is_at_the_foot = index >= len(self._rows) - _FOOT
        columns = {at: column for at in texts if (column := self._table.column_at(at))}
        if labels and labels[0] == min(texts) in columns and columns[labels[0]].kind in DATES:
            return True
        if sum(column.required and at not in labels for at, column in columns.items()) > 1:
            return False  # it has what a row of data needs
        is_labelled = any(_IN_A_LABEL.search(text.lower()) for text in texts.values())
        is_last_of_numbers = not self._texts and index == len(self._rows) - 1 > 2 and len(self._numeric) > 1
        if not (is_labelled or not texts or is_last_of_numbers):
            return False
        figures = [at for at in self._numeric if self._number(index, at)]
        sums = sum(self._adds_up(index, at, is_at_the_foot) for at in figures)
        if is_labelled:
            if sums and (labels or 2 * sums > len(figures)) and len(texts) < max(2, len(self._texts)):
                return True
            is_bare = labels and figures and len(texts) == 1
            return None if is_bare and (index == len(self._rows) - 1 or len(self._texts) > 1) else False
        if not texts:
            return sums > 0 and 2 * sums >= len(figures)
        return None if sums == len(self._numeric) else False

    def _adds_up(self, index: int, position: int, is_at_the_foot: bool) -> bool:
        """Whether the cell is the sum of two or more just above it."""
        wanted, total, count = self._number(index, position) or 0, 0.0, 0
        for above in reversed(range(0 if is_at_the_foot else max(0, index - _ROWS_SEARCHED), index)):
            if above not in self._found and (number := self._number(above, position)) is not None:
                total, count = total + number, count + 1
                if count > 1 and (self._texts or not above) and isclose(total, wanted, rel_tol=1e-4):
                    return True
                if total > 2 * wanted > 0:
                    break
        return False

    def _at(self, index: int, position: int) -> Cell:
        row = self._rows[index][1]
        return row[position] if position < len(row) else ""

    def _number(self, index: int, position: int) -> float | None:
        try:
            return read_quantity(self._at(index, position), self._mark or "point")[0]
        except ValueError:
            return None
