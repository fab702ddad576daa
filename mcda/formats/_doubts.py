"""What to say of a table that can be read, but perhaps not as its author meant."""

from itertools import pairwise

from dss.errors import quoted
from dss.tables import Table, cell_text, listed
from mcda.formats._cells import LABELS
from mcda.formats._columns import seems_to_be_a_cost
from mcda.formats._grid import Grid

_STATISTICS = {"minimum", "maximum", "min", "max", "average", "mean", "median", "standard dev.", "standard deviation"}
_ROWS_AT_AN_END = 8


def doubt_the_grid(table: Table, grid: Grid, has_settings: bool) -> None:
    undirected = table.with_meaning("criterion")
    if len(undirected) == len(grid.criteria):
        table.note("no directions were given, so more is taken to be better on every criterion")
    elif undirected:
        table.note(f"no direction was given for {table.named(undirected)}, so more is taken to be better")
    for position in undirected:
        if table.headings[position].casefold().endswith(("(min)", "[min]")):
            table.warn("has more taken to be better, since min may be minutes", None, position, "columns", "min")
        elif seems_to_be_a_cost(table.heading(position)):
            table.meanings[position] = "max"
            table.warn(
                "has no direction, so more is taken to be better, which is unlikely", None, position, "columns", "min"
            )
    unweighted = [criterion["name"] for criterion in grid.criteria if not cell_text(criterion.get("weight", ""))]
    if 0 < len(unweighted) < len(grid.criteria):
        table.note(f"no weight was given for {listed(unweighted)}, so it is taken to be 1")
    if table.sheet.is_turned:
        table.note("its criteria run down the side, so each column is read as an alternative")
    ends = dict.fromkeys([*grid.alternatives[:_ROWS_AT_AN_END], *grid.alternatives[-_ROWS_AT_AN_END:]])
    if statistics := [name for name in ends if name.casefold() in _STATISTICS]:
        table.warn(f"these are read as alternatives: {listed(statistics)}; if they are statistics, switch them off")
    if has_settings and ("Q", "P") in pairwise(ends):  # in the order of thresholds, and not of the alphabet
        table.warn(
            f'"Q" and "P" are read as alternatives; for a threshold, write such a label as {quoted(LABELS["q"])}'
        )
