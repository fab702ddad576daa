"""ELECTRE TRI (Yu, 1992). Each alternative meets only the profiles, so the work grows with the table alone."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dss.kernels import inlined, kernel
from mcda.documents._study import Floats
from mcda.engine._model import Integers, Model, P, Q, Terms, V
from mcda.engine._outranking import ROUNDING
from mcda.engine._preference import limits_of, ramp_between

_BLOCK = 4096  # alternatives at a time, which stay in the processor's cache


def sort_into_categories(model: Model, terms: Terms) -> dict[str, NDArray[Any]]:
    """Categories count from 1, the worst."""
    cut, count = model.cuts.credibility - ROUNDING, len(model.categories)
    pessimistic, optimistic = np.ones(model.count, np.int64), np.full(model.count, count)
    for first in range(0, model.count, _BLOCK):
        block = slice(first, first + _BLOCK)
        reaches, is_below = against_profiles(model, terms, block) >= cut
        is_below &= ~reaches
        for profile in range(count - 1):
            pessimistic[block][reaches[profile]] = profile + 2
        for profile in reversed(range(count - 1)):
            optimistic[block][is_below[profile]] = profile + 1
    category = pessimistic if model.cuts.rule == "pessimistic" else optimistic
    rank_of = np.cumsum(np.bincount(category)[::-1] > 0)[::-1]
    return {"rank": rank_of[category], "category": category, "pessimistic": pessimistic, "optimistic": optimistic}


def against_profiles(model: Model, terms: Terms, chosen: slice | Integers) -> Floats:
    """The credibility that each outranks each profile, and the reverse: 2 × profiles × alternatives."""
    values = np.ascontiguousarray(model.values[:, chosen])
    credibility = np.empty((2, len(model.profiles), values.shape[1]))
    _fill_credibility(values, terms, model.profiles, np.empty((2, values.shape[1])), credibility)
    return credibility


@kernel
def _fill_credibility(values: Floats, terms: Terms, profiles: Floats, agreed: Floats, credibility: Floats) -> None:
    """As ELECTRE III's, both ways in one pass."""
    for profile in range(len(profiles)):
        up, down = credibility[0, profile], credibility[1, profile]
        for at in range(len(up)):
            agreed[0, at] = agreed[1, at] = 1.0
        for term in range(len(terms.column)):
            _disagree(values[terms.column[term]], terms, term, profiles[profile, term], agreed[0], agreed[1])
        for at in range(len(up)):
            up[at], down[at] = max(0.0, agreed[0, at]), max(0.0, agreed[1, at])
        for term in range(len(terms.column)):
            if terms.constant[term, V] < np.inf:
                _weaken(values[terms.column[term]], terms, term, profiles[profile, term], agreed, up, down)


@inlined
def _disagree(line: Floats, terms: Terms, term: int, limit: float, up: Floats, down: Floats) -> None:
    weight, limits = terms.weight[term], limits_of(terms, term, Q, P)
    for at in range(len(line)):
        up[at] -= weight * ramp_between(limits, limit, line[at])
        down[at] -= weight * ramp_between(limits, line[at], limit)


@inlined
def _weaken(line: Floats, terms: Terms, term: int, limit: float, agreed: Floats, up: Floats, down: Floats) -> None:
    limits = limits_of(terms, term, P, V)
    for at in range(len(line)):
        up[at] *= _kept(ramp_between(limits, limit, line[at]), agreed[0, at])
        down[at] *= _kept(ramp_between(limits, line[at], limit), agreed[1, at])


@inlined
def _kept(opposed: float, agreed: float) -> float:
    factor = np.divide(1 - opposed, 1 - agreed)
    return float(factor if opposed > agreed else 1.0)
