"""For shops that report only the exceptions: takes the rest of a plan's past to have gone as planned."""

from datetime import datetime

import numpy as np

from planning.documents._edits import ASSUMED, AssumeEdit
from planning.documents._times import on_wall_clock
from planning.engine._book import Book, Runs


def as_planned(book: Book, runs: Runs) -> AssumeEdit | None:
    """Up to the shop's start. Nothing is assumed of held orders, nor behind work known to be unfinished."""
    reported = {operation: known for operation, known in book.progress.items() if known.note != ASSUMED or known.ended}
    done = {operation for operation, known in reported.items() if known.ended}
    occupied = {int(book.begun.runs.lane[operation]) for operation in reported.keys() - done}
    orders, assumed = book.orders, []

    def local(minute: int) -> datetime:
        return on_wall_clock(book.clock.moment(int(minute)), book.clock.zone)

    for operation in np.flatnonzero((runs.lane >= 0) & (runs.start < 0)).tolist():  # each after those that it follows
        order, (centre, machine) = book.shop.orders[book.order_of[operation]], book.machine(runs.lane[operation])
        follows = orders.predecessor[orders.first_predecessor[operation] : orders.first_predecessor[operation + 1]]
        is_blocked = order.hold or order.hold_until or runs.lane[operation] in occupied or not done.issuperset(follows)
        if operation in reported or is_blocked or centre.name not in book.step(operation).minutes:
            continue
        times = {"started": local(runs.start[operation])}
        if runs.end[operation] <= 0:
            times["ended"] = local(runs.end[operation])
            done.add(operation)
        assumed.append(book.name(operation) | {"centre": centre.name, "machine": machine} | times)
    return AssumeEdit.model_validate({"kind": "assume", "progress": assumed}) if assumed else None
