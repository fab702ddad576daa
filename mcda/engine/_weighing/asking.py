"""What there is to ask about a study, for pages and programs that collect judgements."""

import numpy as np

from dss.documents import Json
from mcda.documents import Criterion, Study, Viewpoint
from mcda.documents._levels import level_of
from mcda.documents._limits import MAX_JUDGED
from mcda.documents._methods import METHODS
from mcda.documents._study import Floats
from mcda.documents._viewpoints import stance_of
from mcda.engine._weighing.ahp import hierarchy_of
from mcda.engine._weighing.table import Table, level_text

_LEVELS_OFFERED = 5
_MOST_ALTERNATIVES_OFFERED = 500


def questionnaire(study: Study, viewpoint: Viewpoint) -> Json:
    """The judgements so far, and the criteria with their swings; for AHP the hierarchy, and for UTA alternatives."""
    stance, method = stance_of(study, viewpoint), viewpoint.method_for(study)
    table = Table(study, stance)
    asked: Json = {"method": method, "label": METHODS[method].label, "judgements": stance.judgements.as_json()}
    asked["criteria"] = [_about(table, criterion) for criterion in table.criteria.values()]
    in_play = {name for own in table.criteria.values() if method == "ahp" or table.swing(own.name) for name in own.path}
    asked["passed_over"] = sorted({name for criterion in study.criteria for name in criterion.path} - in_play)
    if method == "ahp":
        nodes = hierarchy_of(table.criteria.values())
        asked["hierarchy"] = [{"path": node.path, "children": node.children} for node in nodes if node.children[1:]]
    if method == "uta":
        ranked = {name for names in (stance.judgements.uta.ranking if stance.judgements.uta else ()) for name in names}
        asked["alternatives"] = [
            {"name": name, "performances": _performances(study, table, row)}
            for row, name in enumerate(study.alternatives)
            if row < _MOST_ALTERNATIVES_OFFERED or name in ranked
        ]
    return asked


def _about(table: Table, criterion: Criterion) -> Json:
    about: Json = {"name": criterion.name, "unit": criterion.unit, "direction": criterion.direction}
    about |= {"weight": criterion.weight, "scale": list(criterion.levels.items())}
    if not (swing := table.swing(criterion.name)):
        return about
    ends = {
        key: {"number": own, "text": level_text(criterion, own)}
        for key, own in (("low", swing.low), ("high", swing.high))
    }
    return about | ends | {"levels": _levels(criterion, table.columns[criterion.name])}


def _levels(criterion: Criterion, column: Floats) -> list[float | str]:
    """A few to judge, the best first: the scale, or round numbers that span the table."""
    numbers = np.unique([*criterion.levels.values()] or column[~np.isnan(column)])
    if len(numbers) > (MAX_JUDGED if criterion.scale else _LEVELS_OFFERED):
        inner = np.linspace(numbers[0], numbers[-1], _LEVELS_OFFERED)[1:-1]
        digits = 1 - int(np.floor(np.log10(numbers[-1] - numbers[0])))
        numbers = np.unique([numbers[0], *inner.round(digits), numbers[-1]])
    return [level_of(criterion, own) for own in (numbers[::-1] if criterion.direction == "max" else numbers).tolist()]


def _performances(study: Study, table: Table, row: int) -> list[str]:
    cells = zip(study.criteria, study._values[:, row].tolist(), strict=True)
    return ["–" if np.isnan(own) else level_text(c, own) for c, own in cells if c.name in table.criteria]
