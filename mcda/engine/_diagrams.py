"""The figures behind each ELECTRE's own picture."""

import numpy as np

from dss.documents import Json
from mcda.documents._levels import level_of
from mcda.engine._graphs import Arrows, between
from mcda.engine._methods import from_outranking, whole_credibility
from mcda.engine._model import Model
from mcda.engine._outranking import STRONG
from mcda.engine._ranking import Ranking


def outranking_graph(model: Model, top: int) -> Json:
    """For ELECTRE I, IS and II, as `partial_order` gives. A node holds a cycle, or for II a class.

    An arrow that others imply is left out, unless it leads from the kernel, and so says why its end is not chosen.
    """
    outranking = whole_credibility(model, model.terms)
    columns = from_outranking(model, outranking)
    shown = Ranking(model.method, model.names, columns).best_first()[:top]
    is_choice = model.purpose == "choose"
    _, first, node = np.unique(columns["node" if is_choice else "rank"][shown], return_index=True, return_inverse=True)
    layer = np.unique(columns["level" if is_choice else "rank"][shown[first]], return_inverse=True)[1] + 1
    chosen = columns["rank"][shown[first]] == 1
    among, downwards = outranking[np.ix_(shown, shown)], layer[:, None] < layer
    strong = between(node, among == STRONG) & downwards
    every = between(node, among > 0) & downwards
    kept = strong & (~_implied(strong) | (chosen[:, None] & is_choice))
    nodes = [
        {"names": [model.names[at] for at in shown[node == own]], "layer": int(layer[own]), "chosen": bool(chosen[own])}
        for own in range(len(first))
    ]
    arrows = {
        "arrows": np.argwhere(kept).tolist(),
        "weak_arrows": np.argwhere(every & ~strong & ~_implied(every)).tolist(),
    }
    return {"nodes": nodes, **arrows, "left_out": model.count - len(shown)}


def _implied(arrows: Arrows) -> Arrows:
    """Where a longer path leads."""
    reach = arrows.copy()
    for via in range(len(reach)):
        reach |= reach[:, via, None] & reach[via]
    return np.asarray(arrows.astype(np.int64) @ reach > 0)


def category_bands(model: Model, position: int) -> list[Json]:
    """For each criterion, where the profiles and one alternative lie, from 0 at the worst to 1 at the best."""
    bands = []
    for column, term in zip(*np.unique(model.terms.column, return_index=True), strict=True):
        criterion, profiles, sign = model.criteria[term], model.profiles[:, term], model.sign[column]
        everything = np.append(model.values[column], profiles)
        least, span = np.nanmin(everything), np.nanmax(everything) - np.nanmin(everything) or 1.0
        marks = [
            None if np.isnan(own) else {"level": level_of(criterion, sign * own + 0), "at": float((own - least) / span)}
            for own in (model.values[column, position], *profiles)
        ]
        bands.append({"name": criterion.name, "unit": criterion.unit, "own": marks[0], "profiles": marks[1:]})
    return bands
