"""The planner's desk, for programs. Each function takes a shop and a plan that was made for it."""

from functools import cache
from typing import TYPE_CHECKING

from planning.documents import (
    ChangeoverOptions,
    Edit,
    LeastChangeover,
    Plan,
    PlanOptions,
    RushOrder,
    RushQuote,
    Shop,
    Suggestion,
    SuggestionOptions,
    parse_edit,
    parse_shop,
)
from planning.engine._book import Book
from planning.engine._planning import plan_shop

# The rest is imported where it is used, so that a process that only reads plans does not pay for Numba.
if TYPE_CHECKING:
    from planning.engine._desk.editing import Edited


def edit_plan(shop: Shop, plan: Plan, edit: Edit) -> tuple[Shop, Plan]:
    """The shop and the plan after an edit; those given are not changed. Raises InputError if it cannot be made."""
    edited = edit_book(Book(shop), plan, edit)
    return edited.book.shop, edited.plan


def quote_rush(shop: Shop, plan: Plan, order: RushOrder) -> RushQuote:
    """When a new order could end without harm to others, and at the earliest. A `rush` edit accepts either."""
    return quote_on(Book(shop), plan, order)


def suggest_sequence(shop: Shop, plan: Plan, options: SuggestionOptions) -> Suggestion:
    """A better sequence for one machine, as an edit, if one is found in the time."""
    return suggest_on(Book(shop), plan, options)


def least_changeover(shop: Shop, plan: Plan, options: ChangeoverOptions) -> LeastChangeover:
    """Chosen jobs of one machine in the order that needs the least changeover, as an edit."""
    return least_changeover_on(Book(shop), plan, options)


def least_changeover_on(book: Book, plan: Plan, options: ChangeoverOptions) -> LeastChangeover:
    from planning.engine._desk.changeovers import reorder
    from planning.engine._desk.desk import Desk

    return reorder(Desk(book, plan), options)


def quote_on(book: Book, plan: Plan, order: RushOrder) -> RushQuote:
    from planning.engine._desk.desk import Desk
    from planning.engine._desk.rush import quote

    return quote(Desk(book, plan), order)


def suggest_on(book: Book, plan: Plan, options: SuggestionOptions) -> Suggestion:
    from planning.engine._desk.desk import Desk
    from planning.engine._desk.suggesting import suggest

    warm_up_desk()
    return suggest(Desk(book, plan), options)


def edit_book(book: Book, plan: Plan, edit: Edit, shop: Shop | None = None) -> "Edited":
    from planning.engine._desk.desk import Desk
    from planning.engine._desk.editing import make_edit

    return make_edit(Desk(book, plan), edit, shop)


@cache
def warm_up_desk() -> None:
    """Compile the desk's kernels, or load them from the cache."""
    order = {"name": "order", "operations": [{"name": "step", "minutes": {"centre": 1}}]}
    shop = parse_shop({"start": "2027-01-01T00:00", "centres": [{"name": "centre"}], "orders": [order]})
    plan = plan_shop(shop, PlanOptions(method="edd"))
    edit_plan(shop, plan, parse_edit({"kind": "pin", "order": "order", "operation": "step"}))
