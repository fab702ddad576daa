"""The one way from JSON to a study that can be ranked."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from dss.documents import parse, problem_at
from dss.errors import InputError, Location, Problem, quoted, suggestion
from mcda.documents import _limits as limits
from mcda.documents._cuts import ORDERED_CUTS, Cuts
from mcda.documents._methods import METHODS
from mcda.documents._performances import Faults, read_values
from mcda.documents._study import Criterion, CriterionSettings, Settings, Study
from mcda.documents._thresholds import criterion_faults, with_settings

_MOST_NAMES_SUGGESTED = 5_000


def parse_study(data: object) -> Study:
    """Validate a study document, or raise InputError with every fault found, each at its cell."""
    if not isinstance(data, dict):
        raise InputError.at("the document", "must be an object, in braces")
    study = parse(Study, data)
    if (cells := len(study.alternatives) * len(study.criteria)) > limits.MAX_CELLS:
        raise InputError.at("performances", f"has {cells:,} cells; the limit is {limits.MAX_CELLS:,}")
    study._values, faults = read_values(study.performances, len(study.alternatives), study.criteria)
    lows, highs = (np.nan_to_num(extreme.reduce(study._values, axis=1)).tolist() for extreme in (np.fmin, np.fmax))
    study._ranges = list(zip(lows, highs, strict=True))
    faults += _repeated_names(study)
    for index, (criterion, extremes) in enumerate(zip(study.criteria, study._ranges, strict=True)):
        faults += [(("criteria", index, key), message) for key, message in criterion_faults(criterion, extremes)]
    faults += [*_weight_faults(study.criteria, ("criteria",)), *_exclusion_faults(study, study.excluded, ())]
    faults += [*cut_faults(study.cuts, ()), *_category_faults(study.categories, ())]
    faults += [(("criteria", at, "profiles"), cause) for at, cause in _miscounted(study.criteria, study.categories)]
    if METHODS[study.method].purpose == "weigh":
        faults.append((("method",), f"{METHODS[study.method].label} finds weights, and is asked for in a run"))
    if study.members and not any(member.weight for member in study.members):
        faults.append((("members",), "every member's weight is 0; at least one must have a voice"))
    for index, scenario in enumerate(study.scenarios if not faults else ()):
        faults += settings_faults(study, study.criteria, scenario, ("scenarios", index))
        faults += cut_faults(study.cuts.under(scenario.cuts), ("scenarios", index))
        criteria = [with_settings(own, scenario.criteria.get(own.name)) for own in study.criteria]
        for at, cause in _miscounted(criteria, scenario.categories or study.categories):
            faults.append((("scenarios", index, "criteria", criteria[at].name, "profiles"), cause))
    for index, member in enumerate(study.members if not faults else ()):
        faults += overlay_faults(study, study.criteria, member.criteria, ("members", index))
    if faults:
        raise InputError(_problem(data, study, path, message) for path, message in faults)
    return study


def settings_faults(study: Study, criteria: Sequence[Criterion], settings: Settings, path: Location) -> Faults:
    yield from overlay_faults(study, criteria, settings.criteria, path)
    yield from _exclusion_faults(study, settings.excluded or [], path)
    yield from _category_faults(settings.categories, path)
    members = [member.name for member in study.members]
    for name in settings.voices.keys() - set(members):
        yield (*path, "voices", name), unknown("member", name, members)


def overlay_faults(
    study: Study, criteria: Sequence[Criterion], overlay: Mapping[str, CriterionSettings], path: Location
) -> Faults:
    """Of these criteria with these settings laid over them."""
    known = {criterion.name: index for index, criterion in enumerate(criteria)}
    for name, settings in overlay.items():
        if name not in known:
            yield (*path, "criteria", name), unknown("criterion", name, known)
            continue
        for key, message in criterion_faults(
            with_settings(criteria[known[name]], settings), study._ranges[known[name]]
        ):
            yield (*path, "criteria", name, key), message
    if overlay:
        yield from _weight_faults([with_settings(c, overlay.get(c.name)) for c in criteria], (*path, "criteria"))


def unknown(noun: str, name: str, known: Collection[str]) -> str:
    return f"unknown {noun} {quoted(name)}{suggestion(name, known) if len(known) <= _MOST_NAMES_SUGGESTED else ''}"


def _weight_faults(criteria: Sequence[Criterion], path: Location) -> Faults:
    if not any(criterion.active for criterion in criteria):
        yield path, "every criterion is switched off"
    elif not any(criterion.active and criterion.weight for criterion in criteria):
        yield path, "every weight is 0; give at least one criterion a weight"


def cut_faults(cuts: Cuts, path: Location) -> Faults:
    for lesser, greater in (pair for keys in ORDERED_CUTS for pair in pairwise(keys)):
        if (low := getattr(cuts, lesser)) > (high := getattr(cuts, greater)):
            yield (*path, "cuts", lesser), f"must not exceed {greater}, but it is {low:g} and {greater} is {high:g}"


def _category_faults(categories: Sequence[str] | None, path: Location) -> Faults:
    for name, count in Counter(categories or ()).items():
        if count > 1:
            yield (*path, "categories"), f"duplicate name: {quoted(name)} is used twice"


def _miscounted(criteria: Sequence[Criterion], categories: Sequence[str] | None) -> list[tuple[int, str]]:
    counts = {index: len(c.profiles) for index, c in enumerate(criteria) if c.profiles}
    needed = len(categories) - 1 if categories else next(iter(counts.values()), 0)
    return [
        (at, f"has {own}, but {needed + 1} categories need {needed}") for at, own in counts.items() if own != needed
    ]


def _exclusion_faults(study: Study, excluded: Sequence[str], path: Location) -> Faults:
    known = set(study.alternatives) if excluded else set()
    for index, name in enumerate(excluded):
        if name not in known:
            yield (*path, "excluded", index), unknown("alternative", name, known)
    if excluded and known <= set(excluded):
        yield (*path, "excluded"), "every alternative is switched off"


def _repeated_names(study: Study) -> Faults:
    named = {"criteria": study.criteria, "scenarios": study.scenarios, "members": study.members}
    lists = {key: [entry.name for entry in entries] for key, entries in named.items()}  # type: ignore[attr-defined]
    for key, names in ({"alternatives": study.alternatives} | lists).items():
        if len(set(names)) < len(names):
            seen: Counter[str] = Counter()
            for index, name in enumerate(names):
                seen[name] += 1
                if seen[name] == 2:
                    path = (key, index) if key == "alternatives" else (key, index, "name")
                    yield path, f"duplicate name: {quoted(name)} is used twice"


def _problem(data: object, study: Study, path: Location, message: str) -> Problem:
    problem = problem_at(data, path, message)
    if path[0] != "performances" or len(path) == 1:
        return problem
    names = [f"alternative {quoted(study.alternatives[int(path[1])])}"]
    names += [f"criterion {quoted(study.criteria[int(column)].name)}" for column in path[2:]]
    return replace(problem, place=f"{problem.place} ({', '.join(names)})")
