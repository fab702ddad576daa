"""The shop document, field by field. What ties the fields together is checked in `_checks`."""

import math
from datetime import datetime
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Name, Text, WholeDocument
from dss.week import Shift
from planning.documents import _limits as limits
from planning.documents._times import Day, Deadline, Moment, ZoneName

State = Literal["running", "paused", "done"]

# A shop's lists of named entries. Each refers only to those before it.
SECTIONS = ("calendars", "centres", "products", "orders")

Minutes = Annotated[int, Field(ge=0, le=limits.MAX_MINUTES), NUMBERS_ONLY]
Machine = Annotated[int, Field(ge=1, le=limits.MAX_MACHINES), NUMBERS_ONLY]
Quantity = Annotated[int, Field(ge=1, le=limits.MAX_QUANTITY), NUMBERS_ONLY]
Priority = Annotated[int, Field(ge=1, le=3), NUMBERS_ONLY]
Percent = Annotated[int, Field(ge=0, le=99), NUMBERS_ONLY]


class Calendar(Document):
    """Weekly shifts. `closed` drops the shifts that begin on those dates."""

    name: Name
    shifts: list[Shift] = Field(default_factory=list, max_length=limits.MAX_SHIFTS)
    closed: list[Day] = Field(default_factory=list)


class Downtime(Document):
    """A breakdown or maintenance stop."""

    from_: Moment = Field(alias="from")
    to: Deadline
    machine: Machine | None = Field(default=None, description="By default all the centre's machines.")


class Overtime(Document):
    """An extra shift. Downtime still holds during it."""

    from_: Moment = Field(alias="from")
    to: Deadline


class Changeover(Document):
    """Working minutes between neighbours of these two families on a machine."""

    from_: Name = Field(alias="from")
    to: Name
    minutes: Minutes


class Centre(Document):
    """A work centre of identical machines. Without a calendar it never closes."""

    name: Name
    sector: Text | None = None
    calendar: Name | None = None
    machines: Machine = 1
    downtime: list[Downtime] = Field(default_factory=list)
    overtime: list[Overtime] = Field(default_factory=list)
    changeovers: list[Changeover] = Field(default_factory=list)

    def machine_name(self, machine: int) -> str:
        return f"{self.name} · {machine}" if self.machines > 1 else self.name


class _Step(Document):
    name: Name
    family: Text | None = None
    wait_after: Minutes = Field(default=0, description="Elapsed minutes before successors may start.")
    after: list[Name] | None = Field(default=None, description="By default the operation listed before; [] is none.")


class Operation(_Step):
    """One step of an order's route."""

    minutes: dict[Name, Minutes] = Field(min_length=1, description="Working minutes at each centre that can do it.")


class Rate(Document):
    """Set-up minutes, plus a run at `per_hour` units an hour. Without a rate the time is fixed."""

    setup: Minutes = 0
    per_hour: Annotated[float, Field(ge=1e-6, le=1e12), NUMBERS_ONLY] | None = None

    def minutes_for(self, quantity: int) -> int:
        run = 60 * quantity / self.per_hour if self.per_hour else 0
        return self.setup + math.ceil(round(run, 6))  # rounded first, so that float error adds no minute


class ProductOperation(_Step):
    """One step of a product's route."""

    rates: dict[Name, Rate] = Field(min_length=1, description="The rate at each centre that can do it.")


class Product(Document):
    """A template from which an order gets its route."""

    name: Name
    operations: list[ProductOperation] = Field(min_length=1, max_length=limits.MAX_ROUTE_LENGTH)

    def route_for(self, quantity: int) -> list[Operation]:
        return [
            Operation.model_construct(
                minutes={centre: rate.minutes_for(quantity) for centre, rate in step.rates.items()},
                **{key: getattr(step, key) for key in step.model_fields_set - {"rates"}},
            )
            for step in self.operations
        ]


class Progress(Document):
    """What has really happened to an operation."""

    operation: Name
    centre: Name
    machine: Machine = 1
    started: Moment
    ended: Moment | None = None
    percent: Percent = Field(default=0, description="How much of the work was done at `reported`.")
    reported: Moment | None = None
    paused: Moment | None = Field(default=None, description="When it was taken off its machine, unfinished.")
    resumed: Moment | None = Field(default=None, description="When it was put on this machine again.")
    note: Text | None = Field(default=None, description="Such as that the times were assumed, not measured.")

    @property
    def state(self) -> State:
        return "done" if self.ended else "paused" if self.paused and not self.resumed else "running"

    @property
    def moments(self) -> list[datetime]:
        return [moment for moment in (self.started, self.ended, self.reported, self.paused, self.resumed) if moment]


class ActualTimes(Progress):
    """An operation's progress, with its order."""

    order: Name


class Order(Document):
    """Without `operations`, an order takes the route of its `product` for its `quantity`."""

    name: Name
    customer: Text | None = None
    product: Text | None = None
    quantity: Quantity | None = None
    priority: Priority = Field(default=1, description="3 goes first.")
    weight: Annotated[float, Field(ge=0, le=limits.MAX_WEIGHT), NUMBERS_ONLY] | None = Field(
        default=None, description="The price of an hour late; by default the priority."
    )
    release: Moment | None = None
    due: Deadline | None = None
    hold: Text | None = Field(default=None, description="What the order waits for, such as paper.")
    hold_until: Moment | None = Field(default=None, description="By default a day after the plan begins.")
    operations: list[Operation] = Field(default_factory=list, max_length=limits.MAX_ROUTE_LENGTH)
    progress: list[Progress] = Field(default_factory=list, max_length=limits.MAX_ROUTE_LENGTH)

    @property
    def price_of_an_hour_late(self) -> float:
        return self.priority if self.weight is None else self.weight


class Shop(WholeDocument):
    """A shop's capacity and its order book."""

    name: Text | None = None
    time_zone: ZoneName = "UTC"
    start: Moment
    calendars: list[Calendar] = Field(default_factory=list, max_length=limits.MAX_CALENDARS)
    centres: list[Centre] = Field(max_length=limits.MAX_CENTRES)
    products: list[Product] = Field(default_factory=list, max_length=limits.MAX_PRODUCTS)
    orders: list[Order] = Field(max_length=limits.MAX_ORDERS)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)
