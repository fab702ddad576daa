"""Work on every pair of alternatives, a block of rows at a time."""

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined, kernel
from mcda.documents._study import Floats
from mcda.engine._model import Integers, P, Q, S, Terms, V
from mcda.engine._preference import discordance, gaussian, limits_of, preference, ramp_between, reference, threshold

# Credibilities are whole numbers of this many parts, so that equal ones compare as equal, in half the memory.
CERTAIN = 10**9

Credibility = NDArray[np.int32]


def gaussian_sums(values: Floats, terms: Terms, term: int, first: int, last: int) -> Floats:
    """What the pairs whose better half has one of these places in sorted order add to both flows."""
    row = values[terms.column[term]]
    order, sums = np.argsort(row), np.zeros((2, len(row)))
    _add_gaussian(terms, term, row[order], first, min(last, int(np.count_nonzero(row == row))), sums[0], sums[1])
    sums[:, order] = sums.copy()
    return sums


def preference_rows(values: Floats, terms: Terms, rows: Integers, columns: Integers) -> Floats:
    """PROMETHEE's π. On ELECTRE's terms, 1 − π(b, a) is the concordance of a with b."""
    matrix = np.zeros((len(rows), len(columns)))
    _add_preferences(values, terms, rows, columns, matrix)
    return matrix


def credibility_rows(values: Floats, terms: Terms, rows: Integers) -> Credibility:
    """Of these alternatives over all."""
    matrix, room = np.zeros((len(rows), values.shape[1]), np.int32), np.empty((2, values.shape[1]))
    _fill_credibility(values, terms, rows, room[0], room[1], matrix)
    return matrix


def pair_in_detail(values: Floats, terms: Terms, first: int, second: int) -> Floats:
    """Rows with a value for each term: the preference and the discordance for `first`, and the same for `second`."""
    details = np.zeros((4, len(terms.column)))
    _fill_details(values, terms, first, second, details)
    return details


@kernel
def _add_gaussian(terms: Terms, term: int, line: Floats, first: int, last: int, plus: Floats, minus: Floats) -> None:
    for place in range(first, last):
        own, total = line[place], 0.0
        for below in range(place):
            if line[below] < own:
                s = threshold(terms, term, S, reference(terms, term, own, line[below]))
                degree = gaussian(own - line[below], s)
                total += degree
                minus[below] += degree
        plus[place] = total


@kernel
def _add_preferences(values: Floats, terms: Terms, rows: Integers, columns: Integers, matrix: Floats) -> None:
    for row in range(len(rows)):
        for term in range(len(terms.column)):
            line = values[terms.column[term]]
            for column in range(len(columns)):
                matrix[row, column] += terms.weight[term] * preference(
                    terms, term, line[rows[row]], line[columns[column]]
                )


@kernel
def _fill_credibility(
    values: Floats, terms: Terms, rows: Integers, agreed: Floats, kept: Floats, matrix: Credibility
) -> None:
    """Roy's S = C · Π (1 − D) / (1 − C), over the criteria whose discordance D exceeds the concordance C."""
    for row in range(len(rows)):
        for column in range(len(agreed)):
            agreed[column] = kept[column] = 1.0
        for term in range(len(terms.column)):
            _disagree(values[terms.column[term]], terms, term, rows[row], agreed)
        for term in range(len(terms.column)):
            if terms.constant[term, V] < np.inf:
                _weaken(values[terms.column[term]], terms, term, rows[row], agreed, kept)
        for column in range(len(agreed)):
            matrix[row, column] = int(max(0.0, agreed[column]) * kept[column] * CERTAIN + 0.5)


@inlined
def _disagree(line: Floats, terms: Terms, term: int, row: int, agreed: Floats) -> None:
    own, weight, limits = line[row], terms.weight[term], limits_of(terms, term, Q, P)
    for column in range(len(line)):
        agreed[column] -= weight * ramp_between(limits, line[column], own)


@inlined
def _weaken(line: Floats, terms: Terms, term: int, row: int, agreed: Floats, kept: Floats) -> None:
    own, limits = line[row], limits_of(terms, term, P, V)
    for column in range(len(line)):
        opposed, agreement = ramp_between(limits, line[column], own), agreed[column]
        factor = np.divide(1 - opposed, 1 - agreement)
        kept[column] *= factor if opposed > agreement else 1.0


@kernel
def _fill_details(values: Floats, terms: Terms, first: int, second: int, details: Floats) -> None:
    for term in range(len(terms.column)):
        one, other = values[terms.column[term], first], values[terms.column[term], second]
        details[0, term], details[1, term] = preference(terms, term, one, other), discordance(terms, term, one, other)
        details[2, term], details[3, term] = preference(terms, term, other, one), discordance(terms, term, other, one)
