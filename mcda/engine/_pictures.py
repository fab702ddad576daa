"""The figures behind the pictures: the GAIA plane, the partial order, and the spread of a criterion's differences."""

import numpy as np

from dss.documents import Json
from mcda.documents import Study, Viewpoint
from mcda.documents._study import Floats
from mcda.engine._explaining import criterion_flows, criterion_shares
from mcda.engine._model import Model
from mcda.engine._orders import covers, layers
from mcda.engine._ranking import Ranking

_BINS = 24
_MOST_COMPARED = 300  # evenly spaced values, whose differences stand for those of all
_FEW_VALUES = 5


def gaia_plane(study: Study, viewpoint: Viewpoint | None = None) -> Json:
    """The first two principal components of the criteria's net flows (Mareschal and Brans).

    `quality` is the share of the variance that they keep, and `decision` the weights' projection.
    """
    model = Model(study, viewpoint or Viewpoint())
    used = np.unique(model.terms.column)
    flows, shares = criterion_flows(model)[used], criterion_shares(model)[used]
    flows -= flows.mean(axis=1, keepdims=True)
    variances, vectors = np.linalg.eigh(flows @ flows.T)
    plane = np.zeros((len(used), 2))
    plane[:, : min(2, len(used))] = vectors[:, ::-1][:, :2]
    plane *= np.where(plane.sum(axis=0) < 0, -1, 1)  # so that it does not flip as the weights move
    total = variances.sum()

    def points(names: list[str], places: Floats) -> list[Json]:
        return [{"name": name, "x": x, "y": y} for name, (x, y) in zip(names, places.tolist(), strict=True)]

    x, y = (shares / np.linalg.norm(shares) @ plane).tolist()
    return {
        "quality": float(min(1, variances[-2:].sum() / total)) if total > 1e-12 else 1.0,
        "alternatives": points(model.names, flows.T @ plane),
        "criteria": points([study.criteria[column].name for column in used], plane),
        "decision": {"x": x, "y": y},
    }


def partial_order(ranking: Ranking, top: int = 30) -> Json:
    """The Hasse diagram of the best few. A node holds those that are indifferent, and an arrow leads to a worse one."""
    from mcda.engine._methods import two_rankings

    shown = ranking.best_first()[:top]
    first, second = (ranks[shown] for ranks in two_rankings(ranking.columns))
    classes: dict[tuple[int, int], list[str]] = {}
    for position, place in zip(shown.tolist(), zip(first.tolist(), second.tolist(), strict=True), strict=True):
        classes.setdefault(place, []).append(ranking.names[position])
    first, second = np.array(list(classes)).T
    nodes = [
        {"names": names, "layer": layer}
        for names, layer in zip(classes.values(), layers(first, second).tolist(), strict=True)
    ]
    return {"nodes": nodes, "arrows": covers(first, second), "left_out": len(ranking.names) - len(shown)}


def spread_of(study: Study, column: int) -> Json:
    """A histogram of the differences between alternatives, and thresholds that would suit them.

    Of the differences that are not 0, a tenth are within q, half within s, 60% within p and 95% within v.
    """
    values = np.sort(study._values[column][~np.isnan(study._values[column])])
    distinct = len(np.unique(values))
    if distinct < 2:
        return {"span": 0, "histogram": [], "suggested": {"function": "usual"}}
    values = values[np.unique(np.linspace(0, len(values) - 1, _MOST_COMPARED).round().astype(int))]
    differences = (values - values[:, None])[np.triu_indices(len(values), 1)]
    span = float(values[-1] - values[0])
    counts = np.bincount(np.minimum(differences / span * _BINS, _BINS - 1).astype(int), minlength=_BINS)
    q, s, p, v = (float(f"{value:.2g}") for value in np.quantile(differences[differences > 0], [0.1, 0.5, 0.6, 0.95]))
    suggested = {"function": "linear", "q": q if distinct > _FEW_VALUES and q < p else 0.0, "p": p, "s": s, "v": v}
    return {
        "span": span,
        "least": float(values[0]),
        "median": float(np.median(values)),
        "histogram": (counts / counts.max()).round(3).tolist(),
        "suggested": suggested,
    }
