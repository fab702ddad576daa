"""The rules that a criterion's profiles and value function keep."""

from collections.abc import Iterator
from itertools import pairwise

from dss.errors import quoted, suggestion
from mcda.documents._study import Criterion


def number_of(criterion: Criterion, level: float | str) -> float:
    """Raises ValueError for a word that is not on the criterion's scale."""
    if not isinstance(level, str):
        return level
    for name, number in criterion.levels.items():
        if name.strip().casefold() == level.strip().casefold():
            return number
    if not criterion.scale:
        raise ValueError(f"must be a number, not {quoted(level)}, since the criterion has no scale")
    raise ValueError(f"{quoted(level)} is not on the scale{suggestion(level, criterion.levels)}")


def level_of(criterion: Criterion, number: float) -> float | str:
    """Its word, if it has one."""
    return next((name for name, own in criterion.levels.items() if own == number), number)


def level_faults(criterion: Criterion) -> Iterator[tuple[str, str]]:
    try:
        profiles = [number_of(criterion, level) for level in criterion.profiles or ()]
    except ValueError as error:
        yield "profiles", str(error)
    else:
        if profiles != sorted(profiles, reverse=criterion.direction == "min"):
            way = "fall, since less is better" if criterion.direction == "min" else "rise, since more is better"
            yield "profiles", f"must go from the worst category's limit to the best's, and so {way}"
    for (one, _), (other, _) in pairwise(criterion.value_function or ()):
        if one >= other:
            yield "value_function", f"must have its performances in rising order, but {other:g} follows {one:g}"
            break
