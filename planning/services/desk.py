"""Edits of a stored plan, and questions about it.

They run in the web process, since a job could not answer while the planner's hand is still on the mouse. The work is
done outside any transaction, and stored only if the plan has not changed meanwhile.
"""

import secrets
import threading
from collections import OrderedDict
from typing import NamedTuple

from dss.accounts.models import User
from dss.documents import Json
from dss.errors import InputError, quoted
from planning import documents
from planning.documents import _edits as edits
from planning.documents._changes import made_definite
from planning.engine import compare_plans
from planning.engine._book import Book, operation_words
from planning.engine._editing import edit_book, least_changeover_on, quote_on, suggest_on, warm_up_desk
from planning.engine._explaining import explain
from planning.formats._edit_words import edit_words
from planning.models import Plan
from planning.services import history
from planning.services.changes import Scenario, later_start, scenario_of
from planning.services.progress import reported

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
    edit, changes, revision, old_book = _completed(plan, book, edit), plan.changes, None, book
    if isinstance(edit, edits.ReplanEdit):
        if renames := plan.renames:
            book, before = _read(*renames.applied_to([plan.document, before.as_json()]))
        document, changes, notes = _taken_in(plan, edit)
        edited, revision = edit_book(book, before, edit, documents.Shop.model_validate(document)), plan.shop.revision
    else:
        notes = _mind_new_reports(plan, book, edit)
        edited = edit_book(book, before, edit)
    if edited.change:
        changes = [*changes, {"id": secrets.token_hex(6), **edited.change.as_json()}]
    after = edited.plan
    after.notes = [*notes, *(after.notes or [])] or None
    summary, consequences = edit_words(edited.edit, plan.shop.now, plan.zone), compare_plans(before, after)
    new_document = None if edited.book is old_book else edited.book.document
    step = history.Step(summary, consequences, after.as_json(), new_document, changes, revision)
    history.record_step(plan, user, step)
    _keep_open(plan, edited.book, after)
    return Outcome(summary, after.notes or [], consequences)


def _completed(plan: Plan, book: Book, edit: edits.Edit) -> edits.Edit:
    """With what only the server knows: the time, and the names that the shop and its other plans have taken."""
    is_under_way = book.clock.minute(plan.shop.now) > 0
    if isinstance(edit, edits.FreezeEdit) or (isinstance(edit, edits.ReplanEdit) and not edit.without):
        return edit.model_copy(update={"now": edit.now or (plan.shop.now if is_under_way else None)})
    if isinstance(edit, edits.RushEdit) and is_under_way:
        edit = edit.model_copy(update={"release": edit.release or plan.shop.now})
    if isinstance(edit, edits.RushEdit | edits.ReworkEdit):
        elsewhere = [change for changes in plan.shop.plans.values_list("changes", flat=True) for change in changes]
        elsewhere += [{"kind": "rush", "name": name} for name in plan.shop.orders.values_list("name", flat=True)]
        return made_definite(book.shop, edit, elsewhere)
    return edit


def _taken_in(plan: Plan, edit: edits.ReplanEdit) -> Scenario:
    if unknown := set(edit.without) - {change["id"] for change in plan.own_changes}:
        raise InputError.at("without", f"the plan has no change {quoted(min(unknown))} of its own")
    kept = plan.renames.applied_to([change for change in plan.own_changes if change["id"] not in edit.without])
    scenario = scenario_of(plan.shop, kept, later_start(plan.shop, *filter(None, [plan.document["start"], edit.now])))
    if not scenario.document["orders"]:
        raise InputError.at("orders", "the shop has no orders left to plan")
    return scenario


def _mind_new_reports(plan: Plan, book: Book, edit: edits.Edit) -> list[str]:
    """Work that has begun since the plan was made cannot be moved by hand, and is not yet held in place."""
    if not plan.is_outdated:
        return []
    known = {book.keys[operation] for operation in book.progress}
    begun = reported(plan.shop).keys() - known
    if isinstance(edit, edits.MoveEdit | edits.PinEdit) and edit.key in begun:
        raise InputError.at("operation", f"{operation_words(edit.key)} has begun; replan from now to take that in")
    return ["Work has been reported since this plan was made. Replan from now, or it may be moved."] * bool(begun)


def undo_or_redo(plan: Plan, user: User, direction: int, version: str | None = None) -> Outcome:
    _, book, before = _opened(plan)
    history.check_editable(plan, version)
    summary = history.go_through_history(plan, user, direction, str(plan.version))
    after = documents.Plan.model_validate(plan.result)
    _keep_open(plan, book if plan.document is book.document else _book_of(plan.document), after)
    return Outcome(f"{'Undid' if direction < 0 else 'Redid'}: {summary}", [], compare_plans(before, after))


def explain_order(plan: Plan, order: str | None) -> documents.Explanation:
    """By default, of the order that is most late."""
    _, book, result = _opened(plan)
    return explain(book, result, order or max(result.orders, key=lambda outcome: outcome.lateness or 0).name)


def quote_rush(plan: Plan, order: documents.RushOrder) -> documents.RushQuote:
    _, book, result = _opened(plan)
    rush = _completed(plan, book, edits.RushEdit(kind="rush", **order.as_json())).as_json()
    del rush["kind"]
    return quote_on(book, result, documents.RushOrder.model_validate(rush))


def suggest_sequence(plan: Plan, options: documents.SuggestionOptions) -> documents.Suggestion:
    _, book, result = _opened(plan)
    return suggest_on(book, result, options)


def least_changeover(plan: Plan, options: documents.ChangeoverOptions) -> documents.LeastChangeover:
    _, book, result = _opened(plan)
    return least_changeover_on(book, result, options)


def _opened(plan: Plan) -> _Open:
    """Afterwards the plan's fields, its document among them, are those of the version returned."""
    known = _open_plans.get((plan.pk, plan.created))  # after a restore, a version may come round again
    if known and known.version == plan.version and known.result.measures.as_json() == plan.measures:
        plan.document = known.book.document
        return known
    plan.reload()
    return _keep_open(plan, *_read(plan.document, plan.result))


def _read(document: Json, result: Json) -> tuple[Book, documents.Plan]:
    return _book_of(document), documents.Plan.model_validate(result)


def _book_of(document: Json) -> Book:
    book = Book(documents.Shop.model_validate(document))
    book.document = document
    return book


def _keep_open(plan: Plan, book: Book, result: documents.Plan) -> _Open:
    opened = _Open(plan.version, book, result)
    with _open_plans_lock:
        _open_plans[plan.pk, plan.created] = opened
        _open_plans.move_to_end((plan.pk, plan.created))
        while len(_open_plans) > _MOST_OPEN:
            _open_plans.popitem(last=False)
    return opened
