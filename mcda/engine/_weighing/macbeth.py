"""MACBETH on a study: value functions from judgements on levels, and weights from judgements on swings."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dss.documents import Json, problem_at
from dss.errors import InputError, Location, quoted
from mcda.documents._judgements import DIFFERENCES, MacbethScale, categories_of
from mcda.documents._study import Floats
from mcda.engine._weighing.macbeth_scales import Gap, basic_scale, conflict_among, mends_for
from mcda.engine._weighing.table import Found, Table, islands, level_text, listed, names, number_at, refusal

_NOTHING = "having no improvement at all"


class _Ladder(NamedTuple):
    """What is judged, in order. `place` finds a name or level on it, and gives None for one that is switched off."""

    path: Location
    labels: list[str]
    place: Callable[[float | str | None, Location], int | None]


def weigh_by_macbeth(table: Table, scales: Sequence[MacbethScale]) -> Found:
    found, seen = Found(details={"scales": []}), set()
    # The value functions come first, since they fix the swings that the weights price.
    for index, scale in sorted(enumerate(scales), key=lambda entry: entry[1].criterion is None):
        path = ("macbeth", index)
        if scale.criterion in seen:
            raise refusal(
                path, f"is a second scale for {quoted(scale.criterion) if scale.criterion else 'the weights'}"
            )
        seen.add(scale.criterion)
        if scale.criterion is None:
            _add_weights(table, scale, path, found)
        elif table.is_on(scale.criterion, (*path, "criterion")):
            _add_value_function(table, scale.criterion, scale, path, found)
    return found


def _add_value_function(table: Table, name: str, scale: MacbethScale, path: Location, found: Found) -> None:
    criterion = table.criteria[name]
    numbers = [number_at(criterion, level, (*path, "order", at)) for at, level in enumerate(scale.order)]
    if len(set(numbers)) < max(2, len(numbers)):
        raise refusal((*path, "order"), f"must have two or more levels of {quoted(name)}, each of them once")

    def place(level: float | str | None, at: Location) -> int:
        if level is None or (number := number_at(criterion, level, at)) not in numbers:
            raise refusal(at, "is required" if level is None else f"{quoted(level)} is not among the levels in order")
        return numbers.index(number)

    labels = [level_text(criterion, number) for number in numbers]
    basic = _scale(_Ladder(path, labels, place), scale, f"on {quoted(name)}")
    good = 0 if scale.good is None else place(scale.good, (*path, "good"))
    neutral = -1 if scale.neutral is None else place(scale.neutral, (*path, "neutral"))
    if basic[good] <= basic[neutral]:
        raise refusal(path, f"{labels[good]} is to score 100 and {labels[neutral]} 0, but it is judged no better")
    values = (basic - basic[neutral]) / (basic[good] - basic[neutral])
    found.value_functions[name] = sorted(map(list, zip(numbers, values.tolist(), strict=True)))
    found.details["scales"].append({"criterion": name} | _described(labels, basic, 100 * values))


def _add_weights(table: Table, scale: MacbethScale, path: Location, found: Found) -> None:
    swings = table.swings(found.value_functions)
    order = [
        str(name) for at, name in enumerate(scale.order) if table.is_on(name, (*path, "order", at)) and name in swings
    ]
    if missing := [name for name in swings if name not in order]:
        raise refusal((*path, "order"), f"lacks {names(missing)}")
    if len(order) > len(swings):
        raise refusal((*path, "order"), f"has {names({name for name in order if order.count(name) > 1})} twice")

    def place(name: float | str | None, at: Location) -> int | None:
        return (
            len(order) if name is None else order.index(str(name)) if table.is_on(name, at) and name in order else None
        )

    basic = _scale(_Ladder(path, [*map(quoted, order), _NOTHING], place), scale, "on the weights")[:-1]
    if not basic.any():
        raise refusal(path, "every improvement is judged to make no difference")
    found.weights = {name: score / swings[name].gain for name, score in zip(order, basic.tolist(), strict=True)}
    found.value_functions = {name: swing.points for name, swing in swings.items()}
    found.details["scales"].append(_described(order, basic, 100 * basic / basic.sum()))


def _scale(ladder: _Ladder, scale: MacbethScale, subject: str) -> Floats:
    gaps, labels = _gaps(ladder, scale), ladder.labels
    joined, *apart = islands(len(labels), gaps.values())
    if apart:
        loose = listed(labels[place] for island in apart for place in island)
        raise refusal(ladder.path, f"{subject}, nothing yet links {loose} to {listed(labels[at] for at in joined)}")
    indices, given = list(gaps), list(gaps.values())
    if (basic := basic_scale(len(labels), given)) is not None:
        return basic
    conflict = conflict_among(len(labels), given)
    problems = [(ladder.path, f"{subject}, these {len(conflict)} judgements cannot all hold")]
    for at in conflict:
        mends = " or ".join(DIFFERENCES[category] for category in mends_for(len(labels), given, at))
        message = _words(labels, given[at]) + f"; all would hold if it were {mends}" * bool(mends)
        problems.append(((*ladder.path, "differences", indices[at]), message))
    raise InputError(problem_at(None, ("judgements", *path), message) for path, message in problems)


def _gaps(ladder: _Ladder, scale: MacbethScale) -> dict[int, Gap]:
    gaps: dict[int, Gap] = {}
    for index, given in enumerate(scale.differences):
        path = (*ladder.path, "differences", index)
        better, worse = ladder.place(given.better, (*path, "better")), ladder.place(given.worse, (*path, "worse"))
        if better is None or worse is None:
            continue
        if better >= worse:
            raise refusal(path, f"{ladder.labels[better]} does not stand before {ladder.labels[worse]} in the order")
        if earlier := next((gap for gap in gaps.values() if gap[:2] == (better, worse)), None):
            raise refusal(path, f"is judged already: {_words(ladder.labels, earlier)}")
        gaps[index] = Gap(better, worse, *categories_of(given.difference))
    return gaps


def _words(labels: Sequence[str], gap: Gap) -> str:
    size = " to ".join(DIFFERENCES[category] for category in sorted({gap.least, gap.most}))
    return f"the difference between {labels[gap.better]} and {labels[gap.worse]} is {size}"


def _described(labels: Sequence[str], basic: Floats, scores: Floats) -> Json:
    return {"order": list(labels), "basic": basic.tolist(), "scores": scores.tolist()}
