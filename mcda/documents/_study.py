"""The study document, field by field. What ties the fields together is checked in `_parsing`."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import (
    Field,
    PlainSerializer,
    PlainValidator,
    PrivateAttr,
    WithJsonSchema,
    WrapSerializer,
    WrapValidator,
    model_validator,
)

from dss.documents import NUMBERS_ONLY, Detail, Document, Name, Text, WholeDocument
from dss.errors import quoted
from mcda.documents import _limits as limits
from mcda.documents._cuts import Cuts
from mcda.documents._judgements import Judgements, path_of
from mcda.documents._methods import Method
from mcda.documents._numbers import Level, Number, Weight

Floats = NDArray[np.float64]
Function = Literal["usual", "u_shape", "v_shape", "level", "linear", "gaussian"]
MissingRule = Literal["neutral", "worst", "mean", "refuse"]

THRESHOLDS = ("q", "p", "s", "v")

Profiles = Annotated[list[Level], Field(min_length=1, max_length=limits.MAX_CATEGORIES - 1)]
Points = Annotated[
    list[Annotated[list[Number], Field(min_length=2, max_length=2)]], Field(min_length=2, max_length=limits.MAX_POINTS)
]
Categories = Annotated[list[Name], Field(min_length=2, max_length=limits.MAX_CATEGORIES)]
# In settings, false takes a criterion's own away.
_READ_FALSE = WrapValidator(lambda value, read: value if value is False else read(value))
_WRITE_FALSE = WrapSerializer(lambda value, write: value if value is False else write(value))


class Proportional(Document):
    """A threshold of alpha × the performance + beta."""

    alpha: Number
    beta: Number = 0


def _read_threshold(value: object) -> float | Proportional:
    """By hand, since pydantic would report a fault once for each member of the union."""
    if isinstance(value, Proportional):
        return value
    if isinstance(value, float) and abs(value) <= limits.MAX_MAGNITUDE:
        return value
    parts: dict[str, Any] = value if isinstance(value, dict) else {"alpha": 0, "beta": value}
    if "alpha" not in parts or parts.keys() - {"alpha", "beta"}:
        raise ValueError('must be a number, or {"alpha": ..., "beta": ...} for alpha × the performance + beta')
    for part in parts.values():
        if isinstance(part, bool) or not isinstance(part, int | float) or not abs(part) <= limits.MAX_MAGNITUDE:
            raise ValueError(f"must be a finite number, not {quoted(part)}")
    return Proportional(**parts) if isinstance(value, dict) else float(parts["beta"])


def _write_threshold(value: object) -> object:
    return value.as_json() if isinstance(value, Proportional) else value


_THRESHOLD_SCHEMA: list[Any] = [
    {"type": "number"},
    {"type": "object", "properties": {"alpha": {"type": "number"}, "beta": {"type": "number"}}, "required": ["alpha"]},
]
Threshold = Annotated[
    float | Proportional,
    PlainValidator(_read_threshold),
    PlainSerializer(_write_threshold),
    WithJsonSchema({"anyOf": _THRESHOLD_SCHEMA}),
]
ThresholdOrOff = Annotated[
    float | Proportional | Literal[False],
    PlainValidator(lambda value: value if value is False else _read_threshold(value)),
    PlainSerializer(_write_threshold),
    WithJsonSchema({"anyOf": [*_THRESHOLD_SCHEMA, {"const": False}]}),
]


def _read_scale(value: object) -> list[str] | dict[str, float]:
    if not isinstance(value, list | dict) or not 1 <= len(value) <= limits.MAX_LEVELS:
        raise ValueError(f"must list 1 to {limits.MAX_LEVELS} levels, the lowest first, or give a number for each")
    if not all(
        isinstance(level, str) and level.strip() and level.isprintable() and len(level) <= 200 for level in value
    ):
        raise ValueError("must have levels of visible text, each on one line")
    if len({level.strip().casefold() for level in value}) < len(value):
        raise ValueError("has the same level twice")
    if isinstance(value, dict) and any(isinstance(_read_threshold(number), Proportional) for number in value.values()):
        raise ValueError("must give a number for each level")
    return value


Scale = Annotated[
    list[str] | dict[str, float],
    PlainValidator(_read_scale),
    PlainSerializer(lambda scale: scale),
    WithJsonSchema({"anyOf": [{"type": "array", "items": {"type": "string"}}, {"type": "object"}]}),
]


class Criterion(Document):
    """A column of the table, and how much its differences matter."""

    name: Name
    direction: Literal["max", "min"] = "max"
    unit: Text | None = None
    group: Text | None = None
    weight: Weight = 1
    function: Function = Field(default="usual", description="For PROMETHEE.")
    q: Threshold | None = Field(default=None, description="Indifference: a difference up to this does not count.")
    p: Threshold | None = Field(default=None, description="Preference: a difference from this on counts in full.")
    s: Threshold | None = Field(default=None, description="The Gaussian function's point of inflection.")
    v: Threshold | None = Field(default=None, description="Veto, for ELECTRE.")
    thresholds: Literal["direct", "inverse"] = Field(
        default="direct", description="Proportional thresholds are taken at the worse performance, or at the better."
    )
    scale: Scale | None = Field(default=None, description="Levels that count 1, 2, ..., or a number for each.")
    missing: MissingRule = Field(default="neutral", description="What an empty cell counts as.")
    active: bool = True
    profiles: Profiles | None = Field(default=None, description="The limits between categories, the worst first.")
    value_function: Points | None = Field(default=None, description="For the weighted sum: [performance, value] pairs.")

    @property
    def path(self) -> tuple[str, ...]:
        return path_of(self.group, self.name)

    @property
    def levels(self) -> dict[str, float]:
        """The lowest first."""
        if isinstance(self.scale, dict):
            return dict(sorted(self.scale.items(), key=lambda level: level[1]))
        return {level: float(number) for number, level in enumerate(self.scale or (), start=1)}


class CriterionSettings(Document):
    """What is to differ from the criterion. Thresholds, profiles and a value function may be false, for none."""

    weight: Weight | None = None
    function: Function | None = None
    q: ThresholdOrOff | None = None
    p: ThresholdOrOff | None = None
    s: ThresholdOrOff | None = None
    v: ThresholdOrOff | None = None
    active: bool | None = None
    profiles: Annotated[Profiles, _READ_FALSE, _WRITE_FALSE] | None = None
    value_function: Annotated[Points, _READ_FALSE, _WRITE_FALSE] | None = None


class Discrimination(Document):
    """ELECTRE III tells two credibilities apart if they differ by more than alpha × the larger + beta."""

    alpha: Annotated[float, NUMBERS_ONLY] = -0.15
    beta: Annotated[float, Field(ge=0, le=1), NUMBERS_ONLY] = 0.3

    @model_validator(mode="after")
    def _lies_between_0_and_1(self) -> Self:
        if not -1e-9 <= self.alpha + self.beta <= 1 + 1e-9:
            raise ValueError("alpha + beta, the threshold at a credibility of 1, must lie between 0 and 1")
        return self


class Settings(Document):
    """What is to differ from the study."""

    criteria: dict[Name, CriterionSettings] = Field(default_factory=dict)
    excluded: list[Name] | None = Field(default=None, description="The alternatives that are switched off.")
    discrimination: Discrimination | None = None
    voices: dict[Name, Weight] = Field(default_factory=dict, description="The weights of members.")
    cuts: Cuts | None = None
    categories: Categories | None = None
    judgements: Judgements | None = None


class Scenario(Settings):
    """Settings that are kept under a name."""

    name: Name


class Member(Document):
    """One of a group that decides together, with weights and thresholds of their own."""

    name: Name
    weight: Weight = Field(default=1, description="Their voice in the joint ranking.")
    criteria: dict[Name, CriterionSettings] = Field(default_factory=dict)


def _write_performances(rows: Any) -> Any:
    return np.where(np.isnan(rows), None, rows).tolist() if isinstance(rows, np.ndarray) else rows  # type: ignore[call-overload]


# Read by `_performances`, since pydantic would copy every cell of a large table.
Performances = Annotated[
    Any,
    PlainSerializer(_write_performances),
    WithJsonSchema({"type": "array", "items": {"type": "array", "items": {"type": ["number", "string", "null"]}}}),
]


class Study(WholeDocument):
    """Alternatives, criteria, and how each alternative performs on each criterion."""

    name: Text | None = None
    alternatives: list[Name] = Field(min_length=1, max_length=limits.MAX_ALTERNATIVES)
    criteria: list[Criterion] = Field(min_length=1, max_length=limits.MAX_CRITERIA)
    performances: Performances = Field(description="A row for each alternative: numbers, levels of a scale, or null.")
    excluded: list[Name] = Field(default_factory=list, description="The alternatives that are switched off.")
    details: dict[Name, dict[Name, Detail]] = Field(
        default_factory=dict, description="Text that no method reads: by heading, and then by alternative."
    )
    discrimination: Discrimination = Field(default_factory=Discrimination)
    method: Method = Field(default="promethee", description="The one used unless another is asked for.")
    cuts: Cuts = Field(default_factory=Cuts)
    categories: Categories | None = Field(default=None, description="For ELECTRE TRI, the worst first.")
    judgements: Judgements = Field(default_factory=Judgements)
    scenarios: list[Scenario] = Field(default_factory=list, max_length=limits.MAX_SCENARIOS)
    members: list[Member] = Field(default_factory=list, max_length=limits.MAX_MEMBERS)

    # Set by `parse_study`: a row for each criterion, with NaN for an empty cell; and each row's least and greatest.
    _values: Floats = PrivateAttr()
    _ranges: list[tuple[float, float]] = PrivateAttr()
