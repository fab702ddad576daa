"""The options of a planning run, and its result. Hours are elapsed hours unless a field says otherwise."""

from typing import Annotated, Literal

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, SearchOptions
from planning.documents._imposed import Imposed
from planning.documents._shop import Shop, State

Method = Literal["manual", "edd", "forward", "iterative", "optimise"]
Objective = Literal["tardiness", "late-orders", "makespan"]

# Each method's name for people and what it does, the default first.
METHODS = {
    "optimise": ("Optimise", "Searches for the best plan that it can find in the time given."),
    "iterative": ("Iterative", "Forward, then early orders move back to let late ones through."),
    "forward": ("Forward", "Places the order with least slack per operation first."),
    "edd": ("Earliest due date", "Places the order that is due soonest first."),
    "manual": ("Wall board", "Places the order with least slack first, as planners do by hand."),
}


DEFAULT_SECONDS = 5.0


class PlanOptions(SearchOptions):
    """How to plan. Only the optimiser uses the limits, the seed, the workers, the penalty and the leeway."""

    method: Method = "optimise"
    compact: bool = Field(default=False, description="Then start every operation as early as its queue allows.")
    objective: Objective | None = Field(
        default=None, description="By default tardiness, or makespan if no order has a due date."
    )
    restarts: Annotated[int, Field(ge=1, le=64), NUMBERS_ONLY] | None = Field(
        default=None, description="Independent searches: by default one a worker, or 2 with an iteration limit."
    )
    move_penalty: Annotated[float, Field(ge=0, le=1e6), NUMBERS_ONLY] = Field(
        default=0, description="Added to the cost for each operation that leaves its place in the earlier plan."
    )
    leeway: Annotated[float, Field(ge=0, le=10_000), NUMBERS_ONLY] = Field(
        default=0, description="Hours by which any order may then end later, to save changeovers and flow time."
    )

    def objective_for(self, shop: Shop) -> Objective:
        return self.objective or ("tardiness" if any(order.due for order in shop.orders) else "makespan")


class SearchSummary(Document):
    """What the optimiser did."""

    iterations: int = Field(description="Moves tried, over all restarts.")
    restarts: int
    lower_bound: float = Field(description="No plan can cost less.")
    optimal: bool = Field(description="True if the cost has reached that bound.")
    moved_operations: int | None = Field(
        default=None, description="With another start or machine than in the earlier plan."
    )


class PlannedOperation(Document):
    """Where and when an operation runs. Times are ISO 8601 with offset."""

    order: str
    operation: str
    centre: str
    machine: int = Field(description="Counted from 1.")
    start: str
    end: str
    changeover: int | None = Field(default=None, description="Working minutes of changeover just before the start.")
    changeover_start: str | None = None
    state: State | None = Field(default=None, description="Once it has begun. Of a paused one, the rest is planned.")


class PlannedOrder(Document):
    """How an order fares."""

    name: str
    start: str
    end: str
    due: str | None = None
    lateness: float | None = Field(default=None, description="Hours past the due date; negative when early.")
    flow_time: float
    waiting: float = Field(description="Working hours spent in queues after the order's first start.")


class CentreLoad(Document):
    """How busy a centre is, in its own working hours."""

    name: str
    operations: int
    run_hours: float
    changeover_hours: float
    open_hours: float = Field(description="Summed over its machines, from the first release to the last completion.")
    utilisation: float = Field(description="Run and changeover hours as a share of open hours.")
    mean_wait: float
    bottleneck: bool


class Measures(Document):
    """The measures of Machado and Oliveira (1996), and a few more. See docs/methods.md."""

    orders: int
    late_orders: int
    late_share: float
    total_tardiness: float
    weighted_tardiness: float
    mean_tardiness: float
    max_tardiness: float
    mean_lateness: float
    lateness_variance: float
    mean_flow_time: float
    mean_waiting: float
    utilisation: float
    changeover_hours: float
    makespan: float


class Plan(Document):
    """A plan for a shop."""

    method: Method
    compact: bool
    objective: Objective
    cost: float = Field(description="The measure that the objective names.")
    search: SearchSummary | None = None
    imposed: Imposed | None = None
    notes: list[str] | None = Field(default=None, description="What was wished or imposed, and could not be had.")
    measures: Measures
    centres: list[CentreLoad] = Field(description="The worst bottleneck first.")
    orders: list[PlannedOrder]
    operations: list[PlannedOperation]


class CentreDays(Document):
    """One centre's working hours on each day, summed over its machines."""

    name: str
    busy_hours: list[float]
    open_hours: list[float]


class DailyLoad(Document):
    """Load per centre and local day."""

    days: list[str]
    centres: list[CentreDays]
