"""The edits of a plan. Some decide within the plan; the others, its changes, alter the shop that it is for."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Name, Text, parse
from dss.errors import InputError, nearest_key, quoted
from planning.documents import _limits as limits
from planning.documents._imposed import OperationName
from planning.documents._shop import ActualTimes, Machine, Priority, Quantity
from planning.documents._times import Deadline, Moment

ASSUMED = "Assumed as planned"  # the note on such actual times


class MoveEdit(OperationName):
    """Put an operation at another place in a queue, and impose that centre."""

    kind: Literal["move"]
    centre: Name | None = Field(default=None, description="By default its own.")
    machine: Machine | None = Field(default=None, description="By default its own, or 1 at another centre.")
    before: OperationName | None = Field(default=None, description="By default its place follows from `at`.")
    at: Moment | None = Field(default=None, description="When it should start. Without either, it goes last.")


class SequenceEdit(Document):
    """Impose a centre, with these operations first on one of its machines and the rest behind as they were."""

    kind: Literal["sequence"]
    centre: Name
    machine: Machine = 1
    operations: list[OperationName] = Field(max_length=limits.MAX_OPERATIONS)


class ReleaseEdit(Document):
    """Stop imposing a centre."""

    kind: Literal["release"]
    centre: Name


class PinEdit(OperationName):
    """Fix an operation's start and machine."""

    kind: Literal["pin"]
    start: Moment | None = Field(default=None, description="By default its present start.")


class UnpinEdit(OperationName):
    """Take an operation's pin out."""

    kind: Literal["unpin"]


class FreezeEdit(Document):
    """Fix all that starts in the next hours. 0 thaws."""

    kind: Literal["freeze"]
    hours: Annotated[float, Field(ge=0, le=limits.MAX_FROZEN_HOURS), NUMBERS_ONLY]
    now: Moment | None = Field(default=None, description="From when they count; never before the plan begins.")


class ReplanEdit(Document):
    """Start the plan later. On the server it also takes in the shop as it now is."""

    kind: Literal["replan"]
    now: Moment | None = Field(default=None, description="The new start; never before the old one.")
    as_planned: bool = Field(default=False, description="Work that nobody has reported on went as planned till then.")
    without: list[Name] = Field(default_factory=list, description="On the server: ids of the plan's changes to drop.")


class AssumeEdit(Document):
    """Give operations these actual times, unless real ones are reported. A replan `as_planned` makes such a change."""

    kind: Literal["assume"]
    progress: list[ActualTimes] = Field(max_length=limits.MAX_OPERATIONS)


class PriorityEdit(Document):
    """Change an order's priority."""

    kind: Literal["priority"]
    order: Name
    priority: Priority


class HoldEdit(Document):
    """Let none of an order's work start for now."""

    kind: Literal["hold"]
    order: Name
    reason: Name = Field(description="What it waits for, such as paper.")
    until: Moment | None = None


class UnholdEdit(Document):
    """End an order's hold."""

    kind: Literal["unhold"]
    order: Name


class BreakdownEdit(Document):
    """Mark a machine down, or all of a centre's."""

    kind: Literal["breakdown"]
    centre: Name
    machine: Machine | None = None
    from_: Moment = Field(alias="from")
    to: Deadline


class OvertimeEdit(Document):
    """Add a shift."""

    kind: Literal["overtime"]
    centres: list[Name] = Field(min_length=1, max_length=limits.MAX_CENTRES)
    from_: Moment = Field(alias="from")
    to: Deadline


class ReworkEdit(Document):
    """Do some of an order's operations again, after the last of them and before what follows it."""

    kind: Literal["rework"]
    order: Name
    operations: list[Name] = Field(min_length=1, max_length=limits.MAX_ROUTE_LENGTH)
    percent: Annotated[int, Field(ge=1, le=100), NUMBERS_ONLY] = Field(default=100, description="Of their minutes.")
    round: Annotated[int, Field(ge=1, le=limits.MAX_ROUTE_LENGTH), NUMBERS_ONLY] | None = Field(
        default=None, description="Names the repeats; by default the order's next."
    )


class RushOrder(Document):
    """An order to fit into a plan."""

    product: Name
    quantity: Quantity
    name: Name | None = Field(default=None, description="By default RUSH-1, or the next that is free.")
    customer: Text | None = None
    priority: Priority = 3
    release: Moment | None = Field(default=None, description="On the server, by default the present.")


class RushEdit(RushOrder):
    """Add an order."""

    kind: Literal["rush"]
    placing: Literal["harmless", "earliest"] = "harmless"
    due: Deadline | None = Field(default=None, description="By default when it ends.")


ShopChange = PriorityEdit | HoldEdit | UnholdEdit | BreakdownEdit | OvertimeEdit | ReworkEdit | RushEdit | AssumeEdit
Edit = MoveEdit | SequenceEdit | ReleaseEdit | PinEdit | UnpinEdit | FreezeEdit | ReplanEdit | ShopChange

_KINDS: dict[str, type[Edit]] = {get_args(edit.model_fields["kind"].annotation)[0]: edit for edit in get_args(Edit)}


def parse_edit(data: object) -> Edit:
    """Validate an edit of any kind, or raise InputError."""
    if not isinstance(data, dict):
        raise InputError.at("the edit", "must be an object, in braces")
    if not isinstance(kind := data.get("kind"), str):
        raise InputError.at("kind", f"must be one of {', '.join(_KINDS)}")
    if kind not in _KINDS:
        raise InputError.at("kind", f"unknown kind {quoted(kind)}{nearest_key(kind, _KINDS)}")
    return parse(_KINDS[kind], data)
