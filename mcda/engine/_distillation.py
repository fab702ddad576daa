"""ELECTRE III's distillations, which keep their counts up to date and so do not rescan the matrix for each class.

As alternatives leave, the greatest credibility left only falls, and so does each cut level below it. So the pairs are
sorted once, and a pointer for each level walks down them, counting the wins that come into force.
"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined, internal, kernel
from dss.progress import Report, ignore_progress
from mcda.engine._model import Integers
from mcda.engine._pairs import CERTAIN, Credibility

_BITS = 13  # of an alternative's number within a sorted pair
_MASK = 2**_BITS - 1
_SLACK = 2.5  # parts of credibility, for the rounding of two of them
_LEVELS_KEPT = 16  # cut levels at which the whole set is counted; a tie that outlasts them is scanned
_CLASSES_BETWEEN_REPORTS = 50
_FEWEST_FOR_THREADS = 400


class _Relation(NamedTuple):
    credibility: Credibility
    pairs: Integers  # credibility, winner and loser in one number, the greatest first
    alpha: float
    beta: float  # in parts of credibility


class _State(NamedTuple):
    ranks: Integers  # 0 while an alternative is left
    # per level
    counted: Integers  # how many of the sorted pairs
    below: Integers  # the first pair from there on of which both are left; the last entry is for the first of all
    score: NDArray[np.int32]  # levels × alternatives: wins less losses
    # room to work in
    tied: Integers
    tied_score: Integers


def distil(
    credibility: Credibility, alpha: float, beta: float, report: Report = ignore_progress
) -> tuple[Integers, Integers]:
    """The descending and the ascending ranks, dense and with 1 the best."""
    count = len(credibility)
    pairs = np.empty(np.count_nonzero(credibility), np.int64)
    pairs = pairs[: _list_pairs(credibility, pairs)]
    pairs.sort()
    run = partial(_distil_one_way, _Relation(credibility, pairs[::-1], float(alpha), float(beta) * CERTAIN))
    if count < _FEWEST_FOR_THREADS:
        descending, from_worst = run(1, report), run(-1, report)
    else:
        with ThreadPoolExecutor(1) as other_thread:  # only the caller's own thread may report
            ascending = other_thread.submit(run, -1, ignore_progress)
            descending, from_worst = run(1, report), ascending.result()
    return descending, from_worst.max() + 1 - from_worst


def _distil_one_way(relation: _Relation, direction: int, report: Report) -> Integers:
    count = len(relation.credibility)
    ranks, tied, tied_score = np.zeros((3, count), np.int64)
    pointers = np.zeros(_LEVELS_KEPT, np.int64), np.zeros(_LEVELS_KEPT + 1, np.int64)
    state, left = _State(ranks, *pointers, np.zeros((_LEVELS_KEPT, count), np.int32), tied, tied_score), count
    while left:
        report(1 - left / count)
        left = _take_classes(relation, state, direction, left, int(ranks.max()) + 1)
    return ranks


@kernel
def _list_pairs(credibility: Credibility, pairs: Integers) -> int:
    count = 0
    for one in range(len(credibility)):
        for other in range(len(credibility)):
            if one != other and credibility[one, other] > 0:
                pairs[count] = (np.int64(credibility[one, other]) << 2 * _BITS) | (one << _BITS) | other
                count += 1
    return count


@kernel
def _take_classes(relation: _Relation, state: _State, direction: int, left: int, first_rank: int) -> int:
    """Rank the next few classes, and return how many alternatives are then left."""
    for rank in range(first_rank, first_rank + _CLASSES_BETWEEN_REPORTS):
        if left == 0:
            break
        size = _next_class(relation, state, direction, left)
        for alternative in state.tied[:size]:
            _remove(relation, state, alternative, rank)
        left -= size
    return left


@internal
def _next_class(relation: _Relation, state: _State, direction: int, left: int) -> int:
    """Put it in `tied`, and return its size."""
    size = 0
    for alternative in range(len(state.ranks)):
        if state.ranks[alternative] == 0:
            state.tied[size] = alternative
            size += 1
    level, depth = _credibility_from(relation, state, _LEVELS_KEPT, 0), 0
    while size > 1 and level > 0:
        cut = level - (relation.alpha * level + relation.beta) - _SLACK
        if size == left and depth < _LEVELS_KEPT:
            level = _count_all(relation, state, depth, cut)
            for place in range(size):
                state.tied_score[place] = state.score[depth, state.tied[place]]
        else:
            level = _count_tied(relation, state, size, cut)
        size, depth = _keep_extreme(state, size, direction), depth + 1
    return size


@inlined
def _beats(relation: _Relation, one: int, other: int) -> bool:
    """At any cut level that lets it count."""
    forward, back = relation.credibility[one, other], relation.credibility[other, one]
    return bool(forward - back > relation.alpha * forward + relation.beta + _SLACK)


@inlined
def _both_left(state: _State, pair: int) -> bool:
    return bool(state.ranks[(pair >> _BITS) & _MASK] == 0 and state.ranks[pair & _MASK] == 0)


@inlined
def _credibility_from(relation: _Relation, state: _State, pointer: int, first: int) -> int:
    """The greatest among those that are left, from a place in the sorted pairs on; or 0."""
    place = max(first, state.below[pointer])
    while place < len(relation.pairs) and not _both_left(state, relation.pairs[place]):
        place += 1
    state.below[pointer] = place
    return int(relation.pairs[place] >> 2 * _BITS) if place < len(relation.pairs) else 0


@inlined
def _count_all(relation: _Relation, state: _State, depth: int, cut: float) -> int:
    """Bring a level's scores down to this cut, and return the greatest credibility below it."""
    place = state.counted[depth]
    while place < len(relation.pairs) and relation.pairs[place] >> 2 * _BITS >= cut:
        pair = relation.pairs[place]
        one, other = (pair >> _BITS) & _MASK, pair & _MASK
        if _both_left(state, pair) and _beats(relation, one, other):
            state.score[depth, one] += 1
            state.score[depth, other] -= 1
        place += 1
    state.counted[depth] = place
    return _credibility_from(relation, state, depth, place)


@inlined
def _count_tied(relation: _Relation, state: _State, size: int, cut: float) -> int:
    """As `_count_all`, among the tied alone."""
    greatest_below = 0
    for place in range(size):
        state.tied_score[place] = 0
    for place in range(size):
        for other in range(size):
            credibility = relation.credibility[state.tied[place], state.tied[other]]
            if place != other and credibility < cut:
                greatest_below = max(greatest_below, credibility)
            elif place != other and _beats(relation, state.tied[place], state.tied[other]):
                state.tied_score[place] += 1
                state.tied_score[other] -= 1
    return greatest_below


@inlined
def _keep_extreme(state: _State, size: int, direction: int) -> int:
    best, kept = -(2**62), 0
    for place in range(size):
        if direction * state.tied_score[place] > best:
            best, kept = direction * state.tied_score[place], 0
        if direction * state.tied_score[place] == best:
            state.tied[kept] = state.tied[place]
            kept += 1
    return kept


@internal
def _remove(relation: _Relation, state: _State, alternative: int, rank: int) -> None:
    """Rank an alternative, and take its wins and losses out of the others' scores."""
    state.ranks[alternative] = rank
    for other in range(len(state.ranks)):
        if state.ranks[other] == 0:
            change = int(_beats(relation, alternative, other)) - int(_beats(relation, other, alternative))
            credibility = max(relation.credibility[alternative, other], relation.credibility[other, alternative])
            for depth in range(_LEVELS_KEPT if change else 0):
                if state.counted[depth] and credibility >= relation.pairs[state.counted[depth] - 1] >> 2 * _BITS:
                    state.score[depth, other] += change
