"""Demand by interval, how it is to be staffed, and the shifts that people work."""

from typing import Annotated, Literal

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Name
from dss.week import MINUTES_A_DAY, WEEKDAYS, Clock, Shift, Weekday, minutes_between
from queueing.documents._numbers import Amount, People, Positive, Team

Minutes = Annotated[int, Field(ge=1, le=MINUTES_A_DAY), NUMBERS_ONLY]


class Interval(Document):
    """Without `calls` it is a gap in the data, which is not the same as no calls."""

    start: str = Field(max_length=40, examples=["2027-03-15T08:00", "mon 08:00", "08:00"])
    calls: Amount | None = None
    handle_time: Positive | None = Field(default=None, description="Mean seconds a customer.")


class Staffing(Document):
    """How demand is turned into people."""

    handle_time: Positive | None = Field(default=None, description="Seconds a customer, in place of the demand's own.")
    shrinkage: Annotated[float, Field(ge=0, le=0.95), NUMBERS_ONLY] = Field(
        default=0, description="The share of those rostered who are not at work."
    )
    max_occupancy: Annotated[float, Field(ge=0.05, le=1), NUMBERS_ONLY] = 1
    opening_hours: list[Shift] = Field(default_factory=list, max_length=50, description="Without any, always open.")
    period: Literal["dates", "week"] | None = Field(default=None, description="Each interval, or the weekly profile.")
    model: Literal["erlang-c", "full"] = Field(
        default="erlang-c", description="The full model has the queue's rule, patience and capacity."
    )
    backlog: Literal["ignore", "show", "correct"] = Field(
        default="ignore", description="What to do about the customers that one interval leaves to the next."
    )
    max_people: Team | None = Field(default=None, description="In a roster, the most who start on one day.")


class Break(Document):
    from_: Clock = Field(alias="from")
    to: Clock


class ShiftPattern(Shift):
    """A shift that any number of people may work. If it starts later, its end and its breaks move with it."""

    name: Name
    days: list[Weekday] = Field(default=list(WEEKDAYS), min_length=1, max_length=len(WEEKDAYS))
    breaks: list[Break] = Field(default_factory=list, max_length=10)
    latest_start: Clock | None = None
    start_every: Minutes = Field(default=60, description="Minutes between its possible starts.")
    cost: Amount | None = Field(default=None, description="For one person. By default that of its working time.")
    hourly_cost: Amount | None = Field(default=None, description="Or for each of its working hours.")
    min_people: People = Field(default=0, description="On each of its days.")
    max_people: People | None = None

    @property
    def _minutes(self) -> int:
        return minutes_between(self.from_, self.to)

    def _break_spans(self) -> list[tuple[int, int]]:
        """In minutes from its start."""
        begins = [minutes_between(self.from_, pause.from_) % MINUTES_A_DAY for pause in self.breaks]
        return sorted((at, at + minutes_between(p.from_, p.to)) for at, p in zip(begins, self.breaks, strict=True))
