"""Lays a scenario, members and passing settings over a study."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from dss.documents import problem_at
from dss.errors import InputError, Location
from mcda.documents._cuts import Cuts
from mcda.documents._judgements import Judgements
from mcda.documents._options import Viewpoint
from mcda.documents._parsing import cut_faults, overlay_faults, settings_faults, unknown
from mcda.documents._study import Criterion, Discrimination, Member, Scenario, Settings, Study
from mcda.documents._thresholds import with_settings

Named = TypeVar("Named", Scenario, Member)


class Voice(NamedTuple):
    name: str
    weight: float
    criteria: list[Criterion]


class Stance(NamedTuple):
    """A viewpoint made definite. Only a joint one has members, and then its `criteria` are what they start from."""

    criteria: list[Criterion]
    members: list[Voice]
    excluded: list[str]
    discrimination: Discrimination
    cuts: Cuts
    categories: list[str] | None
    judgements: Judgements
    overruled: list[str]  # criteria on which the scenario sets something that every member counted sets too


def named(entries: Sequence[Named], name: str, noun: str) -> Named:
    for entry in entries:
        if entry.name == name:
            return entry
    raise InputError.at(noun, unknown(noun, name, [entry.name for entry in entries]))


def stance_of(study: Study, viewpoint: Viewpoint) -> Stance:
    """Raises InputError if the layers, each sound alone, do not go together."""
    scenario = named(study.scenarios, viewpoint.scenario, "scenario") if viewpoint.scenario else Settings()
    passing = viewpoint.settings or Settings()
    shared = [with_settings(criterion, scenario.criteria.get(criterion.name)) for criterion in study.criteria]

    def criteria_of(member: Member | None) -> list[Criterion]:
        criteria = shared
        if member:
            if scenario.criteria:
                _refuse(overlay_faults(study, criteria, member.criteria, (f"member {member.name}",)))
            criteria = [with_settings(criterion, member.criteria.get(criterion.name)) for criterion in criteria]
        _refuse(settings_faults(study, criteria, passing, ("settings",)))
        return [with_settings(criterion, passing.criteria.get(criterion.name)) for criterion in criteria]

    voices = scenario.voices | passing.voices
    members = [
        Voice(member.name, voices.get(member.name, member.weight), criteria_of(member))
        for member in (study.members if viewpoint.group and not viewpoint.member else ())
    ]
    if members and not any(member.weight for member in members):
        raise InputError.at("voices", "every member's weight is 0; at least one must have a voice")
    alone = named(study.members, viewpoint.member, "member") if viewpoint.member else None
    _refuse(cut_faults(cuts := study.cuts.under(scenario.cuts).under(passing.cuts), ("settings",)))
    layers = filter(None, (study.judgements, scenario.judgements, passing.judgements))
    judgements = {method: own for layer in layers for method, own in layer if own is not None}
    return Stance(
        criteria=criteria_of(alone),
        members=members,
        excluded=next(names for names in (passing.excluded, scenario.excluded, study.excluded) if names is not None),
        discrimination=passing.discrimination or scenario.discrimination or study.discrimination,
        cuts=cuts,
        categories=passing.categories or scenario.categories or study.categories,
        judgements=Judgements.model_construct(**judgements),
        overruled=_overruled(scenario, [alone] if alone else study.members if members else []),
    )


def _overruled(scenario: Settings, members: Sequence[Member]) -> list[str]:
    def is_set_by_all(name: str, key: str) -> bool:
        return bool(members) and all(getattr(member.criteria.get(name), key, None) is not None for member in members)

    return [name for name, own in scenario.criteria.items() if any(is_set_by_all(name, key) for key in own.as_json())]


def _refuse(faults: Iterable[tuple[Location, str]]) -> None:
    if problems := [problem_at(None, path, message) for path, message in faults]:
        raise InputError(problems)
