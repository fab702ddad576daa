"""Why an order ends when it does: every minute along its longest path, put down to a cause."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from dss.errors import quoted
from dss.week import MINUTES_A_DAY
from planning.documents import ChainLink, Delay, Explanation, Imposed, Plan, Shop
from planning.documents._changes import named
from planning.documents._desk import Cause
from planning.documents._times import duration_words
from planning.engine._arrays import NO_DUE_DATE
from planning.engine._begun import share_left
from planning.engine._book import Book
from planning.engine._working_time import machine_timelines

_MOST_NAMED = 4
_IN_SUM: dict[Cause, str] = {
    "queue": "queueing behind other orders",
    "wait": "drying or waiting for approval",
    "changeover": "waiting for changeovers",
    "hold": "on hold",
    "imposed": "held back by your decisions",
    "idle": "waiting for a gap long enough",
    "running": "being worked on",
}


def explain_order(shop: Shop, plan: Plan, order: str) -> Explanation:
    """The chain that holds an order up. Raises InputError if the shop has no such order."""
    return explain(Book(shop), plan, order)


def explain(book: Book, plan: Plan, order: str) -> Explanation:
    return _Enquiry(book, plan, book.shop.orders.index(named(book.shop.orders, order, "order"))).explanation()


class _Enquiry:
    def __init__(self, book: Book, plan: Plan, number: int) -> None:
        self.book, self.plan, self.imposed = book, plan, plan.imposed or Imposed()
        self.order, self.runs = book.shop.orders[number], book.runs_of(plan.operations)
        self.operations = range(*book.orders.first_operation[number : number + 2])
        self.end, self.due = int(self.runs.end[self.operations].max()), int(book.orders.due[number])
        self.released = min(self.end, max(book.now, int(book.orders.release[number])))
        self.timelines, self.timeline_of = machine_timelines(book.shop, 0, max(0, self.end) + MINUTES_A_DAY)

    def explanation(self) -> Explanation:
        chain, stamp, alone = self._chain(), self.book.clock.stamp, self._end_alone()
        totals: Counter[Cause] = Counter()
        for delay in (delay for link in chain for delay in link.delays):
            totals[delay.cause] += delay.minutes
        return Explanation(
            order=self.order.name,
            summary=self._summary(totals, alone),
            released=stamp(self.released),
            end=stamp(self.end),
            due=None if self.due == NO_DUE_DATE else stamp(self.due),
            end_alone=stamp(alone),
            totals=dict(totals.most_common()),
            chain=chain,
        )

    def _summary(self, totals: Counter[Cause], alone: int) -> str:
        late = self.end - self.due
        verdict = f"is {duration_words(late)} late" if late > 0 else "is on time"
        sentences = [f"{self.order.name} {'has no due date' if self.due == NO_DUE_DATE else verdict}."]
        if not totals:
            return f"{sentences[0]} It has nothing left to wait for."
        if alone > self.due:
            miss = duration_words(alone - self.due)
            sentences.append(f"Even an empty shop would miss its due date, by {miss}.")
        elif late > 0:
            sentences.append(f"With the shop to itself it would be on time, ending {self.book.clock.words(alone)}.")
        # Closed time stands apart, since it mostly stretches the other causes and would always come first.
        causes = [(cause, minutes) for cause, minutes in totals.most_common() if cause != "closed"][:3]
        if causes:
            sentences.append(f"It spends {_listed([f'{duration_words(m)} {_IN_SUM[cause]}' for cause, m in causes])}.")
        if totals["closed"]:
            sentences.append(f"Its machines are closed or down for {duration_words(totals['closed'])} meanwhile.")
        return " ".join(sentences)

    def _predecessors(self, operation: int) -> Sequence[int]:
        orders = self.book.orders
        if self.book.begun.runs.lane[operation] >= 0:
            return []
        return list(orders.predecessor[slice(*orders.first_predecessor[operation : operation + 2])].tolist())

    def _chain(self) -> list[ChainLink]:
        """From the last operation back, each time to the predecessor that made it ready."""
        book, runs, links = self.book, self.runs, []
        cleared = runs.end + book.orders.wait_after
        operation: int | None = max(reversed(self.operations), key=lambda number: runs.end[number])
        until = self.end
        while operation is not None and until > self.released:
            earlier = max(self._predecessors(operation), key=lambda number: cleared[number], default=None)
            ready = self.released if earlier is None else max(self.released, int(cleared[earlier]))
            (centre, machine), stamp = book.machine(runs.lane[operation]), book.clock.stamp
            times = {"ready": stamp(ready), "start": stamp(runs.start[operation]), "end": stamp(runs.end[operation])}
            delays = [delay for delay in self._delays(operation, ready, until) if delay.minutes]
            name = book.keys[operation][1]
            links.append(ChainLink(operation=name, centre=centre.name, machine=machine, delays=delays, **times))
            operation, until = earlier, ready
        return links[::-1]

    def _delays(self, operation: int, ready: int, until: int) -> Iterator[Delay]:
        book, lane = self.book, self.runs.lane[operation]
        start, end = (max(ready, int(times[operation])) for times in (self.runs.start, self.runs.end))
        freed = min(start, max(ready, book.held_until(self.order)))
        yield _delay("hold", freed - ready, f"on hold for {self.order.hold}" if self.order.hold else "on hold")
        first, begins, ends = self.timelines[self.timeline_of[lane]].worked_by([freed, start, end]).tolist()
        yield from self._queueing(operation, first, begins)
        is_down = any(
            stop.machine in (None, book.machine(lane)[1])
            and book.clock.minute(stop.from_) < end
            and book.clock.minute(stop.to) > freed
            for stop in book.machine(lane)[0].downtime
        )
        closed = f"while {book.machine_words(lane)} is closed{' or down' if is_down else ''}"
        yield _delay("closed", end - freed - (ends - first), closed)
        yield _delay("running", ends - begins, "running")
        yield _delay("wait", until - end, "waiting afterwards, for drying or approval")

    def _queueing(self, operation: int, first: int, last: int) -> Iterator[Delay]:
        """What its machine does in this stretch of working time."""
        book, runs, lane = self.book, self.runs, self.runs.lane[operation]
        queue = np.flatnonzero(runs.lane == lane)
        queue = queue[np.lexsort([runs.end[queue], runs.start[queue]])]
        worked_by = self.timelines[self.timeline_of[lane]].worked_by
        changeovers = np.array([self.plan.operations[place].changeover or 0 for place in book.position[queue]])
        starts, ends = worked_by(runs.start[queue]), np.maximum.accumulate(worked_by(runs.end[queue]))
        starts[1:] = np.maximum(starts[1:], ends[:-1])  # reported times may overlap
        busy = ends.clip(first, last) - starts.clip(first, last)
        changing = int((starts.clip(first, last) - (starts - changeovers).clip(first, last)).sum())
        ahead = queue[busy > 0].tolist()
        names = list(dict.fromkeys(book.keys[other][0] for other in ahead))
        yield _delay("queue", int(busy.sum()), f"behind {_listed(names)}", [book.name(other) for other in ahead])
        yield _delay("changeover", changing, "of changeover")
        yield _delay(*self._idling(operation, last - first - int(busy.sum()) - changing))

    def _idling(self, operation: int, minutes: int) -> tuple[Cause, int, str]:
        book, imposed, key = self.book, self.imposed, self.book.keys[operation]
        centre, _ = book.machine(self.runs.lane[operation])
        if any(pin.key == key for pin in [*imposed.pins, *imposed.frozen]):
            return "imposed", minutes, "with the machine free, since it is pinned or frozen"
        if centre.name in imposed.centres:
            return "imposed", minutes, f"with the machine free, for the sequence imposed on {quoted(centre.name)}"
        if (
            imposed.freeze
            and not self._predecessors(operation)
            and book.clock.minute(imposed.freeze.until) > self.released
        ):
            return "imposed", minutes, "with the machine free, since it may not enter the frozen hours"
        return "idle", minutes, "with the machine free, in gaps too short for it or since it was planned later"

    def _end_alone(self) -> int:
        book, begun, ends = self.book, self.book.begun.runs, {}
        for operation in self.operations:
            if begun.lane[operation] >= 0:
                ends[operation] = int(begun.end[operation])
                continue
            cleared = [ends[earlier] + book.orders.wait_after[earlier] for earlier in self._predecessors(operation)]
            ready = max([self.released, book.held_until(self.order), *cleared])
            percent = known.percent if (known := book.progress.get(operation)) else 0
            ends[operation] = min(
                int(self.timelines[line].end_of(self.timelines[line].worked_by(ready), share_left(minutes, percent)))
                for centre, minutes in book.step(operation).minutes.items()
                for line in set(self.timeline_of[book.lanes(centre)].tolist())
            )
        return max(ends.values())


def _delay(cause: Cause, minutes: int, words: str, behind: Sequence[object] | None = None) -> Delay:
    text = f"{duration_words(minutes)} {words}"
    return Delay.model_validate({"cause": cause, "minutes": minutes, "text": text, "behind": behind})


def _listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more orders"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
