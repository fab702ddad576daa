"""What may be asked of a study."""

from typing import Annotated, Literal

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Name
from mcda.documents import _limits as limits
from mcda.documents._methods import Method
from mcda.documents._numbers import Share, Weight
from mcda.documents._study import Settings, Study

SAMPLES_A_STREAM = 250  # of random numbers. To change it would change what every seed gives.

Bounds = Annotated[list[Weight], Field(min_length=2, max_length=2)]


class Viewpoint(Document):
    """A method, and whose settings it uses: the study's, under a scenario's, a member's and then these."""

    method: Method = Field(default="promethee", description="If left out, the study's own.")
    scenario: Name | None = None
    member: Name | None = Field(default=None, description="This member's own view.")
    group: bool = Field(default=True, description="If false, the study's members are left out.")
    settings: Settings | None = None

    def method_for(self, study: Study) -> str:
        return self.method if "method" in self.model_fields_set else study.method


class Stability(Document):
    """How far each slider can go, alone, while the same alternatives lead."""

    top: Annotated[int, Field(ge=1, le=limits.MAX_TOP), NUMBERS_ONLY] = Field(default=1, description="How many lead.")
    in_order: bool = Field(default=False, description="They must also keep their order.")
    sliders: list[Annotated[list[str], Field(min_length=2, max_length=2)]] | None = Field(
        default=None, description='Each a name and a key, such as ["Price", "weight"]. By default all.'
    )


class Smaa(Document):
    """Each weight and threshold is drawn evenly from its range."""

    samples: Annotated[int, Field(ge=1, le=limits.MAX_SAMPLES), NUMBERS_ONLY] = 1000
    weights: Share = Field(default=0.25, description="The share by which each weight may be more or less.")
    any_weights: bool = Field(default=False, description="Instead, all sets of weights are equally likely.")
    thresholds: Share = Field(default=0.25, description="Likewise, for each threshold.")
    ranges: dict[Name, dict[Literal["weight", "q", "p", "s", "v"], Bounds]] = Field(
        default_factory=dict, description="By criterion or member: the least and the most, in place of those shares."
    )
    seed: Annotated[int, Field(ge=0, le=2**63 - 1), NUMBERS_ONLY] = 0


class RankOptions(Viewpoint):
    """How to rank, and what to work out besides."""

    matrix: list[Name] | None = Field(
        default=None, description="The pair matrix among these alternatives, or among all if the list is empty."
    )
    stability: Stability | None = None
    smaa: Smaa | None = None
    workers: Annotated[int, Field(ge=1, le=1024), NUMBERS_ONLY] | None = Field(
        default=None, description="By default all cores. The result does not depend on it."
    )
