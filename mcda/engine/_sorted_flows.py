"""One criterion's exact flows in O(n log n), for the five functions that are piecewise linear.

In sorted order, those that an alternative beats outright are a head of the list, and those that it beats in part a
window behind the head. Both only move forward, so running sums give each total. The negative flows are the positive
flows of the mirrored criterion.
"""

from typing import NamedTuple

import numpy as np

from dss.kernels import inlined, internal, kernel
from mcda.documents._study import Floats
from mcda.engine._model import LEVEL, Integers, P, Q, Terms
from mcda.engine._preference import exceeds, is_outright

_CELLS_SORTED_AT_ONCE = 2**20
_TURNOVERS = 3  # of the window, between adding it up afresh


def add_sorted_sums(values: Floats, terms: Terms, chosen: Integers, plus: Floats, minus: Floats) -> None:
    """Fill the chosen terms' rows with each alternative's preference over all others, and theirs over it."""
    step, room = max(1, _CELLS_SORTED_AT_ONCE // values.shape[1]), np.empty((2, values.shape[1]))
    for first in range(0, len(chosen), step):
        some = chosen[first : first + step]
        order = np.argsort(values[terms.column[some]], axis=1)
        _fill_sums(values, terms, some, order, room[0], room[1], plus, minus)


@kernel
def _fill_sums(
    values: Floats,
    terms: Terms,
    chosen: Integers,
    order: Integers,
    line: Floats,
    sums: Floats,
    plus: Floats,
    minus: Floats,
) -> None:
    for index in range(len(chosen)):
        term, known = chosen[index], 0
        for alternative in order[index]:  # NaN sorts last
            line[known] = values[terms.column[term], alternative]
            known += line[known] == line[known]
        _sweep(_function(terms, term, 1.0), line, known, sums)
        for place in range(known):
            plus[term, order[index, place]] = sums[place]
        for place in range((known + 1) // 2):
            line[place], line[known - 1 - place] = -line[known - 1 - place], -line[place]
        _sweep(_function(terms, term, -1.0), line, known, sums)
        for place in range(known):
            minus[term, order[index, known - 1 - place]] = sums[place]


class _Function(NamedTuple):
    """A term's preference function, as numbers that stay in registers."""

    shape: int
    at_own: bool  # thresholds are taken at the value whose sum is being found, and not at the others
    q_slope: float
    q: float
    p_slope: float
    p: float


@inlined
def _function(terms: Terms, term: int, sign: float) -> _Function:
    """`sign` is -1 for the mirrored criterion."""
    slope, constant = terms.slope[term], terms.constant[term]
    at_own = (slope[Q] == 0 and slope[P] == 0) or terms.at_better[term] == (sign > 0)
    return _Function(terms.shape[term], at_own, sign * slope[Q], constant[Q], sign * slope[P], constant[P])


@inlined
def _thresholds(function: _Function, own: float, other: float) -> tuple[float, float]:
    at = own if function.at_own else other
    return function.q_slope * at + function.q, function.p_slope * at + function.p


@internal
def _sweep(function: _Function, line: Floats, count: int, sums: Floats) -> None:
    """For each of the rising values, its preference over those below it."""
    head = tail = dropped = 0  # the window is from head up to tail
    total = rate = 0.0  # the window's sum, and how fast that grows with the value
    for place in range(count):
        own, last = line[place], line[max(0, place - 1)]
        if place and own == last:
            sums[place] = sums[place - 1]
            continue
        while head < place and is_outright(function.shape, own, line[head], *_thresholds(function, own, line[head])):
            if head < tail:
                part, slope = _share(function, last, line[head])
                total, rate, dropped = total - part, rate - slope, dropped + 1
            head += 1
        total += rate * (own - last)
        if dropped >= _TURNOVERS * (tail - head):  # add up afresh now and then, so that rounding errors cannot gather
            tail, total, rate, dropped = head, 0.0, 0.0, 0
        while tail < place and exceeds(own, line[tail], _thresholds(function, own, line[tail])[0]):
            part, slope = _share(function, own, line[tail])
            total, rate, tail = total + part, rate + slope, tail + 1
        partly = 0.5 * (tail - head) if function.shape == LEVEL else total
        if function.shape != LEVEL and function.at_own and tail > head:
            q, p = _thresholds(function, own, own)
            partly = (total - q * (tail - head)) / (p - q)
        sums[place] = head + partly


@inlined
def _share(function: _Function, own: float, other: float) -> tuple[float, float]:
    """What a member of the window adds to its sum, and to its rate. Thresholds taken at `own` are applied later."""
    if function.at_own or function.shape == LEVEL:
        return own - other, 1.0
    q, p = _thresholds(function, own, other)
    return (own - other - q) / (p - q), 1 / (p - q)
