"""A good tour at once, then a bound, and where the tour is small enough a proof."""

from tours.engine._race import Race
from tours.engine._waiting.bounding import best_walks, sorted_legs_bound
from tours.engine._waiting.search import Search
from tours.engine._waiting.subsets import MOST_NODES, search_subsets

_MOST_NODES_FOR_WALKS = 300  # whose time grows as the cube
_SEARCH_SHARE = 0.6
_FIRST_SECONDS_A_PAIR = 5e-5


def least_waiting(race: Race, seed: int, stream: int) -> None:
    """Only stream 0 tries to prove; the others search. It ends in Finish."""
    size = len(race.instance.costs)
    race.prove(sorted_legs_bound(race.instance))
    search = Search(race, seed, stream)

    def give_the_search_its_share() -> None:
        search.run(_SEARCH_SHARE * race.elapsed - search.seconds)

    if stream == 0 and size <= _MOST_NODES_FOR_WALKS:
        search.run(min(race.seconds / 10, _FIRST_SECONDS_A_PAIR * size * size))
        walks = best_walks(race, give_the_search_its_share)
        if size <= MOST_NODES:
            search_subsets(race, walks)
    while True:
        race.check()
        search.run(1)
