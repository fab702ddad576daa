"""The methods themselves. Each gives columns with a value for each alternative, `rank` among them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dss.progress import Report, ignore_progress
from mcda.documents._study import Floats
from mcda.engine._distillation import distil
from mcda.engine._model import GAUSSIAN, Integers, Model, Terms
from mcda.engine._orders import dense_ranks, layers, median_ranks
from mcda.engine._pairs import Credibility, credibility_rows, gaussian_sums
from mcda.engine._sorted_flows import add_sorted_sums

Columns = dict[str, NDArray[Any]]


def columns_of(model: Model, terms: Terms | None = None, discrimination: tuple[float, float] | None = None) -> Columns:
    """The whole ranking in one go, perhaps with other weights and thresholds than the model's."""
    terms = terms or model.terms
    if model.is_electre:
        return from_credibility(whole_credibility(model, terms), discrimination or model.discrimination)
    return from_flows(model, *(terms.weight @ flows for flows in term_flows(model, terms)))


def whole_credibility(model: Model, terms: Terms) -> Credibility:
    return credibility_rows(model.values, terms, np.arange(model.count))


def term_flows(model: Model, terms: Terms, gaussian: Mapping[int, Floats] | None = None) -> tuple[Floats, Floats]:
    """Each term's positive and negative flows. `gaussian` has the sums of such terms, if they are known already.

    For the weighted sum the positive flow is the performance scaled from 0, the worst, to 1, and the negative is 0.
    """
    plus, minus = (np.zeros((len(terms.column), model.count)) for _ in range(2))
    if model.method == "weighted-sum":
        for row, column in zip(plus, terms.column, strict=True):
            row[:] = _scaled(model.values[column], model.spans[column])
        return plus, minus
    add_sorted_sums(model.values, terms, np.flatnonzero(terms.shape != GAUSSIAN), plus, minus)
    for term in np.flatnonzero(terms.shape == GAUSSIAN).tolist():
        plus[term], minus[term] = (
            gaussian[term] if gaussian else gaussian_sums(model.values, terms, term, 0, model.count)
        )
    for flows in (plus, minus):
        flows /= max(1, model.count - 1)
    return plus, minus


def _scaled(values: Floats, span: float) -> Floats:
    """A constant criterion gives everybody 0, and an empty cell gets the mean."""
    if not span:
        return np.zeros_like(values)
    scaled = (values - np.nanmin(values)) / span
    return np.where(np.isnan(scaled), np.nanmean(scaled), scaled)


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
