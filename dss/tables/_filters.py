"""Reading only some rows, and noticing a column by which the user may want to."""

import re

from dss.errors import quoted
from dss.tables._columns import Layout
from dss.tables._evidence import are_figures, share_of
from dss.tables._mapping import position_called
from dss.tables._names import folded
from dss.tables._owners import fill_down
from dss.tables._sheet import cell_text
from dss.tables._table import Table, listed
from dss.tables._vocabulary import word_set

EMPTY = "(empty)"  # as the value to choose rows by

_NOT_OPEN = re.compile(
    r"cancel|complete|closed|done|finished|shipped|d[ei]spatched|delivered|invoiced|on hold|storn|annul|conclu|termin"
)
_MARKS_OF_NOT_OPEN = {"done", "complete", "completed", "cancelled", "closed", "hold", "shipped"}


def values_to_choose(table: Table, position: int) -> list[str]:
    return [cell_text(cell) or EMPTY for cell in table.cells(position)]


def filter_rows(table: Table) -> None:
    filters = {heading: values for heading, values in table.choice.only.items() if values}
    if filters:
        fill_down(table)
    for heading, values in filters.items():
        position, wanted = position_called(table, heading) or 0, {folded(value or EMPTY) for value in values}
        texts = values_to_choose(table, position)
        others = [row for row, text in zip(table.rows, texts, strict=True) if folded(text) not in wanted]
        unwanted = dict.fromkeys(text for text in texts if folded(text) not in wanted)
        if others and len(others) == len(texts):
            table.refuse(f"no row has {listed(values)}; there are {listed(unwanted)}", None, position, "only")
            continue
        if others:
            count = f"{len(others):,} of its {len(texts):,} rows {'is' if len(others) == 1 else 'are'}"
            table.note(f"{count} left out, for {listed(unwanted)} in column {quoted(heading)}")
        table.filtered_out += others
        table.leave_out(number for number, _ in others)


def doubt_the_rows(table: Table, layout: Layout, position: int) -> str | None:
    """Why an unused column suggests that not all the rows are wanted."""
    words, cells = table.heading(position).words, table.sample(position)
    if words.isdisjoint(word_set(layout.dividing)) or not cells:
        return None
    values = list(dict.fromkeys(map(cell_text, table.cells(position))))
    if "status" in words:
        shut = [value for value in values if _NOT_OPEN.search(value.lower())]
    elif words & _MARKS_OF_NOT_OPEN:
        is_a_mark = share_of("yes", cells) == 1
        shut = [value for value in values if is_a_mark and re.fullmatch(r"[^nNfF0].*", value)]
    else:
        is_divided = 1 < len(values) <= len(table.rows) / 1.5 and not (are_figures(cells) and len(words) > 1)
        return f"has {listed(values)}, but all its rows are taken together" if is_divided else None
    return f"marks some rows as {listed(shut)}, and they are planned like the others" if shut else None
