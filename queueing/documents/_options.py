"""The options of a run."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from dss.documents import NUMBERS_ONLY
from dss.errors import quoted
from queueing.documents import _limits as limits
from queueing.documents._staffing import Staffing

Method = Literal["analyse", "design", "staff", "roster", "simulate", "simulate-staffing", "scorecard"]

_TARGET = re.compile(r"\s*(\d{1,3}(?:[.,]\d+)?)\s*%?\s*(?:/|in)\s*(\d{1,9}(?:[.,]\d{1,2})?)\s*s?\s*")


def read_target(text: str) -> tuple[float, float]:
    """The share and the seconds of "80/20"."""
    match = _TARGET.fullmatch(text)
    percent, seconds = (float(part.replace(",", ".")) for part in match.groups()) if match else (0, 0)
    if not 1 <= percent <= 99.99:
        raise ValueError(f"must be a percentage from 1 to 99.99 and a number of seconds, as 80/20, not {quoted(text)}")
    return percent / 100, seconds


def _checked_target(text: str) -> str:
    read_target(text)
    return text


class QueueOptions(Staffing):
    """Those that `staffing` has too take the place of the document's."""

    method: Method | None = Field(default=None, description="By default analyse, or staff if there is only a demand.")
    target: Annotated[str, AfterValidator(_checked_target)] | None = Field(
        default=None, description="Percent and seconds, in place of the document's targets.", examples=["80/20"]
    )
    time_limit: Annotated[float, Field(gt=0, le=3600), NUMBERS_ONLY] = Field(
        default=30, description="Seconds for the roster's solver."
    )
    replications: Annotated[int, Field(ge=2, le=10_000), NUMBERS_ONLY] | None = None
    customers: Annotated[int, Field(ge=100, le=limits.MAX_SIMULATED_AT_ONCE), NUMBERS_ONLY] | None = Field(
        default=None, description="In each replication of `simulate`."
    )
    seed: Annotated[int, Field(ge=0, le=2**63 - 1), NUMBERS_ONLY] = 0
    workers: Annotated[int, Field(ge=1, le=1024), NUMBERS_ONLY] | None = None
