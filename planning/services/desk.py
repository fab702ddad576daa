"""Edits of a stored plan, and questions about it.

They run in the web process, since a job could not answer while the planner's hand is still on the mouse. The work is
done outside any transaction, and stored only if the plan has not changed meanwhile.
"""

import threading
from collections import OrderedDict
from typing import NamedTuple

from dss.accounts.models import User
from dss.errors import InputError
from planning import documents
from planning.documents import _edits as edits
from planning.documents._times import read_moment
from planning.engine import compare_plans
from planning.engine._book import Book
from planning.engine._editing import edit_book, quote_on, suggest_on, warm_up_desk
from planning.engine._explaining import explain
from planning.formats._edit_words import edit_words
from planning.models import Plan
from planning.services import history
from planning.services.changes import scenario_of

_MOST_OPEN = 2  # plans kept ready, since reading a large one takes as long as editing it


class _Open(NamedTuple):
    version: int
    book: Book
    result: documents.Plan


class Outcome(NamedTuple):
    summary: str
    notes: list[str]
    consequences: documents.Consequences


_open_plans: OrderedDict[object, _Open] = OrderedDict()
_open_plans_lock = threading.Lock()


def prepare(plan: Plan) -> None:
    """Do ahead what the first edit would have to wait for."""
    warm_up_desk()
    _opened(plan)


def make_edit(plan: Plan, user: User, edit: edits.Edit, version: str | None = None) -> Outcome:
    """Raises InputError if it cannot be made, or StaleError if the plan is no longer at `version`."""
    _, book, before = _opened(plan)
    history.check_editable(plan, version)
    if isinstance(edit, edits.ReplanEdit | edits.FreezeEdit) and not edit.now:
        edit = edit.model_copy(update={"now": plan.shop.now})
    shop, changes, notes, revision = None, None, list[str](), None
    if isinstance(edit, edits.ReplanEdit):
        start = max(filter(None, [book.shop.start, read_moment(plan.shop.start), edit.now]), key=book.clock.minute)
        document, changes, notes = scenario_of(plan.shop, plan.changes, start)
        if not document["orders"]:
            raise InputError.at("orders", "the shop has no orders left to plan")
        shop, revision = documents.Shop.model_validate(document), plan.shop.revision
        edit = edit.model_copy(update={"now": start})
    new_book, after, edit = edit_book(book, before, edit, shop)
    if isinstance(edit, edits.ShopChange):
        changes = [*plan.changes, edit.as_json()]
    after.notes = [*notes, *(after.notes or [])] or None
    summary, consequences = edit_words(edit, new_book.shop.zone), compare_plans(before, after)
    new_document = None if new_book is book else new_book.document
    history.record_step(
        plan, user, history.Step(summary, consequences, after.as_json(), new_document, changes, revision)
    )
    _keep_open(plan, new_book, after)
    return Outcome(summary, after.notes or [], consequences)


def undo_or_redo(plan: Plan, user: User, direction: int, version: str | None = None) -> Outcome:
    _, book, before = _opened(plan)
    history.check_editable(plan, version)
    summary = history.go_through_history(plan, user, direction, str(plan.version))
    after = documents.Plan.model_validate(plan.result)
    _keep_open(plan, book if plan.document is book.document else _book_of(plan), after)
    return Outcome(f"{'Undid' if direction < 0 else 'Redid'}: {summary}", [], compare_plans(before, after))


def explain_order(plan: Plan, order: str | None) -> documents.Explanation:
    """By default, of the order that is most late."""
    _, book, result = _opened(plan)
    return explain(book, result, order or max(result.orders, key=lambda outcome: outcome.lateness or 0).name)


def quote_rush(plan: Plan, order: documents.RushOrder) -> documents.RushQuote:
    _, book, result = _opened(plan)
    return quote_on(book, result, order)


def suggest_sequence(plan: Plan, options: documents.SuggestionOptions) -> documents.Suggestion:
    _, book, result = _opened(plan)
    return suggest_on(book, result, options)


def _opened(plan: Plan) -> _Open:
    """Afterwards the plan's fields, its document among them, are those of the version returned."""
    known = _open_plans.get((plan.pk, plan.created))
    if known and known.version == plan.version:
        plan.document = known.book.document
        return known
    plan.reload()
    return _keep_open(plan, _book_of(plan), documents.Plan.model_validate(plan.result))


def _book_of(plan: Plan) -> Book:
    book = Book(documents.Shop.model_validate(plan.document))
    book.document = plan.document
    return book


def _keep_open(plan: Plan, book: Book, result: documents.Plan) -> _Open:
    opened = _Open(plan.version, book, result)
    with _open_plans_lock:
        _open_plans[plan.pk, plan.created] = opened
        _open_plans.move_to_end((plan.pk, plan.created))
        while len(_open_plans) > _MOST_OPEN:
            _open_plans.popitem(last=False)
    return opened
