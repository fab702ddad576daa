"""The questions of the planner's desk, and their answers. Times are ISO 8601 with offset."""

from typing import Annotated, Literal

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Name
from planning.documents import _limits as limits
from planning.documents._edits import SequenceEdit
from planning.documents._imposed import OperationName
from planning.documents._shop import Machine

Cause = Literal["running", "queue", "changeover", "closed", "wait", "hold", "imposed", "idle"]


class MeasureChange(Document):
    """A measure in two plans."""

    before: float
    after: float


class OrderChange(Document):
    """An order that moved, or whose lateness changed. Lateness is in hours, and negative when early."""

    name: str
    moved_operations: int
    end_before: str | None = Field(default=None, description="Absent for a new order.")
    end: str
    shift: float | None = Field(default=None, description="Hours by which it ends later.")
    lateness_before: float | None = None
    lateness: float | None = None


class Consequences(Document):
    """How a plan differs from an earlier one."""

    moved_operations: int = Field(description="With another start or machine.")
    became_late: list[str]
    became_on_time: list[str]
    orders: list[OrderChange] = Field(description="Those that became late or on time first, then by their shift.")
    measures: dict[str, MeasureChange]


class Delay(Document):
    """Time that an order spends for one cause, at one operation."""

    cause: Cause
    minutes: int
    text: str
    behind: list[OperationName] | None = Field(default=None, description="The operations that it waits for.")


class ChainLink(Document):
    """An operation on an order's longest path, from being ready until the next one is."""

    operation: str
    centre: str
    machine: int
    ready: str
    start: str
    end: str
    delays: list[Delay]


class Explanation(Document):
    """Why an order ends when it does. The delays add up to the time from `released` to `end`."""

    order: str
    summary: str
    released: str = Field(description="Its release, or when the plan begins.")
    end: str
    due: str | None = None
    end_alone: str = Field(description="With the shop to itself.")
    totals: dict[Cause, int] = Field(description="Minutes, the most first.")
    chain: list[ChainLink]


class RushDate(Document):
    """When a rush order would end, and at what price."""

    end: str
    slips: list[OrderChange] = Field(description="The other orders that would end later.")
    consequences: Consequences


class RushQuote(Document):
    """`harmless` makes no other order late, or later than it is if it is late or has no due date."""

    name: str
    release: str | None = None
    harmless: RushDate
    earliest: RushDate


class SuggestionOptions(Document):
    """The queue for which to suggest a sequence."""

    centre: Name
    machine: Machine = 1
    time_limit: Annotated[float, Field(gt=0, le=10), NUMBERS_ONLY] = 2


class Suggestion(Document):
    """Making `edit` has exactly these consequences. Both are absent if no better sequence was found."""

    sequences_tried: int
    edit: SequenceEdit | None = None
    consequences: Consequences | None = None


class ChangeoverOptions(SuggestionOptions):
    """The jobs of one machine to put in the order of least changeover."""

    operations: list[OperationName] | None = Field(
        default=None,
        max_length=limits.MAX_OPERATIONS,
        description="By default all behind any that is pinned or frozen.",
    )


class LeastChangeover(Document):
    """The minutes are for the machine's whole queue. `edit` and its `consequences` are absent if none are saved."""

    minutes_before: int
    minutes: int
    minutes_saved: int
    optimal: bool = Field(description="Proven: no order of these jobs in a row, where the first of them was, has less.")
    left_in_place: list[OperationName] = Field(description="Chosen, but they must follow a job that was not.")
    edit: SequenceEdit | None = None
    consequences: Consequences | None = None
