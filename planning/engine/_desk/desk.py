"""A plan laid open for editing."""

from functools import cached_property

import numpy as np

from dss.errors import InputError
from planning.documents import Imposed, OperationName, Plan, PlanOptions
from planning.documents._changes import check_machine, named
from planning.documents._plan import Objective
from planning.engine._book import Book
from planning.engine._planning import checked
from planning.engine._repair.keeping import Repaired
from planning.engine._result import describe
from planning.engine._schedule import finish


class Desk:
    """`plan` is a plan for the book's shop."""

    def __init__(self, book: Book, plan: Plan) -> None:
        self.book, self.plan, self.imposed = book, plan, plan.imposed or Imposed()
        self.runs = book.runs_of(plan.operations)
        self.objective: Objective = plan.objective

    @cached_property
    def frozen(self) -> set[int]:
        return {self.book.number[pin.key] for pin in self.imposed.frozen}

    def operation(self, name: OperationName) -> int:
        """The number of an operation that has not begun. Raises InputError."""
        book = self.book
        if name.key not in book.number:
            named(named(book.shop.orders, name.order, "order").operations, name.operation, "operation")
        operation = book.number[name.key]
        if book.begun.runs.lane[operation] >= 0:
            state = book.progress[operation].state
            raise InputError.at("operation", f"{book.words(operation)} is {state}, so it stays where it is")
        return operation

    def lane(self, centre: str, machine: int) -> int:
        check_machine(named(self.book.shop.centres, centre, "centre"), machine)
        return self.book.lane(centre, machine)

    def queue(self, lane: int) -> list[int]:
        """The operations that have yet to begin on a machine, in order."""
        book, runs = self.book, self.runs
        for queue in self.imposed.queues:
            if book.lane(queue.centre, queue.machine) == lane:
                return [book.number[name.key] for name in queue.operations]
        own = np.flatnonzero((runs.lane == lane) & (book.begun.runs.lane < 0))
        return list(own[np.lexsort([runs.end[own], runs.start[own]])].tolist())

    def plan_of(self, repaired: Repaired) -> Plan:
        """Described and checked."""
        options = PlanOptions(method=self.plan.method, compact=self.plan.compact, objective=self.objective)
        return checked(repaired.work.book, describe(finish(*repaired), options))
