"""The mathematics of ranking. It needs no Django, database or server."""

from mcda.engine._comparing import compare_methods
from mcda.engine._explaining import explain_pair, profile_of
from mcda.engine._pictures import gaia_plane, partial_order
from mcda.engine._ranking import Ranking
from mcda.engine._running import distil_credibility, rank_study
from mcda.engine._weighing.finding import find_weights

__all__ = [
    "Ranking",
    "compare_methods",
    "distil_credibility",
    "explain_pair",
    "find_weights",
    "gaia_plane",
    "partial_order",
    "profile_of",
    "rank_study",
]
