"""The methods themselves. Each gives columns with a value for each alternative, `rank` among them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dss.progress import Report, ignore_progress
from mcda.documents._study import Floats
from mcda.engine._distillation import distil
from mcda.engine._graphs import choose, rank_both_ways
from mcda.engine._model import DISTILLED, GAUSSIAN, Integers, Model, Terms
from mcda.engine._orders import dense_ranks, layers, median_ranks
from mcda.engine._outranking import STRONG, outranking_rows
from mcda.engine._pairs import Credibility, gaussian_sums
from mcda.engine._sorted_flows import add_sorted_sums
from mcda.engine._sorting import sort_into_categories
from mcda.engine._values import value_at

Columns = dict[str, NDArray[Any]]


def columns_of(model: Model, terms: Terms | None = None) -> Columns:
    """The whole ranking in one go, perhaps with other weights and thresholds than the model's."""
    terms = terms or model.terms
    if model.purpose == "sort":
        return sort_into_categories(model, terms)
    if model.has_pairs:
        return from_outranking(model, whole_credibility(model, terms))
    return from_flows(model, *(terms.weight @ flows for flows in term_flows(model, terms)))


def whole_credibility(model: Model, terms: Terms) -> Credibility:
    return outranking_rows(model, terms, np.arange(model.count))


def standings(model: Model, columns: Columns) -> Integers:
    """Ranks that mean the same under any settings, which a sorting's do not, as they skip its empty categories."""
    return len(model.categories) + 1 - columns["category"] if model.purpose == "sort" else columns["rank"]


def term_flows(model: Model, terms: Terms, gaussian: Mapping[int, Floats] | None = None) -> tuple[Floats, Floats]:
    """Each term's positive and negative flows. `gaussian` has the sums of such terms, if they are known already.

    For the weighted sum the positive flow is the performance's value, and the negative is 0.
    """
    plus, minus = (np.zeros((len(terms.column), model.count)) for _ in range(2))
    if model.method == "weighted-sum":
        for row, term in zip(plus, terms.number.tolist(), strict=True):
            row[:] = _valued(model, term)
        return plus, minus
    add_sorted_sums(model.values, terms, np.flatnonzero(terms.shape != GAUSSIAN), plus, minus)
    for term in np.flatnonzero(terms.shape == GAUSSIAN).tolist():
        plus[term], minus[term] = (
            gaussian[term] if gaussian else gaussian_sums(model.values, terms, term, 0, model.count)
        )
    for flows in (plus, minus):
        flows /= max(1, model.count - 1)
    return plus, minus


def _valued(model: Model, term: int) -> Floats:
    """By default 0 for the worst and 1 for the best, or 0 if all are alike. An empty cell gets the mean."""
    column, points = model.terms.column[term], model.criteria[term].value_function
    values: Floats = model.values[column]
    span = model.spans[column]
    if not (span or (points and not np.isnan(values).all())):
        return np.zeros_like(values)
    scaled = value_at(points, values * model.sign[column]) if points else (values - np.nanmin(values)) / span
    return np.asarray(np.where(np.isnan(scaled), np.nanmean(scaled), scaled))


def by_factor(model: Model, flows: Floats) -> Floats:
    """From a row for each term to one for each factor."""
    if not model.is_group:
        return flows
    return np.add.reduceat(flows * model.share_of_factor[:, None], np.unique(model.factor, return_index=True)[1])


def from_flows(model: Model, plus: Floats, minus: Floats) -> Columns:
    if model.method == "weighted-sum":
        return {"rank": dense_ranks(plus), "score": plus}
    flows: Columns = {"phi": plus - minus, "phi_plus": plus, "phi_minus": minus}
    return {"rank": layers(*two_rankings(flows)) if model.method == "promethee1" else dense_ranks(plus - minus)} | flows


def from_outranking(model: Model, outranking: Credibility, report: Report = ignore_progress) -> Columns:
    if model.method in DISTILLED:
        return from_credibility(outranking, model.discrimination, report)
    return choose(outranking > 0) if model.purpose == "choose" else rank_both_ways(outranking == STRONG, outranking > 0)


def from_credibility(
    credibility: Credibility, discrimination: tuple[float, float], report: Report = ignore_progress
) -> Columns:
    descending, ascending = distil(credibility, *discrimination, report)
    final = layers(descending, ascending)
    median = median_ranks(final, descending, ascending)
    return {"rank": final, "descending": descending, "ascending": ascending, "median": median}


def two_rankings(columns: Columns) -> tuple[Integers, Integers]:
    """Those whose intersection is the method's partial order."""
    if "phi" in columns:
        return dense_ranks(columns["phi_plus"]), dense_ranks(-columns["phi_minus"])
    return columns.get("descending", columns["rank"]), columns.get("ascending", columns["rank"])
