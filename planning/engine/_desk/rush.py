"""Fits a new order into a plan: where it harms nobody, or as early as it can go."""

from collections.abc import Iterator

import numpy as np

from planning.documents import RushDate, RushOrder, RushQuote
from planning.documents._changes import changed_shop, made_definite
from planning.documents._edits import RushEdit
from planning.engine._arrays import Flags
from planning.engine._book import Book
from planning.engine._consequences import compare_plans
from planning.engine._desk.desk import Desk
from planning.engine._repair.keeping import Repaired, within_horizon
from planning.engine._repair.obstacles import obstacles
from planning.engine._repair.repair import PUSH, SLIDE, YIELD, Repair, Wishes
from planning.engine._repair.replacing import place_again
from planning.engine._repair.standing import Attempt, Standing
from planning.engine._work import Work

_MOST_ROUNDS = 25


def quote(desk: Desk, order: RushOrder) -> RushQuote:
    rush = made_definite(desk.book.shop, RushEdit(kind="rush", **order.as_json()))
    book, dates = Book(changed_shop(desk.book.shop, rush)), {}
    for placing in ("harmless", "earliest"):
        plan = desk.plan_of(_fitted(desk, book, placing))
        consequences = compare_plans(desk.plan, plan)
        slips = [change for change in consequences.orders if change.shift and change.shift > 0]
        dates[placing] = RushDate(end=plan.orders[-1].end, slips=slips, consequences=consequences)
    return RushQuote(name=book.shop.orders[-1].name, release=order.as_json().get("release"), **dates)


def accept(desk: Desk, rush: RushEdit) -> tuple[RushEdit, Repaired]:
    """An order without a due date is promised for when it ends."""
    shop = desk.book.shop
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

        def rank(attempt: Attempt) -> tuple[float, ...]:
            harmed = int(_harmed(standing, attempt).sum()) if placing == "harmless" else 0
            return len(attempt.missed_pins), harmed, standing.completions_of(attempt.board.end)[-1], attempt.score[-1]

        return min([*_in_gaps(repair), *repair.attempts(), *_sparing_the_harmed(repair)], key=rank)

    centres, attempt = within_horizon(work, desk.objective, choose)
    return Repaired(work, centres, attempt.board)


def _harmed(standing: Standing, attempt: Attempt) -> Flags:
    """Per order."""
    firsts = standing.orders.first_operation[:-1]
    return (standing.completions_of(attempt.board.end) > standing.deadlines[firsts]) & standing.has_home[firsts]


def _sparing_the_harmed(repair: Repair) -> Iterator[Attempt]:
    """Ahead of everybody, except each time those whom the time before had harmed."""
    standing, work = repair.standing, repair.work
    is_spared = np.zeros(len(work.order), np.bool_)
    aims = repair.aims(YIELD, is_spared)
    for _ in range(_MOST_ROUNDS):
        in_waves = aims._replace(wave=np.where(is_spared[work.order_of], 0, aims.wave))
        yield (
            attempt := standing.judge(
                place_again(work.orders, repair.centres, repair.links.arcs, in_waves, standing.kept)
            )
        )
        if not (newly := _harmed(standing, attempt) & ~is_spared).any():
            return
        is_spared |= newly


def _in_gaps(repair: Repair) -> list[Attempt]:
    """In the gaps as they are, and in those that the others' slack could open with every queue kept."""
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
    return [*map(standing.judge, boards)]
