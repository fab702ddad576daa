"""A route as a graph."""

from collections.abc import Sequence
from graphlib import TopologicalSorter

from planning.documents._shop import Operation


def link_steps(names: Sequence[object], afters: Sequence[Sequence[object] | None]) -> list[list[int]]:
    """For each step, the positions of the steps it follows. Unknown names are left out."""
    position = {name: index for index, name in enumerate(names)}
    return [
        ([index - 1] if index else []) if after is None else [position[name] for name in after if name in position]
        for index, after in enumerate(afters)
    ]


def predecessors(route: Sequence[Operation]) -> list[list[int]]:
    return link_steps([step.name for step in route], [step.after for step in route])


def working_order(links: Sequence[Sequence[int]]) -> Sequence[int]:
    """Positions with each step behind those it follows; as listed where that will do. Raises CycleError."""
    if all(earlier < index for index, before in enumerate(links) for earlier in before):
        return range(len(links))
    return list(TopologicalSorter(dict(enumerate(links))).static_order())
