"""The queue document, field by field. What ties the fields together is checked in `_parsing`."""

from typing import Annotated, Literal

from pydantic import Field, PrivateAttr

from dss.documents import NUMBERS_ONLY, Document, Name, WholeDocument
from queueing.documents import _limits as limits
from queueing.documents._numbers import Amount, Customers, People, Positive, Share, SomeCustomers, Team
from queueing.documents._staffing import Interval, Minutes, ShiftPattern, Staffing
from queueing.documents._timetable import Timetable

SECONDS_IN = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}
DIMENSIONS = ("performance", "flexibility", "serviceability", "reliability", "courtesy", "appearance")
POLICY = ("servers", "extra_servers", "alarm_line", "action_line")
USUAL_SERVICE_TARGET = 0.8


class Costs(Document):
    server: Positive = Field(description="A regular server, for one unit of time.")
    extra_server: Amount | None = Field(default=None, description="While called in. By default a regular one's.")
    call_in: Amount = Field(default=0, description="Each time, however many come.")
    waiting: Amount = Field(default=0, description="A customer, for one unit of time.")
    lost_customer: Amount = Field(default=0, description="One who gives up or finds no room.")


class Design(Document):
    """Limits on the policies that a design may choose."""

    min_servers: Team = 1
    max_servers: Team | None = None
    max_extra_servers: People | None = None
    max_waiting: SomeCustomers | None = Field(default=None, description="The action line less the regular servers.")
    interrupt: bool = Field(default=True, description="May the extra servers leave a customer in mid-service?")
    max_switch_rate: Amount | None = Field(default=None, description="Call-ins in one unit of time.")


class ServiceTimes(Document):
    """Their shape, for simulation. Their mean is always the queue's."""

    distribution: Literal["exponential", "constant", "gamma", "lognormal", "observed"] = "exponential"
    variation: Annotated[float, Field(ge=0.01, le=10), NUMBERS_ONLY] = Field(
        default=1, description="Of gamma and lognormal times: the standard deviation over the mean."
    )
    observed: list[Positive] = Field(default_factory=list, max_length=limits.MAX_OBSERVED_TIMES, description="Seconds.")


class Dimension(Document):
    weight: Amount = 1
    rating: Annotated[float, Field(ge=0, le=10), NUMBERS_ONLY] | None = Field(
        default=None, description="Out of 10. It takes the place of a computed score."
    )


class Quality(Document):
    """Garvin's six dimensions, and what is needed to compute the first four."""

    performance: Dimension = Dimension()
    flexibility: Dimension = Dimension()
    serviceability: Dimension = Dimension()
    reliability: Dimension = Dimension()
    courtesy: Dimension = Dimension()
    appearance: Dimension = Dimension()
    peak_goal: Positive | None = Field(default=None, description="A peak this short scores full marks.")
    enquiry_rate: Amount = Field(default=0, description="Enquiries, which the extra servers answer between peaks.")
    enquiry_time: Positive | None = Field(default=None, description="The mean work of one.")
    answer_goal: Positive | None = Field(default=None, description="An answer this soon scores full marks.")
    error_share: Share | None = Field(default=None, description="Of services, as counted.")
    error_goal: Share = Field(default=0.01, description="A share this small scores full marks.")


class Queue(WholeDocument):
    """Rates, times and costs are in one unit of time. A `demand` can supply the first three."""

    name: Name | None = None
    arrival_rate: Positive | None = None
    service_rate: Positive | None = Field(default=None, description="Of one server.")
    servers: Team | None = None
    extra_servers: People = 0
    alarm_line: Customers | None = Field(default=None, description="The extra servers leave when so many are left.")
    action_line: SomeCustomers | None = Field(default=None, description="They join when so many are present.")
    wait_target: Amount | None = None
    service_target: Annotated[float, Field(ge=0, le=0.9999), NUMBERS_ONLY] | None = Field(
        default=None, description="The share who should start within `wait_target`."
    )
    patience: Positive | None = Field(default=None, description="The mean time that a customer will wait.")
    capacity: SomeCustomers | None = Field(default=None, description="The most present, those in service included.")
    time_unit: Literal["second", "minute", "hour", "day"] = "hour"
    costs: Costs | None = None
    design: Design = Design()
    demand: list[Interval] = Field(default_factory=list, max_length=limits.MAX_INTERVALS)
    interval_minutes: Minutes | None = Field(default=None, description="By default it is inferred.")
    staffing: Staffing = Staffing()
    shifts: list[ShiftPattern] = Field(default_factory=list, max_length=limits.MAX_SHIFT_PATTERNS)
    service_times: ServiceTimes = ServiceTimes()
    quality: Quality = Quality()

    _timetable: Timetable | None = PrivateAttr(default=None)

    @property
    def _seconds(self) -> int:
        """In its unit of time."""
        return SECONDS_IN[self.time_unit]

    @property
    def _service_target(self) -> float:
        usual = 0 if self.wait_target is None else USUAL_SERVICE_TARGET
        return usual if self.service_target is None else self.service_target
