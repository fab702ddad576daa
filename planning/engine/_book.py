"""A shop's order book with its operations and machines numbered, to go between names and arrays."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from dss.documents import Json
from dss.errors import quoted
from dss.week import MINUTES_A_DAY
from planning.documents import Centre, Operation, Order, Pin, PlannedOperation, Queue, Shop
from planning.documents._imposed import Key
from planning.engine._arrays import offsets, order_arrays, owners
from planning.engine._begun import Begun, Runs, begun_work
from planning.engine._working_time import Integers, ShopClock

__all__ = ["Book", "Runs"]

_NOTEWORTHY_DELAY = 60  # minutes


class Book:
    """It depends on the shop alone and never changes, so it serves for any number of edits."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.clock, self.orders = shop, ShopClock(shop), order_arrays(shop)
        self.first_lane = offsets(centre.machines for centre in shop.centres)
        self.centre_of_lane, self.order_of = owners(self.first_lane), owners(self.orders.first_operation)
        self.centre_number = {centre.name: number for number, centre in enumerate(shop.centres)}
        self.weights = np.array([order.price_of_an_hour_late for order in shop.orders], dtype=float)
        # Each operation's position in a plan's list, and the operation at each position.
        self.position = self.orders.first_operation[self.order_of] + self.orders.listed_at
        self.listed = np.argsort(self.position)
        names = [(order.name, step.name) for order in shop.orders for step in order.operations]
        self.keys: list[Key] = [names[position] for position in self.position.tolist()]
        self.number = {key: number for number, key in enumerate(self.keys)}
        self.progress = {self.number[o.name, known.operation]: known for o in shop.orders for known in o.progress}
        reported = (self.clock.minute(moment) for known in self.progress.values() for moment in known.moments)
        self.now = max([0, *reported])  # nothing is planned into a past that has been reported on

    @cached_property
    def document(self) -> Json:
        return self.shop.as_json()

    @cached_property
    def begun(self) -> Begun:
        return begun_work(self)

    @property
    def late_start_note(self) -> list[str]:
        """A report with a mistyped date would otherwise put the whole plan off without a word."""
        if self.now < _NOTEWORTHY_DELAY:
            return []
        latest = next(op for op, known in self.progress.items() if self.now in map(self.clock.minute, known.moments))
        return [f"Nothing is planned before {self.clock.words(self.now)}, when {self.words(latest)} was reported on."]

    def step(self, operation: int) -> Operation:
        return self.shop.orders[int(self.order_of[operation])].operations[int(self.orders.listed_at[operation])]

    def held_until(self, order: Order) -> int:
        if order.hold_until:
            return self.clock.minute(order.hold_until)
        return self.now + MINUTES_A_DAY if order.hold else 0

    def completions(self, ends: Integers) -> Integers:
        return np.maximum.reduceat(ends, self.orders.first_operation[:-1])

    def lane(self, centre: str, machine: int) -> int:
        """-1 if the shop has no such machine."""
        number = self.centre_number.get(centre)
        if number is None or not 1 <= machine <= self.shop.centres[number].machines:
            return -1
        return int(self.first_lane[number]) + machine - 1

    def lanes(self, centre: str) -> range:
        number = self.centre_number[centre]
        return range(self.first_lane[number], self.first_lane[number + 1])

    def machine(self, lane: int) -> tuple[Centre, int]:
        number = self.centre_of_lane[lane]
        return self.shop.centres[number], int(lane - self.first_lane[number] + 1)

    def runs_of(self, planned: Sequence[PlannedOperation]) -> Runs:
        """A plan matched to the book by names."""
        lanes = {place: self.lane(*place) for place in {(run.centre, run.machine) for run in planned}}
        numbers = np.array([self.number.get((run.order, run.operation), -1) for run in planned], dtype=np.int64)
        columns = (
            np.array([lanes[run.centre, run.machine] for run in planned], dtype=np.int64),
            self.clock.minutes([run.start for run in planned]),
            self.clock.minutes([run.end for run in planned]),
        )
        runs = Runs.nowhere(len(self.keys))
        for column, values in zip(runs, columns, strict=True):
            column[numbers[numbers >= 0]] = values[numbers >= 0]
        return runs

    def queue(self, lane: int, operations: Iterable[int]) -> Queue:
        centre, machine = self.machine(lane)
        names = [self.name(operation) for operation in operations]
        return Queue.model_validate({"centre": centre.name, "machine": machine, "operations": names})

    def pin(self, operation: int, lane: int, start: int) -> Pin:
        centre, machine = self.machine(lane)
        place = {"centre": centre.name, "machine": machine, "start": self.clock.stamp(start)}
        return Pin.model_validate(self.name(operation) | place)

    def name(self, operation: int) -> Json:
        order, step = self.keys[operation]
        return {"order": order, "operation": step}

    def words(self, operation: int) -> str:
        return operation_words(self.keys[operation])

    def machine_words(self, lane: int) -> str:
        centre, machine = self.machine(lane)
        return centre.machine_name(machine)


def operation_words(key: Key) -> str:
    return f"{quoted(key[1])} of {quoted(key[0])}"
