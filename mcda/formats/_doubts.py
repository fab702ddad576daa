"""Notes on a table that can be read, but perhaps not as its author meant."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dss.errors import quoted
from dss.tables import cell_text
from mcda.formats._cells import LABELS, setting_labelled
from mcda.formats._grid import Grid

_STATISTICS = {"minimum", "maximum", "min", "max", "average", "mean", "median", "standard dev.", "standard deviation"}
_ROWS_AT_AN_END = 8
_MOST_NAMED = 5


def doubts_about(grid: Grid, corner: str, has_settings: bool) -> Iterator[str]:
    """`corner` is the heading over the alternatives' names."""
    names = [str(criterion["name"]) for criterion in grid.criteria]
    undirected, unweighted = (
        [name for name, criterion in zip(names, grid.criteria, strict=True) if not cell_text(criterion.get(key, ""))]
        for key in ("direction", "weight")
    )
    if undirected == names:
        yield "No directions were given, so more is taken to be better on every criterion."
    elif undirected:
        yield f"No direction was given for {_listed(undirected)}, so more is taken to be better."
    if marked := [name for name in undirected if name.casefold().endswith(("(min)", "[min]"))]:
        yield f"In {_listed(marked)}, min may be minutes. If less is better, give it the direction min."
    if unweighted and unweighted != names:
        yield f"No weight was given for {_listed(unweighted)}, so it is taken to be 1."
    if corner.casefold() in ("criterion", "criteria") and any(map(setting_labelled, names)):
        yield "Rows were read as alternatives, and columns as criteria. If it is the other way round, transpose it."
    ends = dict.fromkeys([*grid.alternatives[:_ROWS_AT_AN_END], *grid.alternatives[-_ROWS_AT_AN_END:]])
    if statistics := [name for name in ends if name.casefold() in _STATISTICS]:
        yield f"Read as alternatives: {_listed(statistics)}. If these are statistics, switch them off."
    if has_settings and ("Q", "P") in pairwise(ends):  # in the order of thresholds, and not of the alphabet
        yield f'"Q" and "P" were read as alternatives. For a threshold, write such a label as {quoted(LABELS["q"])}.'


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:_MOST_NAMED])) + " and others" * (len(names) > _MOST_NAMED)
