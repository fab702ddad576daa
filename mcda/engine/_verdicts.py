"""In words, why one alternative outranks another or does not, by each ELECTRE."""

from collections.abc import Iterator

import numpy as np

from dss.documents import Json
from mcda.documents._study import Floats
from mcda.engine._model import Model
from mcda.engine._outranking import (
    DOMINANCES,
    ROUNDING,
    STRONG,
    discordance,
    normalised,
    outranking_rows,
    vetoing_terms,
)
from mcda.engine._pairs import CERTAIN
from mcda.engine._sorting import against_profiles

_MOST_NAMED = 3


def outranking_of(model: Model, one: int, other: int, details: Floats) -> tuple[Json, list[str]]:
    """Figures for `one` over `other` and then the reverse, and sentences. `details` are of `pair_in_detail`."""
    pair, concordance = np.array([one, other]), (1 - details[[2, 0]] @ model.terms.weight).clip(0).tolist()
    if model.purpose == "sort":
        return {"concordance": concordance}, [_placing(model, position) for position in (one, other)]
    degrees = outranking_rows(model, model.terms, pair)[[0, 1], [other, one]].tolist()
    credibility, ways = [degree / CERTAIN for degree in degrees], [(one, other), (other, one)]
    if model.method == "electre4":
        return {"credibility": credibility}, [
            _dominance(model, *way, own) for way, own in zip(ways, credibility, strict=True)
        ]
    if model.method == "electre3":
        vetoes = [
            _veto(model, term, loser, float(opposition))
            for loser, opposed, agreed in zip((one, other), details[[3, 1]], concordance, strict=True)
            for term, opposition in enumerate(opposed)
            if opposition > agreed
        ]
        figures = {"concordance": concordance, "credibility": credibility, "vetoes": vetoes}
        return figures, [_credibilities(model, one, other, credibility), *_veto_sentences(vetoes)]
    figures = {"concordance": concordance, "outranks": [degree > 0 for degree in degrees]}
    if model.method == "electre-is":
        figures["vetoes"] = [
            _veto(model, term, way[0], 1.0)
            for way, agreed in zip(ways, concordance, strict=True)
            if agreed >= model.cuts.concordance - ROUNDING
            for term in vetoing_terms(model, *way, agreed)
        ]
    else:
        figures["discordance"] = discordance(model, pair, pair)[[0, 1], [1, 0]].tolist()
    sentences = [_crisp(model, *way, agreed, own) for way, agreed, own in zip(ways, concordance, degrees, strict=True)]
    return figures, [*sentences, *_veto_sentences(figures.get("vetoes", []))]


def _veto(model: Model, term: int, loser: int, opposition: float) -> Json:
    veto = {"criterion": model.criteria[term].name, "against": model.names[loser], "discordance": opposition}
    return veto | ({"member": model.factor_names[model.factor[term]]} if model.is_group else {})


def _veto_sentences(vetoes: list[Json]) -> Iterator[str]:
    for veto in sorted(vetoes, key=lambda veto: -veto["discordance"])[:_MOST_NAMED]:
        whose = f", for {veto['member']}," if "member" in veto else ""
        verb = "vetoes" if veto["discordance"] == 1 else "comes near a veto, and so weakens,"
        yield f"{veto['criterion']}{whose} {verb} the case for {veto['against']}."


def _credibilities(model: Model, one: int, other: int, credibility: list[float]) -> str:
    claim = f"That {model.names[one]} is at least as good as {model.names[other]}"
    return f"{claim} has a credibility of {credibility[0]:.2f}, and the reverse {credibility[1]:.2f}."


def _dominance(model: Model, one: int, other: int, credibility: float) -> str:
    how = f"outranks {{}} by {DOMINANCES[credibility]}-dominance" if credibility else "does not outrank {}"
    return f"{model.names[one]} {how.format(model.names[other])}."


def _crisp(model: Model, one: int, other: int, agreed: float, degree: int) -> str:
    verb = "outranks" if degree else "does not outrank"
    if model.method == "electre2" and degree:
        verb = f"{'strongly' if degree == STRONG else 'weakly'} outranks"
    needed = model.cuts.weak if model.method == "electre2" else model.cuts.concordance
    reasons = f"{agreed:.0%} of the weight agrees, where {needed:.0%} is needed"
    if model.method != "electre-is":
        gaps = np.nan_to_num(np.diff(normalised(model)[:, [one, other]])[:, 0])
        name = model.study.criteria[np.unique(model.terms.column)[gaps.argmax()]].name
        allowed = model.cuts.high_discordance if model.method == "electre2" else model.cuts.discordance
        reasons += f", and {name} objects by {gaps.max():.2f}, where {allowed:.2f} is allowed" * bool(gaps.max() > 0)
    return f"{model.names[one]} {verb} {model.names[other]}: {reasons}."


def _placing(model: Model, position: int) -> str:
    over = against_profiles(model, model.terms, np.array([position]))[0, :, 0]
    reached = ", ".join(f"{name} {own:.2f}" for name, own in zip(model.categories[1:], over, strict=True))
    return f"The credibility that {model.names[position]} reaches each category is: {reached}."
