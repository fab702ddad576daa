"""An edit in a few words, for a plan's history."""

from datetime import datetime
from zoneinfo import ZoneInfo

from planning.documents import OperationName
from planning.documents import _edits as edits
from planning.documents._times import moment_words


def edit_words(edit: edits.Edit, now: datetime, zone: ZoneInfo) -> str:
    def when(moment: datetime) -> str:
        return moment_words(moment.astimezone(zone) if moment.tzinfo else moment, now.year)

    match edit:
        case edits.MoveEdit():
            place = f" ahead of {edit.before.order}" if edit.before else "" if edit.at else " to the end"
            return f"Moved {_name(edit)}{place}{f' on {edit.centre}' if edit.centre else ''}"
        case edits.SequenceEdit():
            return f"Imposed a sequence on {edit.centre}"
        case edits.ReleaseEdit():
            return f"Released {edit.centre}"
        case edits.PinEdit():
            return f"Pinned {_name(edit)}{f' to {when(edit.start)}' if edit.start else ''}"
        case edits.UnpinEdit():
            return f"Unpinned {_name(edit)}"
        case edits.FreezeEdit():
            return f"Froze the next {edit.hours:g} h" if edit.hours else "Thawed the plan"
        case edits.ReplanEdit() if edit.without:
            return "Took back a change to the shop"
        case edits.AssumeEdit():
            return f"Took {len(edit.progress):,} of the operations to have gone as planned"
        case edits.ReplanEdit():
            return f"Replanned from {when(edit.now)}" if edit.now else "Replanned"
        case edits.PriorityEdit():
            return f"Gave {edit.order} priority {edit.priority}"
        case edits.HoldEdit():
            return f"Held {edit.order} for {edit.reason}{f' until {when(edit.until)}' if edit.until else ''}"
        case edits.UnholdEdit():
            return f"Ended the hold on {edit.order}"
        case edits.BreakdownEdit():
            machine = f"{edit.centre} · {edit.machine}" if edit.machine else edit.centre
            return f"Marked {machine} down from {when(edit.from_)} to {when(edit.to)}"
        case edits.OvertimeEdit():
            centres = ", ".join(edit.centres) if len(edit.centres) <= 3 else f"{len(edit.centres)} centres"
            return f"Added a shift on {centres} from {when(edit.from_)} to {when(edit.to)}"
        case edits.ReworkEdit():
            return f"Added rework to {edit.order}: {', '.join(edit.operations)}"
        case edits.RushEdit():
            return f"Added rush order {edit.name}: {edit.quantity:,} × {edit.product}"


def _name(name: OperationName) -> str:
    return f"{name.order} · {name.operation}"
