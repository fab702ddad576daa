"""Several methods on one study, and where they disagree."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from mcda.documents import Study, Viewpoint
from mcda.documents._methods import METHODS, methods_for
from mcda.documents._viewpoints import stance_of
from mcda.engine._model import Integers, Model
from mcda.engine._orders import agreement

_MOST_ROWS = 200
_MOST_PAIRED = 30
_MOST_DISPUTES = 10


def compare_methods(
    study: Study, viewpoint: Viewpoint | None = None, methods: Sequence[str] = (), *, most_effort: float = np.inf
) -> Json:
    """Ranks side by side, by the methods named, or else by all that rank or choose, or have judgements to work from.

    A method that refuses the study, or would take the effort beyond the most, is listed under `skipped`.
    """
    from mcda.engine._methods import columns_of

    viewpoint, ranks, skipped, names = viewpoint or Viewpoint(), dict[str, Integers](), [], list[str]()
    judged = [key.replace("_", "-") for key, own in stance_of(study, viewpoint).judgements if own]
    for method in dict.fromkeys(methods or [*methods_for("rank", "choose"), *judged]):
        try:
            model = Model(study, viewpoint.model_copy(update={"method": method}))
            if model.effort > most_effort:
                raise InputError.at("the study", "is too large for it to answer at once")
        except InputError as error:
            skipped.append({"method": method, "label": METHODS[method].label, "cause": str(error.problems[0])})
        else:
            ranks[method], names, most_effort = columns_of(model)["rank"], model.names, most_effort - model.effort
    if not ranks:
        raise InputError.at("methods", f"none can be used; {skipped[0]['cause']}")
    orders = {method: own for method, own in ranks.items() if METHODS[method].purpose in ("rank", "weigh")}
    places = np.array([_places(own) for own in (orders or ranks).values()])
    shown = np.argsort(places.mean(axis=0), kind="stable")[:_MOST_ROWS]
    return {
        "methods": [
            {"method": method, "label": METHODS[method].label, "purpose": METHODS[method].purpose}
            | {"agreement": [agreement(own, other) for other in ranks.values()]}
            for method, own in ranks.items()
        ],
        "alternatives": [
            {"name": names[at], "ranks": [int(own[at]) for own in ranks.values()], "spread": int(np.ptp(places[:, at]))}
            for at in shown.tolist()
        ],
        "winners": _winners(names, orders),
        "disputes": _disputes(names, orders, shown[:_MOST_PAIRED].tolist()),
        "skipped": skipped,
        "left_out": len(names) - len(shown),
    }


def _places(ranks: Integers) -> Integers:
    """1 more than the number ahead, which unlike a dense rank means the same under every method."""
    sizes = np.bincount(ranks)
    return np.asarray((np.cumsum(sizes) - sizes + 1)[ranks])


def _winners(names: Sequence[str], orders: dict[str, Integers]) -> list[Json]:
    won: dict[int, list[str]] = {}
    for method, ranks in orders.items():
        for at in np.flatnonzero(ranks == 1)[:_MOST_PAIRED].tolist():
            won.setdefault(at, []).append(method)
    return [{"name": names[at], "methods": own} for at, own in sorted(won.items(), key=lambda win: -len(win[1]))]


def _disputes(names: Sequence[str], orders: dict[str, Integers], best_first: list[int]) -> list[Json]:
    """Pairs that some methods put one way round and some the other, those nearest the top first."""
    disputes = []
    for one, other in sorted(combinations(best_first, 2), key=lambda pair: sum(map(best_first.index, pair))):
        for_first = [method for method, ranks in orders.items() if ranks[one] < ranks[other]]
        for_second = [method for method, ranks in orders.items() if ranks[one] > ranks[other]]
        if for_first and for_second:
            disputes.append(
                {"first": names[one], "second": names[other], "for_first": for_first, "for_second": for_second}
            )
    return disputes[:_MOST_DISPUTES]
