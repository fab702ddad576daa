"""A study from one viewpoint, as arrays.

A term is a criterion as one person sees it, so a group has one for each criterion and member (Dias, Costa and Clímaco).
A factor is what has a weight slider: a criterion, or in a group a member. Every criterion is turned to maximise.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.documents import Json
from dss.errors import InputError, quoted
from mcda.documents import Criterion, Study, Viewpoint
from mcda.documents import _limits as limits
from mcda.documents._methods import METHODS
from mcda.documents._parsing import unknown
from mcda.documents._study import THRESHOLDS, Floats
from mcda.documents._thresholds import USED_BY, line_of
from mcda.documents._viewpoints import Voice, stance_of
from mcda.engine._profiles import read_profiles
from mcda.engine._weighing.finding import weighed

Integers = NDArray[np.int64]

Q, P, S, V = range(4)  # places among a term's thresholds
RAMP, LEVEL, GAUSSIAN = range(3)  # shapes. A ramp whose q and p are equal is a step.
DISTILLED = ("electre3", "electre4")

_SHAPES = {"level": LEVEL, "gaussian": GAUSSIAN}
_MOST_NAMES_NOTED = 5
_OVERRULED = "The scenario's settings for {} go unused, since members' own come first. Leave the group out to use them."
_GUESSED = "No profiles are set for {}, so they are put where they split the alternatives evenly."
_VALUES_UNUSED = "The value functions of {} go unused; only the weighted sum reads them."
_BACKWARDS = "The value functions of {} run against the direction, and it is they that count."
_FLATTERING = " Here that can lift an alternative to the top; to be safe, let empty cells count as the worst."
_RULE_WORDS = {
    "neutral": "neither better nor worse than any other",
    "worst": "the worst in the column",
    "mean": "the column's mean",
}


class Terms(NamedTuple):
    number: Integers  # among the model's terms
    column: Integers
    shape: Integers
    weight: Floats  # they sum to 1
    at_better: NDArray[np.bool_]  # where a proportional threshold is taken
    slope: Floats  # terms × thresholds, of the turned performance
    constant: Floats  # an absent veto is infinite

    def only(self, chosen: Integers | Sequence[int]) -> "Terms":
        return Terms._make(array[np.asarray(chosen, dtype=np.int64)] for array in self)


class Model:
    """`values` has a row for each criterion of the study and a column for each alternative that is switched on."""

    def __init__(self, study: Study, viewpoint: Viewpoint) -> None:
        self.study, self.method, self.stance = study, viewpoint.method_for(study), stance_of(study, viewpoint)
        self.weighing: Json = {}
        if METHODS[self.method].purpose == "weigh":
            (self.weighing, self.stance), self.method = weighed(study, self.stance, self.method), "weighted-sum"
        self.purpose, self.cuts = METHODS[self.method].purpose, self.stance.cuts
        self.is_electre, self.is_group = self.method.startswith("electre"), bool(self.stance.members)
        self.has_pairs = self.is_electre and self.purpose != "sort"  # its result needs every pair at once
        self.names, self.rows = study.alternatives, np.arange(len(study.alternatives))
        if excluded := set(self.stance.excluded):
            self.rows = np.flatnonzero([name not in excluded for name in study.alternatives])
            self.names = [study.alternatives[row] for row in self.rows.tolist()]
        self.count, self.notes = len(self.names), list[str](self.weighing.get("notes", ()))
        self.sign = np.array([1.0 if criterion.direction == "max" else -1.0 for criterion in study.criteria])
        self._read_terms(self.stance.members or [Voice("", 1.0, self.stance.criteria)])
        self._note(self.stance.overruled, _OVERRULED)
        self._check_size()
        self.values = self._turned_values()
        self.discrimination = self.stance.discrimination.alpha, self.stance.discrimination.beta
        if self.purpose == "sort":
            self.categories, self.profiles, guessed = read_profiles(
                self.criteria, self.stance.categories, [study._values[column] for column in self.terms.column]
            )
            self._note(guessed, _GUESSED)

    def term_weights(self, factor_weights: Floats) -> Floats:
        return np.asarray(factor_weights[self.factor] * self.share_of_factor / factor_weights.sum())

    def position(self, name: str, place: str) -> int:
        """Of an alternative among those that are switched on. Raises InputError."""
        if name not in self._positions:
            is_off = name in self.stance.excluded
            raise InputError.at(
                place, f"{quoted(name)} is switched off" if is_off else unknown("alternative", name, self.names)
            )
        return self._positions[name]

    def unknown_factor(self, name: str) -> str:
        if self.is_group and any(criterion.name == name for criterion in self.criteria):
            return f'in a joint ranking only members have sliders; for {quoted(name)}, set "group" to false'
        return unknown("member" if self.is_group else "criterion", name, self.factor_names)

    @cached_property
    def spans(self) -> Floats:
        """Per criterion, the greatest difference."""
        return np.asarray(np.nan_to_num(np.fmax.reduce(self.values, axis=1) - np.fmin.reduce(self.values, axis=1)))

    @property
    def effort(self) -> float:
        """Of one ranking, in rough nanoseconds."""
        terms, gaussians = len(self.terms.column), int((self.terms.shape == GAUSSIAN).sum())
        if self.purpose == "sort":
            return self.count * (50.0 + 4 * self.profiles.size)
        if self.is_electre:
            return self.count**2 * (80.0 + (4 if self.method == "electre3" else 20) * terms)
        return 100.0 * self.count * terms + 5.0 * self.count**2 * gaussians

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def _read_terms(self, voices: Sequence[Voice]) -> None:
        seen = [(v, column, c) for v, voice in enumerate(voices) for column, c in enumerate(voice.criteria) if c.active]
        self.criteria = [criterion for *_, criterion in seen]  # one for each term
        voice, column = np.array([term[:2] for term in seen], dtype=np.int64).T.copy()
        weights = np.array([criterion.weight for criterion in self.criteria], dtype=float)
        if self.is_group:
            self.factor_names = [member.name for member in voices]
            self.factor_weights = np.array([member.weight for member in voices], dtype=float)
            self.factor, self.share_of_factor = voice, weights / np.bincount(voice, weights)[voice]
        else:
            self.factor_names, self.factor_weights = [criterion.name for criterion in self.criteria], weights
            self.factor, self.share_of_factor = np.arange(len(seen)), np.ones(len(seen))
        if self.method == "electre4":  # which counts criteria, and weighs none
            self.factor_weights = np.ones(len(self.factor_names))
            self.share_of_factor = 1 / np.bincount(self.factor)[self.factor]
        lines = np.array([self._lines(criterion) for criterion in self.criteria])
        by_function = self.method.startswith("promethee")
        self.terms = Terms(
            number=np.arange(len(seen)),
            column=column,
            shape=np.array([_SHAPES.get(c.function, RAMP) if by_function else RAMP for c in self.criteria]),
            weight=self.term_weights(self.factor_weights),
            at_better=np.array([criterion.thresholds == "inverse" for criterion in self.criteria]),
            slope=lines[:, :, 0] * self.sign[column, None],
            constant=lines[:, :, 1].copy(),
        )
        if by_function:
            idle = [c.name for c in self.criteria if c.function == "usual" and (c.q or c.p or c.s)]
            self._note(idle, "The thresholds of {} go unused, since the function is usual.")
        if self.method != "weighted-sum":
            self._note([c.name for c in self.criteria if c.value_function], _VALUES_UNUSED)
        else:
            ends = [(c, c.value_function[-1][1] - c.value_function[0][1]) for c in self.criteria if c.value_function]
            self._note([c.name for c, rise in ends if rise and (rise > 0) != (c.direction == "max")], _BACKWARDS)

    def used_thresholds(self, criterion: Criterion) -> str:
        if self.method in ("weighted-sum", "electre1", "electre2"):
            return ""
        if self.is_electre:
            return "".join(key for key in "qpv" if key != "v" or criterion.v is not None)
        return USED_BY[criterion.function]

    def _lines(self, criterion: Criterion) -> list[tuple[float, float]]:
        used = self.used_thresholds(criterion)
        q, p, s, v = (getattr(criterion, key) if key in used else None for key in THRESHOLDS)
        return [line_of(q), line_of(q if p is None else p), line_of(s), line_of(np.inf if v is None else v)]

    def _check_size(self) -> None:
        most, what = limits.MAX_ALTERNATIVES, ""
        if self.has_pairs:
            most = limits.MAX_ELECTRE_ALTERNATIVES if self.method in DISTILLED else limits.MAX_CRISP_ALTERNATIVES
            what = METHODS[self.method].label
        elif (self.terms.shape == GAUSSIAN).any():
            most, what = limits.MAX_GAUSSIAN_ALTERNATIVES, "the Gaussian function"
        if self.count > most:
            raise InputError.at("alternatives", f"there are {self.count:,}; the limit for {what} is {most:,}")
        if (cells := self.count * len(self.criteria)) > limits.MAX_CELLS:
            raise InputError.at("members", f"together they judge {cells:,} cells; the limit is {limits.MAX_CELLS:,}")

    def _turned_values(self) -> Floats:
        everything = self.count == len(self.study.alternatives)
        given = self.study._values if everything else self.study._values[:, self.rows]
        values: Floats = np.multiply(given, self.sign[:, None], order="C")
        gaps, by_rule = np.isnan(values), dict[str, list[str]]()
        for column in np.intersect1d(np.flatnonzero(gaps.any(axis=1)), self.terms.column) if gaps.any() else ():
            criterion, known = self.study.criteria[column], values[column, ~gaps[column]]
            by_rule.setdefault(criterion.missing, []).append(criterion.name)
            if criterion.missing != "neutral" and len(known):
                values[column, gaps[column]] = known.min() if criterion.missing == "worst" else known.mean()
        for rule, names in by_rule.items():
            flatters = rule == "neutral" and (self.purpose != "rank" or self.method == "electre2")
            self._note(names, f"An empty cell under {{}} counts as {_RULE_WORDS[rule]}.{_FLATTERING * flatters}")
        return values

    def _note(self, names: Sequence[str], sentence: str) -> None:
        if names := list(dict.fromkeys(names)):
            more = f" and {len(names) - _MOST_NAMES_NOTED:,} more" if len(names) > _MOST_NAMES_NOTED else ""
            self.notes.append(sentence.format(", ".join(map(quoted, names[:_MOST_NAMES_NOTED])) + more))
