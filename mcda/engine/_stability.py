"""How far each slider can go, with the others left alone, while the same alternatives lead."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from functools import cached_property

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from mcda.documents import Stability
from mcda.documents._cuts import CUTS_OF
from mcda.documents._parsing import unknown
from mcda.documents._study import Floats
from mcda.engine._methods import (
    by_factor,
    columns_of,
    from_credibility,
    from_flows,
    standings,
    term_flows,
    whole_credibility,
)
from mcda.engine._model import Integers, Model
from mcda.engine._orders import TIE
from mcda.engine._pairs import Credibility
from mcda.engine._sliders import CUTS, DISCRIMINATION, Slider, is_sound, sliders_of, with_threshold

STEPS = 20  # over a slider's whole range
HALVINGS = 5  # of the step in which the lead changes


def chosen_sliders(model: Model, wanted: Stability) -> list[Slider]:
    sliders = {(slider.name, slider.key): slider for slider in sliders_of(model)}
    for name, key in wanted.sliders or ():
        if model.is_group and (name, key) not in sliders and name not in (*model.factor_names, DISCRIMINATION, CUTS):
            raise InputError.at("sliders", model.unknown_factor(name))
        if (name, key) not in sliders:
            raise InputError.at("sliders", unknown("slider", f"{name} {key}", [" ".join(pair) for pair in sliders]))
    return list(sliders.values()) if wanted.sliders is None else [sliders[name, key] for name, key in wanted.sliders]


def is_exact(model: Model, slider: Slider) -> bool:
    return slider.key == "weight" and model.method in ("promethee", "weighted-sum")


def effort_of(model: Model, slider: Slider) -> float:
    """At most; see `Model.effort`."""
    if is_exact(model, slider):
        return 50.0 * model.count
    one_try = model.effort if model.is_electre else model.count * (300.0 + 5.0 * model.count * (slider.key == "s"))
    return (STEPS + 2 * HALVINGS) * one_try


class Intervals:
    def __init__(self, model: Model, wanted: Stability) -> None:
        self.model, self.in_order = model, wanted.in_order
        self.ranks = self._ranks_with_weights(model.factor_weights)
        top = wanted.top if model.purpose == "rank" else 1
        self.leads = self.ranks <= np.sort(self.ranks)[min(top, model.count) - 1]  # with all that tie

    @property
    def leaders(self) -> list[str]:
        positions = np.flatnonzero(self.leads)
        return [self.model.names[position] for position in positions[np.argsort(self.ranks[positions], kind="stable")]]

    def of(self, sliders: Sequence[Slider]) -> Iterator[Json]:
        """`high` is None if the lead lasts for ever, or, where it is sampled, as far as `searched_to`."""
        for slider in sliders:
            found: Json = {"name": slider.name, "key": slider.key, "value": slider.value}
            found |= {"proportional": True} if slider.is_proportional else {}
            if is_exact(self.model, slider):
                low, high = self._exact(slider)
                yield found | {"low": low, "high": high, "exact": True}
            else:
                low, high = self._walk(slider, slider.low) or slider.low, self._walk(slider, slider.high)
                yield found | {"low": low, "high": high, "exact": False, "searched_to": slider.high}

    @cached_property
    def _flows(self) -> tuple[Floats, Floats]:
        return term_flows(self.model, self.model.terms)

    @cached_property
    def _credibility(self) -> Credibility:
        return whole_credibility(self.model, self.model.terms)

    @cached_property
    def _net(self) -> tuple[Floats, Floats]:
        """Each factor's net flows, and their sum with the weights as typed."""
        net = by_factor(self.model, self._flows[0] - self._flows[1])
        return net, self.model.factor_weights @ net

    def _exact(self, slider: Slider) -> tuple[float, float | None]:
        """Flows are linear in a weight, so each pair that must stay in order bounds it on one side."""
        (net, totals), low, high = self._net, 0.0, np.inf
        leaders = np.flatnonzero(self.leads)
        for leader in leaders[
            np.unique(np.stack([totals[leaders], net[slider.number, leaders]]), axis=1, return_index=True)[1]
        ]:
            rivals = self.ranks >= self.ranks[leader] if self.in_order else ~self.leads
            leads, gains = totals[leader] - totals[rivals], net[slider.number, leader] - net[slider.number, rivals]
            with np.errstate(divide="ignore", invalid="ignore"):
                crossings = slider.value - np.maximum(leads, 0) / gains
            low, high = crossings[gains > TIE].max(initial=low), crossings[gains < -TIE].min(initial=high)
        return float(low), None if high == np.inf else float(high)

    def _walk(self, slider: Slider, end: float) -> float | None:
        """The last value on the way to this end at which the lead was seen to hold; None if it holds all the way."""
        holds, good = self._test(slider), slider.value
        steps = int(np.ceil(STEPS * abs(end - good) / (slider.high - slider.low)))
        for value in np.linspace(good, end, steps + 1)[1:].tolist():
            if not holds(value):
                for _ in range(HALVINGS):
                    middle = (good + value) / 2
                    good, value = (middle, value) if holds(middle) else (good, middle)
                return good
            good = value
        return None

    def _test(self, slider: Slider) -> Callable[[float], bool]:
        def holds(value: float) -> bool:
            if (ranks := self._ranks_at(slider, value)) is None:
                return False
            if self.model.purpose != "rank":  # the same kernel, or everybody in the same category
                return bool((ranks == self.ranks).all())
            is_ahead = ranks[self.leads].max() < ranks[~self.leads].min(initial=len(ranks) + 1)
            return bool(is_ahead and (not self.in_order or (ranks == self.ranks)[self.leads].all()))

        return holds

    def _ranks_at(self, slider: Slider, value: float) -> Integers | None:
        """None if the slider cannot stand there."""
        model, (alpha, beta) = self.model, self.model.discrimination
        if slider.key == "weight":
            weights = np.where(np.arange(len(model.factor_weights)) == slider.number, value, model.factor_weights)
            return self._ranks_with_weights(weights) if weights.any() else None
        if slider.key in CUTS_OF.get(model.method, ()):
            moved = copy(model)
            moved.cuts = model.cuts.moved(slider.key, value)
            return standings(model, columns_of(moved))
        if slider.key in ("at_zero", "at_one"):
            line = (alpha + beta - value, value) if slider.key == "at_zero" else (value - beta, beta)
            return from_credibility(self._credibility, line)["rank"]
        if not is_sound(model, terms := with_threshold(model, model.terms, slider, value), slider.number):
            return None
        if model.is_electre:
            return standings(model, columns_of(model, terms))
        term, weight = slider.number, terms.weight[slider.number]
        sides = zip(self._totals, self._flows, term_flows(model, terms.only([term])), strict=True)
        return from_flows(model, *(total + weight * (new[0] - old[term]) for total, old, new in sides))["rank"]

    @cached_property
    def _totals(self) -> list[Floats]:
        return [self.model.terms.weight @ flows for flows in self._flows]

    def _ranks_with_weights(self, factor_weights: Floats) -> Integers:
        model, weights = self.model, self.model.term_weights(factor_weights)
        if model.is_electre:
            return standings(model, columns_of(model, model.terms._replace(weight=weights)))
        return from_flows(model, *(weights @ flows for flows in self._flows))["rank"]
