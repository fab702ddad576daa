"""The methods, and what each is for."""

from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator

Purpose = Literal["choose", "rank", "sort", "weigh"]


class MethodFacts(NamedTuple):
    label: str
    purpose: Purpose
    summary: str


METHODS = {
    "promethee": MethodFacts("PROMETHEE II", "rank", "A complete order, from how each fares against all the others."),
    "promethee1": MethodFacts("PROMETHEE I", "rank", "The same, but leaves very different alternatives uncompared."),
    "electre2": MethodFacts("ELECTRE II", "rank", "From strong and weak majorities. Needs only weights."),
    "electre3": MethodFacts("ELECTRE III", "rank", "Allows for imprecise figures, and lets a criterion veto."),
    "electre4": MethodFacts("ELECTRE IV", "rank", "For when no weights can be agreed."),
    "weighted-sum": MethodFacts("Weighted sum", "rank", "One score, in which a strength can pay for any weakness."),
    "electre1": MethodFacts("ELECTRE I", "choose", "From a majority of the weight, if nothing objects too strongly."),
    "electre-is": MethodFacts("ELECTRE IS", "choose", "The same with thresholds, for imprecise figures, and vetoes."),
    "electre-tri": MethodFacts("ELECTRE TRI", "sort", "Holds each alternative against the limits of the categories."),
    "ahp": MethodFacts("AHP", "weigh", "Say how many times as important one criterion is as another."),
    "macbeth": MethodFacts("MACBETH", "weigh", "Judge differences in words, from very weak to extreme."),
    "uta": MethodFacts("UTA", "weigh", "Rank a few alternatives that you know well."),
    "trade-off": MethodFacts("Trade-offs", "weigh", "Say how much of one criterion you would give for another."),
}
_OTHER_SPELLINGS = {"promethee2": "promethee", "electre1s": "electre-is", "tradeoff": "trade-off"}


def _spelt(name: object) -> object:
    return _OTHER_SPELLINGS.get(name, name.replace("_", "-")) if isinstance(name, str) else name


Method = Annotated[
    Literal[
        "promethee",
        "promethee1",
        "electre2",
        "electre3",
        "electre4",
        "weighted-sum",
        "electre1",
        "electre-is",
        "electre-tri",
        "ahp",
        "macbeth",
        "uta",
        "trade-off",
    ],
    BeforeValidator(_spelt),
]


def methods_for(*purposes: Purpose) -> dict[str, MethodFacts]:
    return {name: facts for name, facts in METHODS.items() if facts.purpose in purposes}


# What a study may be for: in a word, in a sentence, and by which methods.
PURPOSES = {
    "choose": ("Choose", "Narrow the field to the few that nothing else in the running beats.", methods_for("choose")),
    "rank": ("Rank", "Put all the alternatives in order, from the best to the worst.", methods_for("rank")),
    "sort": ("Sort", "Put each in a category on its own merits, such as approved or rejected.", methods_for("sort")),
}
