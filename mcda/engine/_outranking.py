"""Which alternative outranks which, by each ELECTRE that compares all pairs. See docs/outranking.md."""

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined, kernel
from mcda.documents._study import Floats
from mcda.engine._model import Integers, Model, P, Q, Terms, V
from mcda.engine._pairs import CERTAIN, Credibility, credibility_rows, preference_rows
from mcda.engine._preference import exceeds, reference, threshold

STRONG, WEAK = CERTAIN, CERTAIN // 2  # ELECTRE II's two relations
DOMINANCES = {1.0: "quasi", 0.8: "canonical", 0.6: "pseudo", 0.4: "sub", 0.2: "veto"}  # ELECTRE IV's five
ROUNDING = 1e-9  # so that weights of 0.33, 0.42 and 0.08 reach a level of 0.83


def outranking_rows(model: Model, terms: Terms, rows: Integers) -> Credibility:
    """Of these alternatives over all. A relation that only holds or not is CERTAIN or 0."""
    if model.method == "electre3":
        return credibility_rows(model.values, terms, rows)
    matrix, everyone, cuts = np.zeros((len(rows), model.count), np.int32), np.arange(model.count), model.cuts
    if model.method == "electre4":
        _fill_dominance(model.values, terms, rows, matrix)
        return matrix
    agreed = concordance(model, terms, rows, everyone)
    if model.method == "electre-is":
        _fill_unvetoed(model.values, terms, rows, agreed, cuts.concordance, matrix)
        return matrix
    opposed = discordance(model, rows, everyone)

    def holds(least: float, most: float) -> NDArray[np.bool_]:
        return (agreed >= least - ROUNDING) & (opposed <= most + ROUNDING)

    if model.method == "electre1":
        matrix[holds(cuts.concordance, cuts.discordance)] = CERTAIN
        return matrix
    matrix[holds(cuts.weak, cuts.high_discordance)] = WEAK
    matrix[holds(cuts.strong, cuts.high_discordance) | holds(cuts.medium, cuts.low_discordance)] = STRONG
    matrix[agreed < concordance(model, terms, everyone, rows).T - ROUNDING] = 0
    return matrix


def concordance(model: Model, terms: Terms, rows: Integers, columns: Integers) -> Floats:
    """The share of the weight by which each row is at least as good as each column."""
    return (1 - preference_rows(model.values, terms, columns, rows).T).clip(0).copy()


def discordance(model: Model, rows: Integers, columns: Integers) -> Floats:
    """The most by which each column beats each row on any one criterion, from 0 to 1."""
    worst = np.zeros((len(rows), len(columns)))
    for line in normalised(model):
        np.fmax(worst, line[columns] - line[rows, None], out=worst)
    return worst


def normalised(model: Model) -> Floats:
    """A row for each criterion in use, scaled so that the widest difference on any is 1."""
    used = np.unique(model.terms.column)
    values, spans = model.values[used], model.spans[used]
    by_rule = {"range": spans, "column_sum": np.nansum(np.abs(values), axis=1), "none": np.ones(len(used))}
    divisors = np.where(spans > 0, by_rule[model.cuts.normalisation], 1)
    return np.asarray(values / divisors[:, None] / ((spans / divisors).max() or 1))


def vetoing_terms(model: Model, one: int, other: int, agreed: float) -> list[int]:
    """Under ELECTRE IS, against `one` outranking `other`."""
    found = np.zeros(len(model.terms.column), np.bool_)
    _fill_vetoes(model.values, model.terms, one, other, agreed, model.cuts.concordance, found)
    return list(np.flatnonzero(found).tolist())


@inlined
def _vetoes(values: Floats, terms: Terms, term: int, one: int, other: int, agreed: float, level: float) -> bool:
    """Roy and Skalka's reinforced veto: the nearer the concordance is to its level, the more of q comes off v."""
    own, rival = values[terms.column[term], one], values[terms.column[term], other]
    at = reference(terms, term, rival, own)
    room = 1 - level - terms.weight[term]
    nearness = min(1.0, max(0.0, (1 - agreed - terms.weight[term]) / room)) if room > ROUNDING else 1.0
    limit = threshold(terms, term, V, at) - nearness * threshold(terms, term, Q, at)
    return exceeds(rival, own, max(limit, threshold(terms, term, P, at)))


@kernel
def _fill_vetoes(
    values: Floats, terms: Terms, one: int, other: int, agreed: float, level: float, found: NDArray[np.bool_]
) -> None:
    for term in range(len(found)):
        found[term] = _vetoes(values, terms, term, one, other, agreed, level)


@kernel
def _fill_unvetoed(
    values: Floats, terms: Terms, rows: Integers, agreed: Floats, level: float, matrix: Credibility
) -> None:
    for row in range(len(rows)):
        for other in range(values.shape[1]):
            holds = agreed[row, other] >= level - ROUNDING
            for term in range(len(terms.column) if holds else 0):
                holds &= not _vetoes(values, terms, term, rows[row], other, agreed[row, other], level)
            matrix[row, other] = CERTAIN * holds


@inlined
def _leads(values: Floats, terms: Terms, one: int, other: int) -> tuple[int, int, int, int]:
    """The criteria on which `one` is strictly preferred, weakly preferred, barely better, and ahead by a veto."""
    strict = weak = barely = vetoes = 0
    for term in range(len(terms.column)):
        own, rival = values[terms.column[term], one], values[terms.column[term], other]
        at = reference(terms, term, own, rival)
        beyond_p = exceeds(own, rival, threshold(terms, term, P, at))
        beyond_q = exceeds(own, rival, threshold(terms, term, Q, at))
        strict += beyond_p
        weak += beyond_q and not beyond_p
        barely += exceeds(own, rival, 0.0) and not beyond_q
        vetoes += exceeds(own, rival, threshold(terms, term, V, at))
    return strict, weak, barely, vetoes


@inlined
def _fifths(values: Floats, terms: Terms, one: int, other: int) -> int:
    """Of credibility, by the strongest of ELECTRE IV's relations that holds (Vallée and Zielniewicz)."""
    strict_against, weak_against, barely_against, vetoes = _leads(values, terms, other, one)
    if strict_against > 1 or vetoes:
        return 0
    strict, weak, barely, _ = _leads(values, terms, one, other)
    if strict_against:
        return int(2 * strict >= len(terms.column))
    if weak_against <= strict and weak_against + barely_against <= strict + weak + barely:
        return 4 if weak_against else 5
    return 3 if weak_against <= strict + weak else 2


@kernel
def _fill_dominance(values: Floats, terms: Terms, rows: Integers, matrix: Credibility) -> None:
    for row in range(len(rows)):
        for other in range(values.shape[1]):
            matrix[row, other] = CERTAIN // 5 * _fifths(values, terms, rows[row], other)
