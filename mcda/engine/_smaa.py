"""Stochastic multicriteria acceptability analysis (Lahdelma and Salminen): ranks under many drawn settings."""

from collections.abc import Sequence

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report
from mcda.documents import Smaa
from mcda.documents._options import SAMPLES_A_STREAM
from mcda.documents._study import THRESHOLDS, Floats
from mcda.engine._methods import Columns, columns_of, from_flows, standings, term_flows
from mcda.engine._model import Model, P, Q, S, Terms, V
from mcda.engine._sliders import is_sound

_MOST_CELLS = 2_000_000  # of the table of acceptabilities, which has fewer ranks for more alternatives
_MOST_RANKS = 30
_LEAST_S = 1e-6  # of its own value


class Sampler:
    """A proportional threshold is scaled as a whole, by drawing its slope and its constant together."""

    def __init__(self, model: Model, wanted: Smaa) -> None:
        self.model, self.wanted = model, wanted
        self.weight_range = np.outer([1 - wanted.weights, 1 + wanted.weights], model.factor_weights)
        spread = np.array([1 - wanted.thresholds, 1 + wanted.thresholds])[:, None, None]
        self.slope_range = spread * model.terms.slope
        self.constant_range = spread * np.nan_to_num(model.terms.constant, posinf=0)
        self.is_step = np.array(
            [model.used_thresholds(c) == "q" or (model.is_electre and c.p is None) for c in model.criteria]
        )
        for name, ranges in wanted.ranges.items():
            for key, bounds in ranges.items():
                self._set_range(name, key, bounds)
        if not self.weight_range.any():
            raise InputError.at("smaa.ranges", "every weight would be 0")
        self.ranks_counted = max(1, min(model.count, _MOST_RANKS, _MOST_CELLS // model.count))
        if model.purpose != "rank":
            self.ranks_counted = len(model.categories) if model.purpose == "sort" else 1

    @property
    def varies_thresholds(self) -> bool:
        fixed = (np.array_equal(low, high) for low, high in (self.slope_range, self.constant_range))
        return not all(fixed) or any(key != "weight" for ranges in self.wanted.ranges.values() for key in ranges)

    @property
    def ranks_anew(self) -> bool:
        """If not, each sample only weighs the same flows."""
        return self.model.is_electre or self.varies_thresholds

    @property
    def effort_a_sample(self) -> float:
        return 2e5 + (self.model.effort if self.ranks_anew else self.model.count * (100.0 + len(self.model.criteria)))

    def count(self, stream: int, wanted: slice, report: Report) -> Columns:
        """Over some of a stream's samples, which depend on the seed and its number alone."""
        model, chance = self.model, np.random.default_rng([self.wanted.seed, stream])
        samples = range(min(SAMPLES_A_STREAM, self.wanted.samples - stream * SAMPLES_A_STREAM))[wanted]
        flows = None if self.ranks_anew else term_flows(model, model.terms)
        counts, rank_sums = np.zeros((model.count, self.ranks_counted), np.int32), np.zeros(model.count, np.int64)
        for sample in range(samples.stop):
            terms = (model.terms if flows else self._thresholds(chance))._replace(weight=self._weights(chance))
            if sample < samples.start:  # drawn only to move the stream on
                continue
            report((sample - samples.start) / len(samples))
            columns = from_flows(model, *(terms.weight @ f for f in flows)) if flows else columns_of(model, terms)
            ranks = standings(model, columns)
            counted = np.flatnonzero(ranks <= self.ranks_counted)
            counts[counted, ranks[counted] - 1] += 1
            rank_sums += ranks
        return {"counts": counts, "rank_sums": rank_sums}

    def conclude(self, parts: Sequence[Columns]) -> tuple[Columns, Json]:
        counts, rank_sums = (sum(part[key].astype(np.int64) for part in parts) for key in ("counts", "rank_sums"))
        columns = {
            "acceptability": np.divide(counts, self.wanted.samples),
            "mean_rank": np.divide(rank_sums, self.wanted.samples),
        }
        return columns, {"samples": self.wanted.samples, "ranks": self.ranks_counted}

    def _set_range(self, name: str, key: str, bounds: list[float]) -> None:
        model, place = self.model, f"smaa.ranges.{name}.{key}"
        if name not in model.factor_names:
            raise InputError.at(place, model.unknown_factor(name))
        if bounds[0] > bounds[1]:
            raise InputError.at(place, f"its least, {bounds[0]:g}, is more than its most")
        factor = model.factor_names.index(name)
        if key == "weight":
            self.weight_range[:, factor] = bounds
            return
        if model.is_group or key not in model.used_thresholds(model.criteria[factor]):
            raise InputError.at(place, "this method and viewpoint do not use that threshold")
        which = THRESHOLDS.index(key)
        self.is_step[factor] &= which != P
        if slope := model.terms.slope[factor, which]:
            if key in "qp" and bounds[1] >= 1:
                raise InputError.at(place, "is a share of the performance, since the threshold is proportional")
            self.slope_range[:, factor, which] = np.copysign(bounds, slope)
        else:
            self.constant_range[:, factor, which] = bounds

    def _weights(self, chance: np.random.Generator) -> Floats:
        low, high = self.weight_range
        return self.model.term_weights(
            chance.exponential(size=len(low)) if self.wanted.any_weights else chance.uniform(low, high)
        )

    def _thresholds(self, chance: np.random.Generator) -> Terms:
        """A constant p is raised to its q, and v to its p. Proportional ones drawn out of order stay as they are."""
        model, terms, draw = self.model, self.model.terms, chance.random(self.model.terms.slope.shape)
        slope, constant = (low + draw * (high - low) for low, high in (self.slope_range, self.constant_range))
        slope[self.is_step, P], constant[self.is_step, P] = slope[self.is_step, Q], constant[self.is_step, Q]
        slope[:, [Q, P]] = slope[:, [Q, P]].clip(-0.99, 0.99)
        constant[:, V] = np.where(np.isinf(terms.constant[:, V]), np.inf, constant[:, V])
        constant[:, S] = np.where(
            slope[:, S], constant[:, S], np.maximum(constant[:, S], _LEAST_S * terms.constant[:, S])
        )
        is_constant = ~slope.any(axis=1)
        constant[np.ix_(is_constant, [Q, P, V])] = np.maximum.accumulate(
            constant[np.ix_(is_constant, [Q, P, V])], axis=1
        )
        drawn = terms._replace(slope=slope, constant=constant)
        for term in np.flatnonzero(~is_constant).tolist():
            if not is_sound(model, drawn, term):
                slope[term], constant[term] = terms.slope[term], terms.constant[term]
        return drawn
