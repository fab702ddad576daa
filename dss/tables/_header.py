"""Where a table begins in a sheet."""

from itertools import takewhile
from statistics import median_high

from dss.tables._columns import Layout
from dss.tables._evidence import is_a_number
from dss.tables._headings import read_heading
from dss.tables._matching import COLUMNS_SEARCHED, Likeness, compare
from dss.tables._sheet import Sheet, cell_text

ROWS_ABOVE_A_HEADER = 30


def find_header(sheet: Sheet, layout: Layout | None, chosen: frozenset[str] = frozenset()) -> tuple[int, list[str]]:
    """The number and text of the row that names the most columns; failing that, of the first full row without numbers.

    A title fills less of its row than a header does. The `chosen` headings are those that the user has named.
    """
    top = [(number, [*map(cell_text, row)]) for number, row in sheet.filled_rows[:ROWS_ABOVE_A_HEADER]]
    if not top:
        return 0, []
    widths = {number: _width(texts) for number, texts in top}
    # Remarks may make a few rows wider than the header, and a triangle of costs makes most narrower.
    usual = max(median_high(widths.values()), 0.75 * max(widths.values()))
    full = [row for row in top if widths[row[0]] >= min(usual, max(2, usual - 1))]
    above_numbers = list(takewhile(lambda row: not all(map(is_a_number, filter(None, row[1]))), full))
    wordy = [row for row in above_numbers if not any(map(is_a_number, row[1]))]
    if len(wordy) == 2 < len(full) and wordy == full[:2] and widths[wordy[1][0]] > widths[wordy[0][0]]:
        del wordy[0]  # the headings of groups of columns
    first = wordy[0] if wordy and widths[wordy[0][0]] > widths[full[0][0]] else full[0]
    named = {number: _named(texts, layout, chosen) for number, texts in top}
    best = max(top, key=lambda row: (named[row[0]], row in full))
    return (
        best if named[best[0]] > max(named[first[0]], best not in wordy, not layout or not layout.lacks([])) else first
    )


def _width(texts: list[str]) -> int:
    """A header may leave its corner empty."""
    return sum(map(bool, texts)) + (not texts[0] and sum(map(bool, texts)) > 1)


def _named(texts: list[str], layout: Layout | None, chosen: frozenset[str]) -> int:
    """How many different columns a row names."""
    texts = [text for text in texts[:COLUMNS_SEARCHED] if text and not is_a_number(text)]
    keys = {text for text in texts if text.casefold() in chosen}
    for heading in (read_heading(text) for text in texts if layout and text not in keys):
        likeness, key = max((compare(heading, own, layout), own.key) for own in layout.fields.values())  # type: ignore[arg-type, union-attr]
        keys |= {key} if likeness[0] > Likeness.RESEMBLES else set()
    return len(keys)
