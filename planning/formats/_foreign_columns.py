"""What the columns of another program's orders and routes mean, where only a shop can tell."""

from dss.tables import (
    DETAIL,
    Spellings,
    Table,
    are_dates,
    are_figures,
    cell_text,
    follows_its_name,
    is_a_number,
    name_of_times,
    read_number,
    word_set,
)
from planning.formats._layouts import OPERATIONS

_OF_PAPER = {"paper", "stock", "material", "board", "grammage", "gsm", "grade", "media", "substrat"}
_GRAMMAGES = {60, 70, 75, 80, 90, 100, 110, 115, 120, 130, 135, 140, 150, 160, 170, 200, 250, 280, 300, 350, 400, 450}
_HEAVIEST_LIKELY = 20  # price of an hour late
_NO_CENTRES = word_set(
    "price cost value total id page weight size width height sheet colour invoice po number code ref"
)


def find_centre_columns(table: Table, centres: Spellings, has_routes: bool) -> bool:
    """Where no column names centres, those headed like one hold times; or any numbers, for want of other routes."""
    if table.with_meaning("centre_minutes"):
        return True
    if len(paired := [at for at in range(1, len(table.headings)) if follows_its_name(table, at)]) > 1:
        table.meanings |= dict.fromkeys(paired, "centre_minutes") | {at - 1: "centre_beside" for at in paired}
        table.warnings.clear()
        table.note(f"columns {table.named(paired)} are read as the times at the centres that stand before them")
        return True
    centre, times = table.positions.get("centre"), table.with_meaning("minutes", "run", "per_hour")
    if "order" not in table.positions or (centre is not None and (times or not are_figures(table.sample(centre)))):
        return False
    spare = [at for at in sorted([*table.unused(), *times, *table.with_meaning("centre")]) if not table.is_decided(at)]
    figures = [at for at in spare if table.headings[at] and are_figures(table.sample(at))]
    found = [at for at in figures if name_of_times(table.headings[at]) in centres]
    plain = [at for at in figures if table.heading(at).words.isdisjoint(_NO_CENTRES)]
    if not found and not has_routes:
        timed = [at for at in plain if (unit := table.heading(at).unit) and unit.shape == "time"]
        found = timed or [at for at in plain if not table.heading(at).unit]
        if len(found) < 2:
            return False
    table.meanings |= dict.fromkeys(found, "centre_minutes")
    if found:
        table.warnings = [own for own in table.warnings if own.column not in {*map(table.label, found)}]
        how = "as alternatives" if "operation" in table.positions else "from left to right"
        for position in (at for at in plain if at not in found):
            table.meanings[position] = DETAIL
            table.warn(
                "is not used, though it may hold the times at one more centre",
                None,
                position,
                "columns",
                "centre_minutes",
            )
        table.note(f"columns {table.named(found)} are read as the times at those centres, {how}")
    return bool(found)


def settle_columns(table: Table) -> None:
    _settle_weight(table)
    _settle_lines(table)
    if table.layout is OPERATIONS:
        _settle_order_of_steps(table)
        _settle_log(table)
        _settle_rates(table)
        if (at := table.positions.get("part")) is not None and not _has_branches(table, at):
            table.meanings[at] = DETAIL


def _settle_lines(table: Table) -> None:
    """An order may have lines, each of which is made apart."""
    owner = table.positions.get("order", table.positions.get("name"))
    for position in (at for at in table.unused() if table.heading(at).words - {"order", "number"} == {"line"}):
        pairs = set(zip(table.cells(owner or 0), table.cells(position), strict=True))
        if len(pairs) > len({name for name, _ in pairs}):
            table.meanings[position] = DETAIL
            table.warn("is not used, so the lines of an order are taken as one job", None, position, "columns", "line")


def _settle_weight(table: Table) -> None:
    """To a printer, Weight is grammage. The shop's own workbook is known by its columns for holds."""
    position = table.positions.get("weight")
    if position is None or table.is_decided(position) or {"hold", "hold_until"} <= table.positions.keys():
        return
    if not table.heading(position).words <= {"weight", "job", "order"}:
        return
    cells = table.sample(position)
    numbers = {read_number(cell, "point") for cell in cells if is_a_number(cell)}
    is_beside_paper = any(table.heading(at).words & _OF_PAPER for at in range(len(table.headings)))
    are_grammages = numbers <= _GRAMMAGES and any(number % 50 for number in numbers)
    if cells and (not numbers or are_grammages or (is_beside_paper and max(numbers) > _HEAVIEST_LIKELY)):
        table.meanings[position] = DETAIL
        cause = "is not used, since it looks like a mass and not like the price of an hour late"
        table.warn(cause, None, position, "columns", "weight")
    elif numbers and (is_beside_paper or max(numbers) > _HEAVIEST_LIKELY):
        table.warn("is read as the price of an hour late, though it may be a mass", None, position, "columns", "detail")


def _settle_order_of_steps(table: Table) -> None:
    """Beside a column of jobs, an Order of 1, 2, 3 is that of the steps."""
    order, jobs = (
        table.positions.get("order"),
        [at for at in table.unused() if table.heading(at).words - {"id", "number"} == {"job"}],
    )
    if order is not None and jobs and "step" not in table.positions and not table.is_decided(order):
        pairs = [*zip(*(map(cell_text, table.cells(at)) for at in (jobs[0], order)), strict=True)]
        firsts = dict(reversed(pairs))
        if (
            len(firsts) > 1
            and set(firsts.values()) in ({"0"}, {"1"}, {"10"})
            and all(step.isdigit() for _, step in pairs)
        ):
            table.meanings |= {jobs[0]: "order", order: "step"}


def _settle_log(table: Table) -> None:
    """For want of any time, an operation takes from its start to its end."""
    dates = [at for at in table.unused() if are_dates(table.sample(at))] if not table.is_complete else []
    starts, ends = (
        [at for at in dates if table.heading(at).words & words] for words in ({"start"}, {"end", "complete"})
    )
    if len(starts) == len(ends) == 1 and not table.with_meaning("minutes", "run", "per_hour"):
        table.meanings |= {starts[0]: "began", ends[0]: "finished"}
        cause = f"gives each operation's time, counted from {table.named(starts)} with any nights and breaks between"
        table.warn(cause, None, ends[0], "columns")


def _settle_rates(table: Table) -> None:
    """A speed is not needed beside a full column of times, nor a count of sheets without a speed."""
    times = table.with_meaning("minutes", "run")
    is_paced = any((unit := table.heading(at).unit) and unit.shape in ("pace", "rate") for at in times)
    for position in table.with_meaning("per_hour"):
        if not table.is_decided(position) and any(all(map(cell_text, table.cells(at))) for at in times):
            del table.meanings[position]
        elif (
            not table.heading(position).unit
            and not table.is_decided(position)
            and all(map(is_a_number, table.sample(position)))
        ):
            table.warn("has no unit, and is read as pieces an hour", None, position, "units")
    for position in table.with_meaning("run_quantity") if not (is_paced or "per_hour" in table.positions) else ():
        if not table.is_decided(position):
            del table.meanings[position]


def _has_branches(table: Table, position: int) -> bool:
    """Or else each order makes one part, as in a machine shop."""
    if "order" not in table.positions or table.is_decided(position):
        return True
    parts, order = dict[str, set[str]](), ""
    for name, part in zip(
        map(cell_text, table.cells(table.positions["order"])), map(cell_text, table.cells(position)), strict=True
    ):
        if name or part:
            parts.setdefault(order := name or order, set()).add(part)
    return any(len(own) > 1 for own in parts.values())
