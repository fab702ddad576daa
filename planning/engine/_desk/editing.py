"""Makes any edit of a plan."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from planning.documents import Edit, Order, Plan, Shop
from planning.documents import _edits as edits
from planning.documents._changes import changed_shop, made_definite
from planning.engine._book import Book
from planning.engine._desk import rush
from planning.engine._desk.assuming import as_planned
from planning.engine._desk.deciding import Decision, decide
from planning.engine._desk.desk import Desk
from planning.engine._repair.keeping import Repaired, keep_what_holds
from planning.engine._repair.repair import Wishes


class Edited(NamedTuple):
    book: Book
    plan: Plan
    edit: Edit  # with the names and dates that were chosen for it
    change: edits.ShopChange | None  # that it made to the shop


def make_edit(desk: Desk, edit: Edit, shop: Shop | None = None) -> Edited:
    """A `replan` edit takes in `shop`, if one is given. Raises InputError."""
    change: edits.ShopChange | None = None
    if isinstance(edit, Decision):
        repaired = decide(desk, edit)
    elif isinstance(edit, edits.ReplanEdit):
        edit, change, repaired = _replanned(desk, edit, shop or desk.book.shop)
    else:
        edit = made_definite(desk.book.shop, edit)
        if isinstance(edit, edits.RushEdit):
            edit, repaired = rush.accept(desk, edit)
        else:
            repaired = _adapted(desk, Book(changed_shop(desk.book.shop, edit)))
        change = edit
    return Edited(repaired.work.book, desk.plan_of(repaired), edit, change)


def _replanned(desk: Desk, edit: edits.ReplanEdit, shop: Shop) -> tuple[Edit, edits.AssumeEdit | None, Repaired]:
    clock = desk.book.clock
    start = max(filter(None, [desk.book.shop.start, shop.start, edit.now]), key=clock.minute)
    book = Book(shop.model_copy(update={"start": start}))
    assumed = as_planned(book, book.runs_of(desk.plan.operations)) if edit.as_planned else None
    repaired = _adapted(desk, Book(changed_shop(book.shop, assumed)) if assumed else book)
    if edit.now and clock.minute(edit.now) < clock.minute(start):
        repaired.work.notes.append("A plan's start only moves forward. For an earlier one, make a new plan.")
    repaired.work.notes += repaired.work.book.late_start_note
    return edit.model_copy(update={"now": start}), assumed, repaired


def _adapted(desk: Desk, book: Book) -> Repaired:
    wishes = _wishes(desk.book.shop, book.shop)
    return keep_what_holds(book, desk.imposed, book.runs_of(desk.plan.operations), desk.objective, wishes)


def _wishes(old: Shop, new: Shop) -> Wishes:
    """Late orders are moved up only if something has changed in their favour."""
    known = {order.name: order for order in old.orders}

    def terms(order: Order) -> tuple[object, ...]:
        return order.price_of_an_hour_late, order.release, order.due, order.hold, order.hold_until

    changed = np.array([order.name in known and terms(order) != terms(known[order.name]) for order in new.orders])
    has_yielded = any(
        order.price_of_an_hour_late < known[order.name].price_of_an_hour_late for order in compress(new.orders, changed)
    )
    has_room = bool(known.keys() - {order.name for order in new.orders}) or _may_have_more_time(old, new)
    return Wishes(changed | has_yielded | has_room, may_push=bool(changed.any()) and not has_room)


def _may_have_more_time(old: Shop, new: Shop) -> bool:
    """False if the centres are as they were, or have only been stopped for longer."""
    centres = {centre.name: centre for centre in old.centres}
    return old.calendars != new.calendars or any(
        not (before := centres.get(centre.name))
        or (before.calendar, before.machines, before.overtime) != (centre.calendar, centre.machines, centre.overtime)
        or any(stop not in centre.downtime for stop in before.downtime)
        for centre in new.centres
    )
