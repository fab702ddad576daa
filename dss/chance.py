"""Random numbers for kernels, from a state that the caller holds, so that threads do not share a stream."""

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined

Chance = NDArray[np.uint64]


def new_chance(seed: int, stream: int = 0) -> Chance:
    return np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64).astype(np.uint64)


@inlined
def uniform(chance: Chance) -> float:
    """In [0, 1), by Steele, Lea and Flood's SplitMix64."""
    chance[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = chance[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53)


@inlined
def below(chance: Chance, limit: int) -> int:
    return int(uniform(chance) * limit)


@inlined
def exponential(chance: Chance) -> float:
    """With mean 1."""
    return float(-np.log(1.0 - uniform(chance)))
