"""Columns that mean no field. They are kept as details, and questioned if they might change the answer."""

from dss.errors import quoted, suggestion
from dss.tables._columns import DETAIL, IGNORED, TIMES, Column, Layout
from dss.tables._evidence import are_dates, are_figures, share_of
from dss.tables._filters import doubt_the_rows
from dss.tables._matching import COLUMNS_SEARCHED, Likeness, compare, takes_unit
from dss.tables._sheet import cell_text
from dss.tables._table import Table
from dss.tables._vocabulary import word_set

# A date with one of these words tells of the past, or of the paperwork.
_OF_THE_RECORD = word_set("created entered modified updated changed ordered booked invoice invoiced export")
_MONEY = word_set("price cost value amount margin revenue sales")


def settle_unused(table: Table, layout: Layout) -> None:
    plain = []
    for position in table.unused():
        if doubt := doubt_the_rows(table, layout, position):
            table.warn(doubt, None, position, "only")
        elif position < COLUMNS_SEARCHED and (doubt := _doubt(table, layout, position)):
            table.warn(f"is not used, though {doubt}", None, position, "columns")
        else:
            plain.append(position)
        table.meanings[position] = DETAIL if layout.keeps_details else IGNORED
    for position in range(len(table.headings)) if layout.keeps_details else ():
        if table.headings[position]:  # an empty column clears the detail of its name
            table.meanings.setdefault(position, DETAIL)
    if len(plain) == 1:
        table.note(f"column {table.named(plain)} is not used{', and is kept as a detail' * layout.keeps_details}")
    elif plain:
        table.note(f"columns {table.named(plain)} are not used{', and are kept as details' * layout.keeps_details}")


def _doubt(table: Table, layout: Layout, position: int) -> str | None:
    heading, cells = table.heading(position), table.sample(position)
    if not heading.words.isdisjoint(word_set(layout.harmless)):
        return None
    absent = [column for column in layout.columns if column.key not in table.meanings.values()]
    for column in absent:
        is_a_slip = len(heading.words) == 1 and len(heading.text) > 2 and suggestion(heading.text, [column.title])
        if (
            is_a_slip
            and column.kind not in ("text", "cell")
            and not column.exact
            and share_of(column.kind, cells) > 0.5
        ):
            return f"it may be a slip; did you mean {quoted(column.title)}?"
    telling = heading.words & word_set(layout.telling)
    has_times = any(column.kind in (*TIMES, "rate") for column in layout.columns)
    if are_dates(cells):
        is_of_the_record = heading.words & _OF_THE_RECORD or heading.words == {"order", "date"}
        return "it holds dates that may change the answer" if layout.telling and not is_of_the_record else None
    like = [column for column in layout.fields.values() if _is_like(table, layout, position, column)]
    like.sort(key=lambda column: compare(heading, column, layout), reverse=True)
    if rival := next((column for column in like if column.kind == "text"), None):
        used = table.named(table.with_meaning(rival.key))
        return f"it tells apart rows that have the same {rival.title.lower()} in column {used}"
    if not (are_figures(cells) or any(map(str.isdigit, "".join(map(cell_text, cells[:5]))))):
        return None
    if like and not takes_unit(like[0], heading):
        if heading.unit and heading.unit.shape == "money/time" and table.with_meaning("minutes", "run", "duration"):
            return None  # a price for the time that another column gives
        return f"it looks like {quoted(like[0].title)}, which cannot be in {heading.unit}"
    if like and (heading.words.isdisjoint(_MONEY) or like[0].kind == "money"):
        is_only_a_time = like[0].kind in TIMES and compare(heading, like[0], layout) <= (Likeness.RESEMBLES, 0)
        return "it holds a time" if is_only_a_time else f"it looks like {quoted(like[0].title)}"
    if (
        heading.unit
        and heading.unit.shape in ("time", "rate", "pace")
        and has_times
        and heading.words.isdisjoint(_MONEY)
    ):
        return "it holds a time or a rate"
    return "its heading suggests that it would change the answer" if telling else None


def _is_like(table: Table, layout: Layout, position: int, column: Column) -> bool:
    likeness, _ = compare(table.heading(position), column, layout)
    if column.kind == "text":
        return likeness > Likeness.RESEMBLES and column.required and _tells_apart(table, position, column)
    is_taken = column.key in table.meanings.values()
    if (
        not likeness
        or column.clock_of
        or column.kept
        or (is_taken and column.kind not in (*TIMES, "moment", "deadline", "rate"))
    ):
        return False
    return share_of(column.kind, table.sample(position)) > 0.5 and bool(layout.telling)


def _tells_apart(table: Table, position: int, column: Column) -> bool:
    """Whether it differs between rows that the column in use takes for the same thing."""
    if (used := table.positions.get(column.key)) is None:
        return False
    pairs = {
        pair for pair in zip(*(map(cell_text, table.cells(at)) for at in (used, position)), strict=True) if all(pair)
    }
    return len(pairs) > len({name for name, _ in pairs})
