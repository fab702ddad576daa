"""Says which stops no tour can join, where that can be seen without a search."""

import numpy as np

from dss.errors import InputError, quoted
from tours.documents._tour import Flags
from tours.engine._assignment import assign
from tours.engine._instance import NOWHERE, Instance

_MOST_NAMED = 5
_INTO, _OUT_OF = "no allowed arc leads to {} from the other stops", "no allowed arc leads from {} to the other stops"


def check_joinable(instance: Instance, names: list[str]) -> None:
    def listed(nodes: Flags) -> str:
        words = [quoted(names[stop]) if stop != NOWHERE else "the path’s ends" for stop in instance.stops[nodes]]
        return ", ".join(words[:_MOST_NAMED]) + (f" and {len(words) - _MOST_NAMED:,} more" * (len(words) > _MOST_NAMED))

    allowed = np.isfinite(instance.costs)
    if np.count_nonzero(~allowed) == len(allowed):
        return
    everywhere = np.arange(len(allowed))
    for arcs, words, converse in ((allowed, _INTO, _OUT_OF), (allowed.T, _OUT_OF, _INTO)):
        if (alone := ~np.asarray(arcs.any(axis=0))).any():
            raise _no_tour(words.format(listed(alone)))
        if not (reached := _reached(arcs)).all():  # the smaller side is named
            raise _no_tour(
                words.format(listed(~reached)) if reached.mean() >= 0.5 else converse.format(listed(reached))
            )
    if not (found := assign(np.where(allowed, 0.0, np.inf))).is_complete:
        tails = np.isin(everywhere, [np.argmin(found.successor), *found.predecessor[found.is_reached]])
        raise _no_tour(f"{listed(tails)} can only be followed by {listed(found.is_reached)}, which are too few")


def _reached(arcs: Flags) -> Flags:
    reached: Flags = np.arange(len(arcs)) == 0
    front = reached
    while front.any():
        front = arcs[front].any(axis=0) & ~reached
        reached = reached | front
    return reached


def _no_tour(cause: str) -> InputError:
    return InputError.at("stops", f"no tour can join them all: {cause}")
