"""The kinds of number that a study's parts share."""

from typing import Annotated

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema

from dss.documents import MAX_NAME_LENGTH, NUMBERS_ONLY
from dss.errors import quoted
from mcda.documents._limits import MAX_MAGNITUDE

Number = Annotated[float, Field(ge=-MAX_MAGNITUDE, le=MAX_MAGNITUDE), NUMBERS_ONLY]
Weight = Annotated[float, Field(ge=0, le=MAX_MAGNITUDE), NUMBERS_ONLY]
Share = Annotated[float, Field(ge=0, le=1), NUMBERS_ONLY]


def read_level(value: object) -> float | str:
    """By hand, since pydantic would report a fault once for each member of the union."""
    if isinstance(value, str) and value.strip() and value.isprintable() and len(value) <= MAX_NAME_LENGTH:
        return value
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= MAX_MAGNITUDE:
        return float(value)
    raise ValueError(f"must be a finite number or a name, not {quoted(value)}")


# A performance: a number, or a level of the criterion's scale.
Level = Annotated[
    float | str,
    PlainValidator(read_level),
    PlainSerializer(lambda level: level),
    WithJsonSchema({"type": ["number", "string"]}),
]
