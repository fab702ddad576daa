"""Edits that decide something within a plan. One that cannot hold is refused, with the reason."""

from collections.abc import Sequence

import numpy as np

from dss.errors import InputError, Problem, quoted
from planning.documents import Imposed, OperationName
from planning.documents import _edits as edits
from planning.engine._arrays import timeline_at
from planning.engine._desk.desk import Desk
from planning.engine._repair.keeping import Repaired, frozen, within_horizon
from planning.engine._repair.links import Links
from planning.engine._repair.repair import Repair, Wishes
from planning.engine._repair.standing import Attempt
from planning.engine._work import Work

Decision = edits.MoveEdit | edits.SequenceEdit | edits.ReleaseEdit | edits.PinEdit | edits.UnpinEdit | edits.FreezeEdit

_NOTEWORTHY_WAIT = 120  # minutes


def decide(desk: Desk, edit: Decision) -> Repaired:
    imposed, wishes = desk.imposed, Wishes()
    if isinstance(edit, edits.MoveEdit):
        imposed, wishes = _moved(desk, edit)
    elif isinstance(edit, edits.SequenceEdit):
        imposed = _sequenced(desk, edit)
    elif isinstance(edit, edits.ReleaseEdit):
        if edit.centre not in imposed.centres:
            raise InputError.at("centre", f"nothing is imposed on {quoted(edit.centre)}")
        imposed = imposed.but(queues=[queue for queue in imposed.queues if queue.centre != edit.centre])
    elif isinstance(edit, edits.PinEdit):
        imposed = _pinned(desk, edit)
    elif isinstance(edit, edits.UnpinEdit):
        if edit.key not in {pin.key for pin in imposed.pins}:
            raise InputError.at("operation", f"{desk.book.words(desk.operation(edit))} is not pinned")
        imposed = _unpinned(imposed, edit)
        wishes = Wishes(np.array([order.name == edit.order for order in desk.book.shop.orders]))
    else:
        now = max(desk.book.now, desk.book.clock.minute(edit.now) if edit.now else 0)
        imposed = imposed.but(freeze=frozen(desk.book, desk.runs, now + round(60 * edit.hours)) if edit.hours else None)
    work = Work(desk.book, imposed, desk.runs)
    if not (links := Links(work, work.queues)).can_hold:
        raise _cycle_refused(work, links)
    centres, attempt = within_horizon(work, desk.objective, lambda plan: Repair(plan, work.queues, wishes).best())
    repaired = Repaired(work, centres, attempt.board)
    if len(attempt.missed_pins):
        raise _pin_refused(desk, repaired, attempt, desk.operation(edit) if isinstance(edit, edits.PinEdit) else -1)
    if wishes.dropped >= 0:
        work.notes += _late_landing(repaired, int(work.number[wishes.dropped]), wishes.dropped_at)
    return repaired


def with_queue(desk: Desk, lane: int, queue: Sequence[int]) -> Imposed:
    """What is imposed once this machine has this queue, and the rest of its centre the queues that they have."""
    book, taken = desk.book, set(queue)
    centres = dict.fromkeys([*desk.imposed.centres, book.machine(lane)[0].name])
    queues = [
        book.queue(other, queue if other == lane else [number for number in desk.queue(other) if number not in taken])
        for centre in centres
        for other in book.lanes(centre)
    ]
    return desk.imposed.but(queues=queues)


def _moved(desk: Desk, move: edits.MoveEdit) -> tuple[Imposed, Wishes]:
    book, runs, operation = desk.book, desk.runs, _unfrozen(desk, desk.operation(move))
    centre, machine = book.machine(runs.lane[operation])
    name = move.centre or centre.name
    lane = desk.lane(name, move.machine or (machine if name == centre.name else 1))
    _check_able(desk, operation, name)
    queue = [other for other in desk.queue(lane) if other != operation]
    at = max(book.now, book.clock.minute(move.at)) if move.at else None
    if move.before:
        if (follower := desk.operation(move.before)) not in queue:
            raise InputError.at("before", f"{book.words(follower)} is not another in that machine's queue")
        place = queue.index(follower)
    else:
        place = len(queue) if at is None else sum(runs.start[other] + runs.end[other] <= 2 * at for other in queue)
    queue.insert(place, operation)
    return _unpinned(with_queue(desk, lane, queue), move), Wishes() if at is None else Wishes(
        dropped=operation, dropped_at=at
    )


def _sequenced(desk: Desk, sequence: edits.SequenceEdit) -> Imposed:
    book, lane = desk.book, desk.lane(sequence.centre, sequence.machine)
    listed: dict[int, None] = {}
    pinned = {book.number[pin.key] for pin in desk.imposed.pins} | desk.frozen
    for name in sequence.operations:
        if (operation := desk.operation(name)) in listed:
            raise InputError.at("operations", f"{book.words(operation)} is listed twice")
        _check_able(desk, operation, sequence.centre)
        if operation in pinned and desk.runs.lane[operation] != lane:
            raise InputError.at("operations", f"{book.words(operation)} is pinned or frozen on another machine")
        listed[operation] = None
    return with_queue(desk, lane, list(listed | dict.fromkeys(desk.queue(lane))))


def _pinned(desk: Desk, edit: edits.PinEdit) -> Imposed:
    book, operation, freeze = desk.book, desk.operation(edit), desk.imposed.freeze
    start = book.clock.minute(edit.start) if edit.start else int(desk.runs.start[operation])
    if start != desk.runs.start[operation]:
        _unfrozen(desk, operation)
        if start < book.now:
            raise InputError.at("start", f"is before the plan begins, at {book.clock.words(book.now)}")
        if freeze and start < (until := book.clock.minute(freeze.until)):
            raise InputError.at("start", f"lies in the hours that are frozen, until {book.clock.words(until)}")
    imposed = _unpinned(desk.imposed, edit)
    return imposed.but(pins=[*imposed.pins, book.pin(operation, desk.runs.lane[operation], start)])


def _unpinned(imposed: Imposed, name: OperationName) -> Imposed:
    return imposed.but(pins=[pin for pin in imposed.pins if pin.key != name.key])


def _unfrozen(desk: Desk, operation: int) -> int:
    if operation in desk.frozen:
        raise InputError.at("operation", f"{desk.book.words(operation)} is frozen; thaw the plan to move it")
    return operation


def _check_able(desk: Desk, operation: int, centre: str) -> None:
    if centre not in (able := desk.book.step(operation).minutes):
        only = " or ".join(map(quoted, able))
        raise InputError.at("centre", f"{desk.book.words(operation)} cannot run on {quoted(centre)}, only on {only}")


def _late_landing(repaired: Repaired, operation: int, wanted: int) -> list[str]:
    """Why an operation is not where it was dropped, if its machine stands idle for it."""
    (work, _, board), book = repaired, repaired.work.book
    queue = work.queues[board.lane[operation]].tolist()
    ahead = queue[: queue.index(operation)][-1:]
    if board.start[operation] - max([wanted, *board.end[ahead]]) < _NOTEWORTHY_WAIT:
        return []
    start, machine = book.clock.words(board.start[operation]), book.machine_words(board.lane[operation])
    return [f"{book.words(work.operation[operation])} cannot start before {start}, and {machine} waits for it."]


def _cycle_refused(work: Work, links: Links) -> InputError:
    """The first problem sums it up, and one follows for each operation of the cycle, with its names as the path."""
    book, cycle = work.book, links.cycle()
    problems = [Problem("this sequence cannot hold, since these operations would each wait for the next", "")]
    for operation, earlier in zip(cycle[::-1], np.roll(cycle, 1)[::-1], strict=True):
        own, other = work.operation[operation], work.operation[earlier]
        route = work.orders.predecessor[slice(*work.orders.first_predecessor[operation : operation + 2])]
        why = (
            "by its route" if earlier in route else f"in the queue of {book.machine_words(work.bound_lane[operation])}"
        )
        problems.append(Problem(f"waits for {book.words(other)}, {why}", book.words(own), book.keys[own]))
    return InputError(problems)


def _pin_refused(desk: Desk, repaired: Repaired, attempt: Attempt, being_pinned: int) -> InputError:
    (work, centres, board), book = repaired, desk.book
    missed = min(attempt.missed_pins, key=lambda number: (work.operation[number] != being_pinned, board.start[number]))
    operation, wanted, words = int(work.operation[missed]), int(work.pinned_at[missed]), book.clock.words
    if operation != being_pinned:
        fixed = "frozen" if operation in desk.frozen else "pinned"
        return InputError.at("", f"this would move {book.words(operation)}, which is {fixed} at {words(wanted)}")
    timeline = timeline_at(centres, centres.timeline[work.orders.centre[board.option[missed]]])
    if (opens := int(timeline.start_at(timeline.worked_by(wanted)))) != wanted:
        return InputError.at("start", f"{book.machine_words(board.lane[missed])} is closed then, until {words(opens)}")
    return InputError.at(
        "start",
        f"{book.words(operation)} cannot start then, for what must come before it or is fixed in its way; "
        f"it could at {words(board.start[missed])}",
    )
