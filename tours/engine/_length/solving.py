"""A good tour at once, and then a proof."""

import math
from contextlib import suppress

from tours.engine._length.reduction import Reduction
from tours.engine._length.search import Search
from tours.engine._race import Race

_FIRST_KICKS_A_NODE = 5


def shortest_tour(race: Race, seed: int, stream: int) -> None:
    """Only stream 0 tries to prove; the others search. It ends in Finish."""
    reduction = Reduction(race.instance.costs)
    if reduction.successor is None:
        return race.prove(math.inf)
    race.prove(reduction.offset)
    search = Search(reduction, reduction.successor, race, seed, stream)
    search.run(_FIRST_KICKS_A_NODE * len(reduction.costs))
    race.check()
    if stream == 0:
        from tours.engine._length.branching import Proof

        with suppress(FloatingPointError):  # the bound so far stands, and the tour can still gain
            Proof(search).run()
    while True:
        search.run(10_000)
