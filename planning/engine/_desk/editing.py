"""Makes any edit of a plan."""

from typing import NamedTuple

import numpy as np

from planning.documents import Edit, Plan, Shop
from planning.documents import _edits as edits
from planning.documents._changes import changed_shop, made_definite
from planning.engine._book import Book
from planning.engine._desk import rush
from planning.engine._desk.deciding import Decision, decide
from planning.engine._desk.desk import Desk
from planning.engine._repair.keeping import Repaired, keep_what_holds
from planning.engine._repair.repair import Wishes

_MAY_HELP_LATE_ORDERS = (edits.OvertimeEdit, edits.ReplanEdit, edits.PriorityEdit, edits.UnholdEdit)


class Edited(NamedTuple):
    book: Book
    plan: Plan
    edit: Edit  # with the names and dates that were chosen for it


def make_edit(desk: Desk, edit: Edit, shop: Shop | None = None) -> Edited:
    """A `replan` edit takes in `shop`, if one is given. Raises InputError."""
    if isinstance(edit, Decision):
        repaired = decide(desk, edit)
    elif isinstance(edit, edits.ReplanEdit):
        shop, clock = shop or desk.book.shop, desk.book.clock
        start = max(filter(None, [desk.book.shop.start, shop.start, edit.now]), key=clock.minute)
        repaired = _adapted(desk, shop.model_copy(update={"start": start}), edit)
    else:
        edit = made_definite(desk.book.shop, edit)
        if isinstance(edit, edits.RushEdit):
            edit, repaired = rush.accept(desk, edit)
        else:
            repaired = _adapted(desk, changed_shop(desk.book.shop, edit), edit)
    return Edited(repaired.work.book, desk.plan_of(repaired), edit)


def _adapted(desk: Desk, shop: Shop, edit: Edit) -> Repaired:
    book, hasten = Book(shop), None
    if isinstance(edit, _MAY_HELP_LATE_ORDERS):
        hasten = np.ones(len(shop.orders), np.bool_)
    if isinstance(edit, edits.UnholdEdit) or (isinstance(edit, edits.PriorityEdit) and _raises(desk, edit)):
        hasten = np.array([order.name == edit.order for order in shop.orders])
    return keep_what_holds(book, desk.imposed, book.runs_of(desk.plan.operations), desk.objective, Wishes(hasten))


def _raises(desk: Desk, edit: edits.PriorityEdit) -> bool:
    return any(order.name == edit.order and order.priority <= edit.priority for order in desk.book.shop.orders)
