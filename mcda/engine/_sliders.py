"""Every figure that an analyst can move, and the model with one of them moved."""

from typing import NamedTuple

import numpy as np

from mcda.documents._cuts import CUTS_OF, LEAST_MAJORITY, is_discordance
from mcda.documents._study import THRESHOLDS
from mcda.engine._model import DISTILLED, Model, P, Q, S, Terms, V

DISCRIMINATION, CUTS = "discrimination", "cuts"
_LEAST_S = 1e-6  # of its range, since the Gaussian function needs an s above 0


class Slider(NamedTuple):
    """It runs from `low` to `high`. That of a proportional threshold moves its alpha."""

    name: str
    key: str  # weight, a threshold's letter, a cut's name, or for the discrimination threshold at_zero or at_one
    number: int  # of its factor or term
    value: float
    high: float
    is_proportional: bool = False
    low: float = 0.0


def sliders_of(model: Model) -> list[Slider]:
    """In a group, the members' thresholds are moved from their own viewpoints."""
    weights, sliders = model.factor_weights.tolist(), []
    for factor, name in enumerate(model.factor_names):
        if model.method != "electre4":
            sliders.append(Slider(name, "weight", factor, weights[factor], 2 * max(weights)))
        for key in "" if model.is_group else model.used_thresholds(model.criteria[factor]):
            sliders.append(_threshold_slider(model, name, key, factor))
    alpha, beta = model.discrimination
    for key in CUTS_OF.get(model.method, ()):
        low = 0.0 if is_discordance(key) else LEAST_MAJORITY
        sliders.append(Slider(CUTS, key, 0, getattr(model.cuts, key), 1.0, low=low))
    if model.method in DISTILLED:
        for key, value in (("at_zero", beta), ("at_one", max(0.0, alpha + beta))):
            sliders.append(Slider(DISCRIMINATION, key, 0, value, max(0.5, value)))
    return sliders


def _threshold_slider(model: Model, name: str, key: str, term: int) -> Slider:
    terms, which, column = model.terms, THRESHOLDS.index(key), model.terms.column[term]
    if alpha := abs(float(terms.slope[term, which])):
        return Slider(name, key, term, alpha, min(2 * alpha, 0.99) if key in "qp" else 2 * alpha, True)
    value = float(terms.constant[term, which])
    return Slider(name, key, term, value, max(float(model.spans[column]), value) or 1.0)


def with_threshold(model: Model, terms: Terms, slider: Slider, value: float) -> Terms:
    """A constant threshold that is moved past another pushes it along."""
    term, which = slider.number, THRESHOLDS.index(slider.key)
    slope, constant = terms.slope.copy(), terms.constant.copy()
    value = max(value, _LEAST_S * slider.high) if which == S else value
    if slider.is_proportional:
        slope[term, which] = np.copysign(value, slope[term, which])
    else:
        constant[term, which] = value
    if model.used_thresholds(model.criteria[term]) == "q":  # a step
        slope[term, P], constant[term, P] = slope[term, Q], constant[term, Q]
    for other in (Q, P, V) if which != S and not slope[term].any() else ():
        constant[term, other] = (min if other < which else max)(constant[term, other], value)
    return terms._replace(slope=slope, constant=constant)


def is_sound(model: Model, terms: Terms, term: int) -> bool:
    """False if proportional thresholds are out of order, or below 0, at either end of the criterion."""
    if not terms.slope[term].any():
        return True
    ends = np.multiply(model.study._ranges[terms.column[term]], model.sign[terms.column[term]])
    q, p, s, v = terms.slope[term, :, None] * ends + terms.constant[term, :, None]
    return bool(((q >= 0) & (q <= p) & (p <= v) & (s >= 0)).all())
