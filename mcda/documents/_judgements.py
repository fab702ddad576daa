"""What people say, from which weights and value functions are found. Names are checked when they are used."""

from collections import Counter
from collections.abc import Mapping
from itertools import product
from typing import Annotated, Any

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema

from dss.documents import NUMBERS_ONLY, Document, Json, Name
from dss.errors import quoted, suggestion
from mcda.documents import _limits as limits
from mcda.documents._numbers import Level, Number

DIFFERENCES = ("none", "very weak", "weak", "moderate", "strong", "very strong", "extreme")

_MOST_JUDGEMENTS = 10_000
Path = tuple[str, ...]
Segments = Annotated[int, Field(ge=1, le=limits.MAX_SEGMENTS), NUMBERS_ONLY]


class Ratio(Document):
    """Of two criteria or groups that stand side by side in the hierarchy."""

    first: Name
    second: Name
    ratio: Annotated[float, Field(ge=0.11, le=9), NUMBERS_ONLY] = Field(
        description="How many times as important the first is, from 1/9 to 9."
    )


def categories_of(difference: Any) -> tuple[int, int]:
    """The least and the most that it may be, by their places in DIFFERENCES."""
    ends = difference if isinstance(difference, list) and len(difference) == 2 else [difference] * 2
    for end in ends:
        if end not in DIFFERENCES and (type(end) is not int or not 0 <= end < len(DIFFERENCES)):
            hint = suggestion(str(end), DIFFERENCES)
            raise ValueError(f"must be 0 to 6, or one of {', '.join(DIFFERENCES)}, not {quoted(end)}{hint}")
    low, high = (DIFFERENCES.index(end) if isinstance(end, str) else end for end in ends)
    if low > high:
        raise ValueError("must give the lesser difference first")
    return low, high


class Difference(Document):
    """In attractiveness."""

    better: Level
    worse: Level | None = Field(default=None, description="For weights, left out to mean no improvement at all.")
    difference: Annotated[
        Any,
        PlainValidator(lambda difference: categories_of(difference) and difference),
        PlainSerializer(lambda difference: difference),
        WithJsonSchema({"type": ["integer", "string", "array"]}),
    ] = Field(description="0 (none) to 6 (extreme), its words, or a list of the least and the most.")


class MacbethScale(Document):
    """Judgements on a criterion's levels give its value function, and those on the criteria give the weights."""

    criterion: Name | None = Field(default=None, description="Left out for the weights.")
    order: list[Level] = Field(min_length=1, max_length=limits.MAX_JUDGED, description="The most attractive first.")
    differences: list[Difference] = Field(default_factory=list, max_length=_MOST_JUDGEMENTS)
    good: Level | None = Field(default=None, description="The level that scores 100; by default the first.")
    neutral: Level | None = Field(default=None, description="The level that scores 0; by default the last.")


class Pieces(Document):
    """Of one criterion's value function."""

    segments: Segments | None = None
    bounds: Annotated[list[Number], Field(min_length=2, max_length=2)] | None = Field(
        default=None, description="The least and the greatest performance; by default the table's."
    )


class Uta(Document):
    """A few alternatives, ranked as wholes."""

    ranking: list[Annotated[list[Name], Field(min_length=1, max_length=limits.MAX_REFERENCES)]] = Field(
        max_length=limits.MAX_REFERENCES, description="A list for each rank, the best first."
    )
    segments: Segments = Field(default=2, description="Straight pieces in each value function.")
    criteria: dict[Name, Pieces] = Field(default_factory=dict)
    delta: Annotated[float, Field(ge=1e-4, le=0.5), NUMBERS_ONLY] = Field(
        default=0.01, description="The least difference in value between one rank and the next."
    )
    tolerance: Annotated[float, Field(ge=0, le=1), NUMBERS_ONLY] = Field(
        default=0, description="The error beyond the least that post-optimality may add."
    )


class TradeOff(Document):
    """Taking `criterion` from its worst to its best is worth as much as taking `against` from its worst to `level`."""

    criterion: Name
    against: Name
    level: Level


class Judgements(Document):
    """By the method that reads them."""

    ahp: list[Ratio] | None = Field(default=None, max_length=_MOST_JUDGEMENTS)
    macbeth: list[MacbethScale] | None = Field(default=None, max_length=limits.MAX_CRITERIA + 1)
    uta: Uta | None = None
    trade_off: list[TradeOff] | None = Field(default=None, max_length=_MOST_JUDGEMENTS)


def path_of(group: str | None, name: str) -> Path:
    """A criterion's place in the hierarchy, from its outermost group to itself."""
    return *filter(None, map(str.strip, (group or "").split(" > "))), name


def renamed(judgements: Json, paths: Mapping[Path, Path | None], alternatives: Mapping[str, str | None]) -> Json:
    """The mappings give the new by the old, and None for what has gone. Judgements on that are dropped."""
    criteria = {old[-1]: new[-1] if new else None for old, new in paths.items()}

    def follow(entries: list[Json], *keys: str) -> list[Json]:
        moved = [e | {key: criteria.get(e[key], e[key]) for key in keys if key in e} for e in entries]
        return [entry for entry in moved if None not in entry.values()]

    def present(names: list[str], new: Mapping[str, str | None]) -> list[str]:
        return list(filter(None, (new.get(name, name) for name in names)))

    result = dict(judgements)
    if "ahp" in result:
        result["ahp"] = [moved for ratio in result["ahp"] if (moved := _ratio_renamed(ratio, paths))]
    if "trade_off" in result:
        result["trade_off"] = follow(result["trade_off"], "criterion", "against")
    if "macbeth" in result:
        scales = follow(result["macbeth"], "criterion")
        for scale in (scale for scale in scales if "criterion" not in scale):
            scale["order"] = present(scale["order"], criteria)
            scale["differences"] = follow(scale.get("differences", []), "better", "worse")
        result["macbeth"] = [scale for scale in scales if scale["order"]]
    if uta := result.get("uta"):
        pieces = {new: own for name, own in uta.get("criteria", {}).items() if (new := criteria.get(name, name))}
        ranking = list(filter(None, (present(names, alternatives) for names in uta["ranking"])))
        result["uta"] = uta | {"ranking": ranking, "criteria": pieces}
    return result


def _ratio_renamed(ratio: Json, paths: Mapping[Path, Path | None]) -> Json | None:
    """A group is called what most of its criteria now call it. None unless the two still stand side by side."""

    def homes(name: str) -> list[tuple[Path, Path, str]]:
        kept = ((old, new) for old, new in paths.items() if new and len(new) == len(old))
        return [(old[:at], new[:at], new[at]) for old, new in kept for at, own in enumerate(old) if own == name]

    pairs = product(homes(ratio["first"]), homes(ratio["second"]))
    names = Counter((one[2], other[2]) for one, other in pairs if one[:2] == other[:2] and one[2] != other[2])
    return next((ratio | {"first": first, "second": second} for (first, second), _ in names.most_common(1)), None)
