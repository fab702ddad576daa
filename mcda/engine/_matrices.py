"""The figures between pairs that stand behind a result, for the alternatives that are asked for."""

import numpy as np

from dss.documents import Json
from mcda.documents._study import Floats
from mcda.engine._methods import Columns, two_rankings
from mcda.engine._model import DISTILLED, Integers, Model
from mcda.engine._orders import relation_names, relations
from mcda.engine._outranking import STRONG, discordance
from mcda.engine._pairs import CERTAIN, Credibility
from mcda.engine._sorting import against_profiles


def pair_matrices(model: Model, asked: Integers, pi: Floats, outranking: Credibility | None, columns: Columns) -> Json:
    """`pi` is among those asked for, and `outranking` among all."""
    found: Json = {"pi": pi}
    if outranking is not None:
        outranking = outranking[np.ix_(asked, asked)]
        found = {} if model.method == "electre4" else {"concordance": (1 - pi.T).clip(0)}
        if model.method in ("electre1", "electre2"):
            found["discordance"] = discordance(model, asked, asked)
        if model.method in DISTILLED:
            found["credibility"] = outranking / CERTAIN
        else:
            found["outranks"] = outranking > 0
            found |= {"strongly": outranking == STRONG} if model.method == "electre2" else {}
    if model.purpose == "choose":
        compared = relation_names(found["outranks"])
    else:
        compared = relations(*(ranks[asked] for ranks in two_rankings(columns)))
    return {key: matrix.tolist() for key, matrix in found.items()} | {"relations": compared}


def profile_matrices(model: Model, asked: Integers) -> Json:
    """A row for each alternative and a column for each profile."""
    over, under = against_profiles(model, model.terms, asked)
    return {"over_profiles": over.T.tolist(), "under_profiles": under.T.tolist()}
