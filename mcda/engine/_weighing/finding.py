"""From judgements to the settings that they imply."""

from collections.abc import Callable
from typing import Any

from dss.documents import Json
from dss.errors import InputError
from mcda.documents import CriterionSettings, Study, Viewpoint
from mcda.documents._thresholds import with_settings
from mcda.documents._viewpoints import Stance, stance_of
from mcda.engine._weighing.ahp import weigh_by_ahp
from mcda.engine._weighing.macbeth import weigh_by_macbeth
from mcda.engine._weighing.table import Found, Table, names, refusal
from mcda.engine._weighing.trade_offs import weigh_by_trade_offs
from mcda.engine._weighing.uta import weigh_by_uta

_WAYS: dict[str, Callable[[Table, Any], Found]] = {
    "ahp": weigh_by_ahp,
    "macbeth": weigh_by_macbeth,
    "uta": weigh_by_uta,
    "trade-off": weigh_by_trade_offs,
}


def find_weights(study: Study, viewpoint: Viewpoint) -> Json:
    """The weights and value functions that the judgements imply, by `ahp`, `macbeth`, `uta` or `trade-off`.

    Its `settings` can be kept as a scenario. Raises InputError, naming the judgements that are missing or in conflict.
    """
    return weighed(study, stance_of(study, viewpoint), viewpoint.method_for(study))[0]


def weighed(study: Study, stance: Stance, method: str) -> tuple[Json, Stance]:
    """What was found, and the stance with that laid over it. The judgements are one person's, so no group is left."""
    if method not in _WAYS:
        raise InputError.at("method", f"must be one that finds weights: {', '.join(_WAYS)}")
    key = method.replace("-", "_")
    if not (judgements := getattr(stance.judgements, key)):
        raise refusal((key,), f"there are none yet, and the method {method} needs them")
    table = Table(study, stance)
    found = _WAYS[method](table, judgements)
    settings: dict[str, Json] = {name: {"value_function": points} for name, points in found.value_functions.items()}
    if total := sum(found.weights.values()):
        for name in table.criteria:
            settings.setdefault(name, {})["weight"] = 100 * found.weights.get(name, 0) / total
        if alike := [name for name in table.criteria if name not in found.weights and not table.swing(name)]:
            found.notes.append(f"The alternatives do not differ on {names(alike)}, so that gets no weight.")
    own = {name: CriterionSettings(**fields) for name, fields in settings.items()}
    criteria = [with_settings(criterion, own.get(criterion.name)) for criterion in stance.criteria]
    total = sum(criterion.weight for criterion in criteria if criterion.active)
    weights = [{"name": c.name, "share": c.weight / total} for c in criteria if c.active]
    answer = {"method": method, "weights": weights, "settings": {"criteria": settings}, "notes": found.notes}
    return answer | found.details, stance._replace(criteria=criteria, members=[], overruled=[])
