"""Repairs a plan after facts have changed. Facts cannot be refused, so a decision that they rule out is let go."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dss.errors import quoted
from planning.documents import Freeze, Imposed, OperationName, Pin
from planning.documents._plan import Objective
from planning.engine._arrays import Centres
from planning.engine._board import Board
from planning.engine._book import Book, Runs, operation_words
from planning.engine._repair.links import Links
from planning.engine._repair.repair import Repair, Wishes
from planning.engine._repair.standing import Attempt, Standing
from planning.engine._work import Work


class Repaired(NamedTuple):
    work: Work
    centres: Centres
    board: Board


def within_horizon(work: Work, objective: Objective, mend: Callable[[Standing], Attempt]) -> tuple[Centres, Attempt]:
    """Mend the work's earlier plan, laying out the calendars further each time the result outruns them."""
    horizon = work.first_horizon
    while True:
        centres = work.centres(horizon)
        attempt = mend(Standing(work, centres, objective))
        if not (longer := work.longer_horizon(horizon, attempt.board)):
            return centres, attempt
        horizon = longer


def keep_what_holds(
    book: Book, imposed: Imposed, homes: Runs, objective: Objective, wishes: Wishes | None = None
) -> Repaired:
    """The work's `imposed` is what could be kept, and its `notes` say what could not."""

    def mended(work: Work, wishes: Wishes | None) -> tuple[Centres, Attempt]:
        return within_horizon(work, objective, lambda standing: Repair(standing, work.queues, wishes).best())

    notes: list[str] = []
    imposed, may_refreeze = _still_applying(book, imposed, notes), True
    while True:
        work = Work(book, imposed, homes, notes)
        if not (links := Links(work, work.queues)).can_hold:
            centre, _ = book.machine(work.bound_lane[links.cycle()].max())
            notes.append(f"{quoted(centre.name)} was released, since its sequence now runs against a route.")
            imposed = imposed.but(queues=[queue for queue in imposed.queues if queue.centre != centre.name])
            continue
        centres, attempt = mended(work, wishes)
        missed = {book.keys[operation] for operation in work.operation[attempt.missed_pins]}
        if not missed:
            return Repaired(work, centres, attempt.board)
        if missed - {pin.key for pin in imposed.frozen} or not imposed.freeze:
            imposed = imposed.but(pins=_pins_holding(book, imposed.pins, work.runs_of(attempt.board), notes))
        elif may_refreeze:
            thawed, until = Work(book, imposed.but(freeze=None), homes), book.clock.minute(imposed.freeze.until)
            homes, may_refreeze = thawed.runs_of(mended(thawed, None)[1].board), False
            pins = _pins_holding(book, imposed.pins, homes, notes)
            imposed = imposed.but(pins=pins, freeze=frozen(book, homes, until))
            notes.append("Some frozen work had to move. What now starts in the frozen hours is frozen again.")
        else:
            imposed = imposed.but(freeze=None)
            notes.append("The freeze could not be kept, and was lifted.")


def frozen(book: Book, runs: Runs, until: int) -> Freeze:
    chosen = np.flatnonzero((runs.start < until) & (book.begun.runs.lane < 0)).tolist()
    pins = [book.pin(operation, runs.lane[operation], runs.start[operation]) for operation in chosen]
    return Freeze.model_validate({"until": book.clock.stamp(until), "operations": pins})


def _pins_holding(book: Book, pins: list[Pin], runs: Runs, notes: list[str]) -> list[Pin]:
    holding = [pin for pin in pins if runs.start[book.number[pin.key]] == book.clock.minute(pin.start)]
    notes += [_lost(book, pin) for pin in pins if pin not in holding]
    return holding


def _lost(book: Book, pin: Pin) -> str:
    when = book.clock.words(book.clock.minute(pin.start))
    return f"{operation_words(pin.key)} can no longer start at {when}, so its pin was taken out."


def _still_applying(book: Book, imposed: Imposed, notes: list[str]) -> Imposed:
    """Less what has begun or left the shop, and what names a machine that can no longer do the work."""
    lane_of: dict[int, int] = {}

    def is_left(name: OperationName) -> bool:
        return name.key in book.number and bool(book.begun.runs.lane[book.number[name.key]] < 0)

    def fits(name: OperationName, centre: str, machine: int) -> bool:
        operation, lane = book.number[name.key], book.lane(centre, machine)
        return lane >= 0 and centre in book.step(operation).minutes and lane_of.setdefault(operation, lane) == lane

    def can_hold(pin: Pin) -> bool:
        return book.clock.minute(pin.start) >= book.now and fits(pin, pin.centre, pin.machine)

    queues = {}
    for queue in imposed.queues:
        if book.lane(queue.centre, queue.machine) < 0:
            notes.append(f"A machine of {quoted(queue.centre)} has left the shop, and its imposed sequence with it.")
        elif (queue.centre, queue.machine) not in queues:
            names = {n.key: n for n in queue.operations if is_left(n) and fits(n, queue.centre, queue.machine)}
            queues[queue.centre, queue.machine] = queue.model_copy(update={"operations": list(names.values())})
    pins = list({pin.key: pin for pin in imposed.pins if is_left(pin)}.values())
    notes += [_lost(book, pin) for pin in pins if not can_hold(pin)]
    gone = [operation_words(pin.key) for pin in imposed.pins if pin.key not in book.number]
    notes += [f"{words} has left the shop, and its pin with it." for words in gone]
    freeze = imposed.freeze if imposed.freeze and book.clock.minute(imposed.freeze.until) > book.now else None
    if freeze:
        # Frozen work that is overdue stays, to be found missed and frozen again where it then stands.
        kept = [pin for pin in freeze.operations if is_left(pin) and fits(pin, pin.centre, pin.machine)]
        freeze = freeze.model_copy(update={"operations": kept})
    return Imposed(queues=list(queues.values()), pins=[pin for pin in pins if can_hold(pin)], freeze=freeze)
