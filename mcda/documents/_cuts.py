"""The levels at which ELECTRE I, IS, II and TRI take one alternative to outrank another."""

from typing import Annotated, Literal, Self

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document
from mcda.documents._numbers import Share

Majority = Annotated[float, Field(ge=0.5, le=1), NUMBERS_ONLY]

LEAST_MAJORITY = 0.5
# ELECTRE II's levels that must keep this order, the least first.
ORDERED_CUTS = (("weak", "medium", "strong"), ("low_discordance", "high_discordance"))
# Each method's sliders.
CUTS_OF = {
    "electre1": ("concordance", "discordance"),
    "electre-is": ("concordance",),
    "electre2": (*ORDERED_CUTS[0], *ORDERED_CUTS[1]),
    "electre-tri": ("credibility",),
}


class Cuts(Document):
    """In settings, a key that is left out keeps the value that it had."""

    concordance: Majority = Field(default=0.7, description="ELECTRE I and IS: the share of the weight that must agree.")
    discordance: Share = Field(default=0.5, description="ELECTRE I: the greatest objection that is put up with.")
    weak: Majority = Field(default=0.65, description="ELECTRE II: the concordance of a weak outranking.")
    medium: Majority = Field(default=0.75, description="Of a strong one, if its discordance is low.")
    strong: Majority = Field(default=0.85, description="Of a strong one, up to the high discordance.")
    low_discordance: Share = 0.25
    high_discordance: Share = Field(default=0.5, description="Beyond it there is no outranking.")
    normalisation: Literal["range", "column_sum", "none"] = Field(
        default="range", description="ELECTRE I and II: what each criterion is divided by, before objections compare."
    )
    credibility: Majority = Field(default=0.75, description="ELECTRE TRI's cut level, λ.")
    rule: Literal["pessimistic", "optimistic"] = Field(default="pessimistic", description="Which gives the category.")

    def under(self, other: "Cuts | None") -> Self:
        return self.model_copy(update=other.as_json()) if other else self

    def moved(self, key: str, value: float) -> Self:
        """It pushes along those that it would pass."""
        keys = next((keys for keys in ORDERED_CUTS if key in keys), (key,))
        below, above = keys[: keys.index(key)], keys[keys.index(key) + 1 :]
        pushed = {k: min(getattr(self, k), value) for k in below} | {k: max(getattr(self, k), value) for k in above}
        return self.model_copy(update=pushed | {key: value})


def is_discordance(key: str) -> bool:
    return key.endswith("discordance")
