"""The categories of a sorting, and the profiles that part them."""

from collections.abc import Sequence

import numpy as np

from dss.errors import InputError, quoted
from mcda.documents import Criterion
from mcda.documents._levels import number_of
from mcda.documents._study import Floats

_USUAL_CATEGORIES = ["Poor", "Fair", "Good"]
_MOST_SAMPLED = 5_000


def read_profiles(
    criteria: Sequence[Criterion], names: list[str] | None, columns: Sequence[Floats]
) -> tuple[list[str], Floats, list[str]]:
    """The categories, a row of turned performances for each profile, and the criteria for which they are guessed."""
    if names is None:
        count = next((len(criterion.profiles) + 1 for criterion in criteria if criterion.profiles), None)
        names = [f"Category {number + 1}" for number in range(count)] if count else _USUAL_CATEGORIES
    profiles = np.empty((len(names) - 1, len(criteria)))
    for term, (criterion, column) in enumerate(zip(criteria, columns, strict=True)):
        sign = 1 if criterion.direction == "max" else -1
        if criterion.profiles is None:
            profiles[:, term] = _even_split(sign * column[:: 1 + len(column) // _MOST_SAMPLED], len(names))
        elif len(criterion.profiles) == len(profiles):
            profiles[:, term] = [sign * number_of(criterion, level) for level in criterion.profiles]
        else:
            cause = f"has {len(criterion.profiles)} profiles, but {len(names)} categories need {len(profiles)}"
            raise InputError.at(f"criterion {quoted(criterion.name)}", cause)
    return names, profiles, [criterion.name for criterion in criteria if criterion.profiles is None]


def _even_split(values: Floats, count: int) -> Floats:
    known = np.sort(values[~np.isnan(values)])
    return known[np.arange(1, count) * len(known) // count] if len(known) else np.zeros(count - 1)
