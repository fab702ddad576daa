"""One criterion's exact flows in O(n log n), for the five functions that are piecewise linear.

In sorted order, those that an alternative beats outright are a head of the list, and those that it beats in part a
window behind the head. Both only move forward, so running sums give each total. The negative flows are the positive
flows of the mirrored criterion.
"""

import numpy as np

from dss.kernels import internal, kernel
from mcda.documents._study import Floats
from mcda.engine._model import LEVEL, Integers, P, Q, Terms
from mcda.engine._preference import exceeds, is_outright, threshold

_CELLS_SORTED_AT_ONCE = 2**20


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
        _sweep(terms, term, line, known, 1.0, sums)
        for place in range(known):
            plus[term, order[index, place]] = sums[place]
        for place in range((known + 1) // 2):
            line[place], line[known - 1 - place] = -line[known - 1 - place], -line[place]
        _sweep(terms, term, line, known, -1.0, sums)
        for place in range(known):
            minus[term, order[index, known - 1 - place]] = sums[place]


@internal
def _sweep(terms: Terms, term: int, line: Floats, count: int, sign: float, sums: Floats) -> None:
    """For each of the rising values, its preference over those below it. `sign` is -1 if they are mirrored."""
    shape, is_constant = terms.shape[term], terms.slope[term, Q] == 0 and terms.slope[term, P] == 0
    at_own = is_constant or terms.at_better[term] == (sign > 0)
    head = tail = dropped = 0  # the window is from head up to tail
    total = rate = 0.0  # the window's sum, and how fast that grows with the value
    for place in range(count):
        own, last = line[place], line[max(0, place - 1)]
        if place and own == last:
            sums[place] = sums[place - 1]
            continue
        while head < place:
            at = sign * (own if at_own else line[head])
            if not is_outright(shape, own, line[head], threshold(terms, term, Q, at), threshold(terms, term, P, at)):
                break
            if head < tail:
                part, slope = _share(terms, term, at_own, sign, last, line[head])
                total, rate, dropped = total - part, rate - slope, dropped + 1
            head += 1
        total += rate * (own - last)
        if dropped >= tail - head:  # add up afresh now and then, so that rounding errors cannot gather
            tail, total, rate, dropped = head, 0.0, 0.0, 0
        while tail < place and exceeds(
            own, line[tail], threshold(terms, term, Q, sign * (own if at_own else line[tail]))
        ):
            part, slope = _share(terms, term, at_own, sign, own, line[tail])
            total, rate, tail = total + part, rate + slope, tail + 1
        partly = 0.5 * (tail - head) if shape == LEVEL else total
        if shape != LEVEL and at_own and tail > head:
            q, p = threshold(terms, term, Q, sign * own), threshold(terms, term, P, sign * own)
            partly = (total - q * (tail - head)) / (p - q)
        sums[place] = head + partly


@internal
def _share(terms: Terms, term: int, at_own: bool, sign: float, own: float, other: float) -> tuple[float, float]:
    """What a member of the window adds to its sum, and to its rate. Thresholds taken at `own` are applied later."""
    if at_own or terms.shape[term] == LEVEL:
        return own - other, 1.0
    q, p = threshold(terms, term, Q, sign * other), threshold(terms, term, P, sign * other)
    return (own - other - q) / (p - q), 1 / (p - q)
