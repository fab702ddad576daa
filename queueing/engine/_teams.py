"""Finding the least team that is enough."""

from collections.abc import Callable

from dss.errors import InputError
from queueing.documents._limits import MAX_SERVERS

TOO_MANY = f"needs more than the limit of {MAX_SERVERS:,} servers"


def least_enough(is_enough: Callable[[int], bool], guess: int, least: int = 1) -> int:
    """By doubling steps from the guess, and then halving. Every team above one that is enough must be enough too."""
    too_few, enough, step = least - 1, max(guess, least), 1
    while enough > MAX_SERVERS or not is_enough(enough):
        if enough > MAX_SERVERS:
            raise InputError.at("the queue", TOO_MANY)
        too_few, enough, step = enough, enough + step, 2 * step
    while enough - too_few > 1:
        tried = max(enough - step, (enough + too_few) // 2)
        too_few, enough, step = (too_few, tried, 2 * step) if is_enough(tried) else (tried, enough, step)
    return enough
