"""A column of units, which says for each row what a number beside it is in."""

from dss.errors import quoted
from dss.tables._columns import TIMES, UNIT
from dss.tables._sheet import cell_text, is_empty
from dss.tables._table import Table
from dss.tables._units import Unit, as_time, unit_named

_OF_TIME = ("time", "rate", "pace")


def row_units(table: Table) -> dict[int, list[Unit | None]]:
    """For each column that a column of units speaks of, the unit in each row."""
    spare = [at for at in table.unused() if _holds_units(table, at)]
    found, sources = dict[int, list[Unit | None]](), sorted([*spare, *table.with_meaning(UNIT)])
    for source in sources:
        units = [as_time(unit_named(cell_text(cell))) for cell in table.cells(source)]
        if not (targets := _targets(table, source, units, is_alone=len(sources) == 1)):
            if any(unit and (unit.shape in _OF_TIME or unit.size != 1) for unit in units):
                table.warn("holds units, but no column that is read can take them", None, source, "columns")
            continue
        table.meanings[source] = UNIT
        table.note(f"column {quoted(table.label(source))} gives the units of {table.named(targets)}")
        found |= dict.fromkeys(targets, units)
        for (number, row), cell, unit in zip(table.rows, table.cells(source), units, strict=True):
            if unit is None and any(at < len(row) and not is_empty(row[at]) for at in targets):
                cause = "is empty" if is_empty(cell) else f"{quoted(cell_text(cell))} is not a known unit"
                table.refuse(f"{cause}; write the unit like min, h, min/piece or pieces/h", number, source)
    return found


def _holds_units(table: Table, position: int) -> bool:
    units = [unit_named(cell_text(cell)) if isinstance(cell, str) else None for cell in table.sample(position)]
    known = [unit for unit in units if unit]
    if "unit" in table.heading(position).words:
        return 2 * len(known) >= len(units) > 0
    return len(known) == len(units) > 0 and all(unit.shape in _OF_TIME for unit in known)


def _targets(table: Table, source: int, units: list[Unit | None], is_alone: bool) -> list[int]:
    """The column that its heading names; or else every time, if it is the only one; or else the nearest before it."""
    shapes = {unit.shape for unit in units if unit}
    if shapes <= {"time"}:
        kinds: tuple[str, ...] = TIMES
    elif shapes <= set(_OF_TIME):
        kinds = ("work",) if "time" in shapes else ("work", "rate")
    else:  # a quantity may be in thousands
        kinds = ("whole",) if shapes == {"count"} and any(unit and unit.size != 1 for unit in units) else ()
    able = [at for at in sorted(table.meanings) if (column := table.column_at(at)) and column.kind in kinds]
    words = table.heading(source).words - {"unit", "time", "measure"}
    if named := [at for at in able if words and words <= table.heading(at).words]:
        return named
    bare = [at for at in able if not table.heading(at).unit]
    return bare if is_alone and shapes <= {"time"} else [at for at in bare if at < source][-1:] or bare[:1]
