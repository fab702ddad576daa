"""The mathematics of ranking. It needs no Django, database or server."""

from mcda.engine._explaining import explain_pair, profile_of
from mcda.engine._pictures import gaia_plane, partial_order
from mcda.engine._ranking import Ranking
from mcda.engine._running import distil_credibility, rank_study

__all__ = ["Ranking", "distil_credibility", "explain_pair", "gaia_plane", "partial_order", "profile_of", "rank_study"]
