"""Fits a new order into a plan: where it harms nobody, or as early as it can go."""

import numpy as np

from planning.documents import RushDate, RushOrder, RushQuote, Shop
from planning.documents._changes import changed_shop, made_definite
from planning.documents._edits import RushEdit
from planning.engine._book import Book
from planning.engine._consequences import compare_plans
from planning.engine._desk.desk import Desk
from planning.engine._repair.keeping import Repaired, within_horizon
from planning.engine._repair.obstacles import obstacles
from planning.engine._repair.repair import PUSH, SLIDE, Repair, Wishes
from planning.engine._repair.replacing import place_again
from planning.engine._repair.standing import Attempt, Standing
from planning.engine._work import Work


def quote(desk: Desk, order: RushOrder) -> RushQuote:
    rush = made_definite(desk.book.shop, RushEdit(kind="rush", **order.as_json()))
    book, dates = Book(changed_shop(desk.book.shop, rush)), {}
    for placing in ("harmless", "earliest"):
        plan = desk.plan_of(_fitted(desk, book, placing))
        consequences = compare_plans(desk.plan, plan)
        slips = [change for change in consequences.orders if change.shift and change.shift > 0]
        dates[placing] = RushDate(end=plan.orders[-1].end, slips=slips, consequences=consequences)
    return RushQuote(name=book.shop.orders[-1].name, **dates)


def accept(desk: Desk, rush: RushEdit) -> tuple[RushEdit, Repaired]:
    """An order without a due date is promised for when it ends."""
    shop: Shop = desk.book.shop
    work, centres, board = _fitted(desk, Book(changed_shop(shop, rush)), rush.placing)
    if not rush.due:
        end = work.book.clock.stamp(board.end[work.orders.first_operation[-2] :].max())
        rush = RushEdit.model_validate(rush.as_json() | {"due": end})
        book = Book(changed_shop(shop, rush))
        work = Work(book, desk.imposed, book.runs_of(desk.plan.operations))
    return rush, Repaired(work, centres, board)


def _fitted(desk: Desk, book: Book, placing: str) -> Repaired:
    """The rush order is the book's last."""
    work = Work(book, desk.imposed, book.runs_of(desk.plan.operations))

    def choose(standing: Standing) -> Attempt:
        repair = Repair(standing, work.queues, Wishes(urgent_order=len(book.shop.orders) - 1))
        allowed = standing.deadlines[work.orders.first_operation[:-2]]
        ends = [(attempt, standing.completions_of(attempt.board.end)) for attempt in _attempts(repair)]

        def rank(attempt: Attempt, ends: np.ndarray) -> tuple[float, ...]:
            harm = np.maximum(ends[:-1] - allowed, 0).sum() if placing == "harmless" else 0
            return len(attempt.missed_pins), harm, ends[-1], attempt.score[1]

        return min(ends, key=lambda pair: rank(*pair))[0]

    centres, attempt = within_horizon(work, desk.objective, choose)
    return Repaired(work, centres, attempt.board)


def _attempts(repair: Repair) -> list[Attempt]:
    """In the gaps as they are; in those that the others' slack could open; and ahead of everybody."""
    standing, orders, centres = repair.standing, repair.work.orders, repair.centres
    is_old, nobody = standing.has_home, np.zeros(len(orders.due), np.bool_)
    aims = repair.aims(PUSH, nobody)
    last = aims._replace(pushes=is_old, wave=np.where(is_old, 0, 1))
    boards = [place_again(orders, centres, repair.links.arcs, last, standing.kept)]
    if repair.all_links.can_hold:
        deadlines = np.minimum(standing.deadlines, standing.pin_ends)
        ends = standing.worked_by(repair.all_links.latest_ends(centres, standing.option, deadlines))
        starts = np.maximum(standing.home_starts, ends - standing.minutes)
        latest = obstacles(centres, is_old, standing.homes.lane, standing.option, starts, starts + standing.minutes)
        between = repair.aims(SLIDE, nobody)._replace(pushes=is_old, bides=~is_old, wave=np.zeros_like(aims.wave))
        kept = standing.kept._replace(homes=latest)
        boards.append(place_again(orders, centres, repair.all_links.arcs, between, kept))
    return [*map(standing.judge, boards), *repair.attempts()]
