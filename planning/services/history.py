"""A plan's steps: recording an edit, and undoing and redoing it."""

import zlib
from typing import NamedTuple

from django.db import transaction
from pydantic_core import from_json, to_json

from dss.accounts.models import User
from dss.documents import Json
from dss.errors import InputError, StaleError
from dss.history.recording import record
from planning.documents import Consequences
from planning.documents._plan import METHODS
from planning.models import Plan, PlanStep

MOST_STEPS = 200  # that can be undone


class Step(NamedTuple):
    """What an edit made of a plan. None is for what it left as it was."""

    summary: str
    consequences: Consequences
    result: Json
    document: Json | None = None
    changes: list[Json] | None = None
    shop_revision: int | None = None


def check_editable(plan: Plan, version: str | int | None) -> None:
    if plan.published:
        error = InputError if version is None or str(version) == str(plan.version) else StaleError
        raise error.at(str(plan), f"was published by {plan.published_by}, and so is fixed; edit a copy")
    if version is not None and str(version) != str(plan.version):
        raise StaleError.at(str(plan), f"has been changed by {plan.edited_by or 'somebody else'} since you read it")


def lock(plan: Plan, version: str | int | None) -> None:
    """Read the plan afresh, for a change in this transaction."""
    small = [field.name for field in Plan._meta.concrete_fields if field.name not in ("document", "result")]
    try:
        plan.refresh_from_db(fields=small, from_queryset=Plan.objects.select_for_update().filter(deleted=None))
    except Plan.DoesNotExist:
        raise StaleError.at(str(plan), "has just been deleted by somebody else") from None
    check_editable(plan, version)


@transaction.atomic
def record_step(plan: Plan, user: User | None, step: Step) -> None:
    """Make the step the plan's latest, unless somebody has changed the plan since it was read."""
    lock(plan, plan.version)
    if not plan.steps.exists():
        made = f"Made by {METHODS[plan.method][0].lower()}"
        _add_step(plan, plan.user, made, None, plan.result, plan.document)
    plan.steps.filter(number__gt=plan.step).delete()
    plan.step += 1
    plan.changes = plan.changes if step.changes is None else step.changes
    plan.shop_revision = step.shop_revision or plan.shop_revision
    _add_step(plan, user, step.summary, step.consequences, step.result, step.document)
    _save(plan, user, step.document, step.result)
    record_of(plan, "changed", step.summary, user)
    if oldest := plan.steps.filter(number=plan.step - MOST_STEPS, number__gt=0).only("pk", "number").first():
        plan.steps.filter(pk=oldest.pk).update(document=_document_at(plan, oldest.number))
        plan.steps.filter(number__lt=oldest.number).delete()


@transaction.atomic
def go_through_history(plan: Plan, user: User, direction: int, version: str | None) -> str:
    """Undo with -1, or redo with 1. Returns the summary of the step undone or redone."""
    lock(plan, version)
    steps = {step.number: step for step in plan.steps.filter(number__in=[plan.step, plan.step + direction])}
    if not (target := steps.get(plan.step + direction)):
        raise InputError.at(str(plan), f"has nothing to {'undo' if direction < 0 else 'redo'}")
    crossed = steps[max(steps)]
    document = None if crossed.document is None else _unpacked(_document_at(plan, target.number))
    plan.step, plan.changes, plan.shop_revision = target.number, target.changes, target.shop_revision
    _save(plan, user, document, _unpacked(target.result))
    record_of(plan, "changed", f"{'Undid' if direction < 0 else 'Redid'}: {crossed.summary}", user)
    return crossed.summary


def record_of(plan: Plan, verb: str, detail: str = "", by: User | None = None) -> None:
    """In the workspace's history."""
    record(plan.shop.workspace_id, verb, "plan", str(plan), plan.get_absolute_url(), detail=detail, by=by)


def steps_of(plan: Plan) -> list[PlanStep]:
    """Without what is large."""
    return list(plan.steps.defer("result", "document", "consequences").select_related("user").order_by("number"))


def latest_consequences(plan: Plan) -> Consequences | None:
    stored = plan.steps.filter(number=plan.step).values_list("consequences", flat=True).first()
    return Consequences.model_validate(stored) if stored else None


def _add_step(
    plan: Plan, user: User | None, summary: str, consequences: Consequences | None, result: Json, document: Json | None
) -> None:
    plan.steps.create(
        number=plan.step,
        user=user,
        summary=summary,
        consequences=consequences and consequences.as_json(),
        shop_revision=plan.shop_revision,
        changes=plan.changes,
        result=_packed(result),
        document=None if document is None else _packed(document),
    )


def _save(plan: Plan, user: User | None, document: Json | None, result: Json) -> None:
    plan.version, plan.edited_by = plan.version + 1, user
    fields = ["version", "edited_by", "step", "changes", "shop_revision", *plan.set_contents(document, result)]
    plan.save(update_fields=fields)


def _document_at(plan: Plan, number: int) -> bytes:
    holders = plan.steps.filter(number__lte=number).exclude(document=None).order_by("-number")
    return bytes(holders.values_list("document", flat=True)[0] or b"")


def _packed(value: Json) -> bytes:
    return zlib.compress(to_json(value), level=1)


def _unpacked(packed: bytes | memoryview) -> Json:
    value: Json = from_json(zlib.decompress(packed))
    return value
