"""The kinds of number in a queue's document."""

from typing import Annotated

from pydantic import AfterValidator, Field

from dss.documents import NUMBERS_ONLY
from queueing.documents import _limits as limits

_LARGEST = 1e12


def _not_vanishing(number: float) -> float:
    if number < 1 / _LARGEST:
        raise ValueError(f"must be at least {1 / _LARGEST:g}, not {number:g}")
    return number


Positive = Annotated[float, Field(gt=0, le=_LARGEST), NUMBERS_ONLY, AfterValidator(_not_vanishing)]
Amount = Annotated[float, Field(ge=0, le=_LARGEST), NUMBERS_ONLY]
Share = Annotated[float, Field(ge=0, le=1), NUMBERS_ONLY]
Team = Annotated[int, Field(ge=1, le=limits.MAX_SERVERS), NUMBERS_ONLY]
People = Annotated[int, Field(ge=0, le=limits.MAX_SERVERS), NUMBERS_ONLY]
Customers = Annotated[int, Field(ge=0, le=limits.MAX_CUSTOMERS_PRESENT), NUMBERS_ONLY]
SomeCustomers = Annotated[int, Field(ge=1, le=limits.MAX_CUSTOMERS_PRESENT), NUMBERS_ONLY]
