"""Copying, naming and publishing plans."""

from django.db import transaction
from django.utils import timezone

from dss.accounts.models import User
from dss.documents import MAX_NAME_LENGTH, Document, Text
from dss.errors import InputError, Problem
from planning import documents
from planning.documents._times import moment_text
from planning.models import Plan
from planning.services import history
from planning.services.changes import later_start, with_changes
from planning.services.shops import load_document, locked, replace_document


class PlanName(Document):
    """A plan without a name goes by its number."""

    name: Text = ""


def copy_plan(plan: Plan, user: User, name: str = "") -> Plan:
    """The copy has the plan's changes and decisions, and a history of its own."""
    plan.reload()
    copy = Plan(shop=plan.shop, shop_revision=plan.shop_revision, user=user, options=plan.options)
    copy.name = name or f"Copy of {str(plan).removeprefix('Copy of ')}"[:MAX_NAME_LENGTH]
    copy.changes = plan.own_changes
    copy.set_contents(plan.document, plan.result)
    copy.save()
    history.record_of(copy, "added", f"A copy of {plan}", user)
    return copy


@transaction.atomic
def rename_plan(plan: Plan, user: User, name: str, version: str | None = None) -> Plan:
    history.lock(plan, version)
    was = str(plan)
    plan.name, plan.edited_by, plan.version = name.strip(), user, plan.version + 1
    plan.save(update_fields=["name", "edited_by", "version"])
    history.record_of(plan, "renamed", f"It was {was}", user)
    return plan


def publish_plan(plan: Plan, user: User, version: str | None = None) -> Plan:
    """Its changes are made in the shop, and the shop's start moves up to its own."""
    shop = plan.shop
    with locked(shop):
        history.lock(plan, version)
        plan.shop = shop  # reading the plan afresh forgot it, and a second copy would miss the changes below
        was_current = plan.shop_revision == shop.revision
        changes = plan.renames.applied_to(plan.own_changes)
        document, _, misfits = with_changes(load_document(shop), changes)
        if misfits:
            raise InputError(Problem(f"{misfit} Replan before you publish.") for misfit in misfits)
        document["start"] = moment_text(later_start(shop, plan.document["start"]))
        if changes or document["start"] != shop.start:
            replace_document(shop, documents.Shop.model_validate(document))
            shop.published_changes += [change["id"] for change in changes]
            shop.save(update_fields=["published_changes"])
        plan.shop_revision = shop.revision if was_current else plan.shop_revision
        plan.published, plan.published_by, plan.version = timezone.now(), user.username, plan.version + 1
        plan.save(update_fields=["shop_revision", "published", "published_by", "version"])
        history.record_of(plan, "published", f"For {shop}", user)
    return plan
