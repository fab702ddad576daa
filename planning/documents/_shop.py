"""The shop document, field by field. What ties the fields together is checked in `_checks`.

A field is declared here alone. Its Column gives it a place in the workbook, in imports and on its entry's form, and
the database keeps any key of an entry or an operation that has no column of its own.
"""

import math
from datetime import datetime
from typing import Annotated, Literal
from zoneinfo import ZoneInfo

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Detail, Document, Name, Text, WholeDocument
from dss.tables import Column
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


_From = Annotated[Moment, Column("From", "moment", "start, down from", required=True)]
_To = Annotated[Deadline, Column("To", "deadline", "end, until, down to", required=True)]
_MACHINE_NUMBER = Column("Machine number", "whole", "machine no")
Details = Annotated[
    dict[Name, Detail], Field(description="Text by heading, which is shown and searched but not planned by.")
]


class Downtime(Document):
    """A breakdown or maintenance stop."""

    from_: _From = Field(alias="from")
    to: _To
    machine: Annotated[Machine | None, _MACHINE_NUMBER] = Field(
        default=None, description="By default all the centre's machines."
    )


class Overtime(Document):
    """An extra shift. Downtime still holds during it."""

    from_: _From = Field(alias="from")
    to: _To


class Changeover(Document):
    """Working minutes between neighbours of these two families on a machine."""

    from_: Annotated[Name, Column("From", also="from family, previous", required=True)] = Field(alias="from")
    to: Annotated[Name, Column("To", also="to family, next", required=True)]
    minutes: Annotated[Minutes, Column("Minutes", "minutes", "duration, time, changeover, setup, hours", required=True)]


class Centre(Document):
    """A work centre of identical machines. Without a calendar it never closes."""

    name: Name
    sector: Annotated[
        Text | None, Column("Sector", also="department, section, area", hint="Groups centres on the Gantt chart.")
    ] = None
    calendar: Annotated[Name | None, Column("Calendar", also="shifts, shift pattern")] = None
    machines: Annotated[
        Machine,
        Column(
            "Machines",
            "whole",
            "machine count, number of machines, count, quantity",
            hint="Identical machines side by side.",
        ),
    ] = 1
    downtime: list[Downtime] = Field(default_factory=list)
    overtime: list[Overtime] = Field(default_factory=list)
    changeovers: list[Changeover] = Field(default_factory=list)

    def machine_name(self, machine: int) -> str:
        return f"{self.name} · {machine}" if self.machines > 1 else self.name


class Step(Document):
    """What the operations of orders and of products share."""

    name: Name
    family: Annotated[Text | None, Column("Family", also="changeover family, setup family, setup group")] = None
    wait_after: Annotated[Minutes, Column("Wait after (min)", "wait", "wait after, wait, drying, curing, cooling")] = (
        Field(default=0, description="Elapsed minutes before successors may start.")
    )
    after: Annotated[list[Name] | None, Column("After", also="predecessors, follows, depends on")] = Field(
        default=None, description="By default the operation listed before; [] is none."
    )


class Operation(Step):
    """One step of an order's route."""

    minutes: dict[Name, Minutes] = Field(min_length=1, description="Working minutes at each centre that can do it.")
    details: Details = Field(default_factory=dict)


class Rate(Document):
    """Set-up minutes, plus a run at `per_hour` units an hour. Without a rate the time is fixed."""

    setup: Annotated[Minutes, Column("Set-up (min)", "minutes", "setup, setup time, makeready")] = 0
    per_hour: Annotated[
        Annotated[float, Field(ge=1e-6, le=1e12), NUMBERS_ONLY] | None,
        Column("Per hour", "rate", "units per hour, copies per hour, run rate, rate, speed, run speed, output"),
    ] = None

    def minutes_for(self, quantity: int) -> int:
        run = 60 * quantity / self.per_hour if self.per_hour else 0
        return self.setup + math.ceil(round(run, 6))  # rounded first, so that float error adds no minute


class ProductOperation(Step):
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
    machine: Annotated[Machine, _MACHINE_NUMBER] = 1
    started: Annotated[Moment, Column("Started", "moment", "actual start", required=True)]
    ended: Annotated[Moment | None, Column("Ended", "moment", "actual end, finished")] = None
    percent: Annotated[Percent, Column("Percent done", "percent", "percent, done, complete, progress")] = Field(
        default=0, description="How much of the work was done at `reported`."
    )
    reported: Annotated[Moment | None, Column("Reported", "moment")] = None
    paused: Annotated[Moment | None, Column("Paused", "moment")] = Field(
        default=None, description="When it was taken off its machine, unfinished."
    )
    resumed: Annotated[Moment | None, Column("Resumed", "moment")] = Field(
        default=None, description="When it was put on this machine again."
    )
    note: Annotated[Text | None, Column("Note")] = Field(
        default=None, description="Such as that the times were assumed, not measured."
    )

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
    customer: Annotated[Text | None, Column("Customer", also="client, customer name, account")] = None
    product: Annotated[
        Text | None,
        Column(
            "Product",
            also="product name, template, item, article, product type, part number",
            hint="One with a template gives the order its route.",
        ),
    ] = None
    quantity: Annotated[
        Quantity | None, Column("Quantity", "whole", "qty, copies, units, pieces, run length, print run, lot size")
    ] = None
    priority: Annotated[Priority, Column("Priority", "priority", "prio, rush, urgent")] = Field(
        default=1, description="3 goes first."
    )
    weight: Annotated[
        Annotated[float, Field(ge=0, le=limits.MAX_WEIGHT), NUMBERS_ONLY] | None,
        Column(
            "Weight",
            "number",
            "late cost, penalty, tardiness weight",
            hint="The price of an hour late. If empty, the priority.",
        ),
    ] = Field(default=None, description="The price of an hour late; by default the priority.")
    release: Annotated[
        Moment | None,
        Column(
            "Release",
            "moment",
            "release date, release time, released, earliest start, not before, available from",
            hint="Work does not start before this.",
        ),
    ] = None
    due: Annotated[
        Deadline | None,
        Column(
            "Due",
            "deadline",
            "due date, due time, due by, date due, deadline, delivery date, delivery, delivery due, promised, promise, "
            "required by, required date, need by, needed by, wanted by, ship date, despatch date, dispatch date",
            hint="Without a time, the end of that day.",
        ),
    ] = None
    hold: Annotated[Text | None, Column("On hold for", hint="Such as paper. Empty it when the wait is over.")] = Field(
        default=None, description="What the order waits for, such as paper."
    )
    hold_until: Annotated[
        Moment | None,
        Column("Hold until", "moment", "held until", hint="When the hold should end. If empty, in a day."),
    ] = Field(default=None, description="By default a day after the plan begins.")
    details: Details = Field(default_factory=dict)
    operations: list[Operation] = Field(default_factory=list, max_length=limits.MAX_ROUTE_LENGTH)
    progress: list[Progress] = Field(default_factory=list, max_length=limits.MAX_ROUTE_LENGTH)

    @property
    def price_of_an_hour_late(self) -> float:
        return self.priority if self.weight is None else self.weight


class Shop(WholeDocument):
    """A shop's capacity and its order book."""

    name: Annotated[Text | None, Column("Name", also="shop, shop name")] = None
    time_zone: Annotated[ZoneName, Column("Time zone", also="zone, tz")] = "UTC"
    start: Annotated[Moment, Column("Start", "moment", "plan start, start date, start time")]
    calendars: list[Calendar] = Field(default_factory=list, max_length=limits.MAX_CALENDARS)
    centres: list[Centre] = Field(max_length=limits.MAX_CENTRES)
    products: list[Product] = Field(default_factory=list, max_length=limits.MAX_PRODUCTS)
    orders: list[Order] = Field(max_length=limits.MAX_ORDERS)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)
