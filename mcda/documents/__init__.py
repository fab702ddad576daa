"""Studies, and what may be asked of them."""

from mcda.documents._cuts import Cuts
from mcda.documents._judgements import Judgements
from mcda.documents._options import RankOptions, Smaa, Stability, Viewpoint
from mcda.documents._parsing import parse_study
from mcda.documents._study import (
    Criterion,
    CriterionSettings,
    Discrimination,
    Member,
    Proportional,
    Scenario,
    Settings,
    Study,
)

__all__ = [
    "Criterion",
    "CriterionSettings",
    "Cuts",
    "Discrimination",
    "Judgements",
    "Member",
    "Proportional",
    "RankOptions",
    "Scenario",
    "Settings",
    "Smaa",
    "Stability",
    "Study",
    "Viewpoint",
    "parse_study",
]
