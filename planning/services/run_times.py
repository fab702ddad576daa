"""Estimates of a shop's run times, and taking one into its template."""

from dss.documents import Json
from dss.versions import check_version, version_of
from planning import documents
from planning.documents._run_times import RunTimeQuestion, RunTimeUpdate, TemplateStep
from planning.engine._run_times import estimate_run_time, rate_of, run_time_overview
from planning.models import Shop
from planning.services.shops import load_document, locked, replace_document


def overview(shop: Shop) -> list[Json]:
    return run_time_overview(_opened(shop)) if shop.orders.exclude(progress=None).exists() else []


def estimate(shop: Shop, question: RunTimeQuestion) -> tuple[Json, str]:
    """And the version of the old rate."""
    document = _opened(shop)
    found = estimate_run_time(document, question)
    return found | {"open_orders": len(_following(document, question))}, version_of(found["old"])


def update_template(shop: Shop, update: RunTimeUpdate, version: str | None) -> int:
    """Returns how many orders were re-timed. Raises InputError."""
    with locked(shop):
        document = _opened(shop)
        old = rate_of(document, update)
        check_version("the template's rate", version_of(old.as_json()), version)
        following = _following(document, update) if update.open_orders else []
        for step, quantity in following:
            step.minutes[update.centre] = update.rate.minutes_for(quantity)
        old.setup, old.per_hour = update.rate.setup, update.rate.per_hour
        replace_document(shop, documents.parse_shop(document.as_json()))
    return len(following)


def _opened(shop: Shop) -> documents.Shop:
    return documents.Shop.model_validate(load_document(shop))


def _following(shop: documents.Shop, template: TemplateStep) -> list[tuple[documents.Operation, int]]:
    """The operations not yet begun whose minutes are the template's, and so were not set by hand."""
    rate = rate_of(shop, template)
    return [
        (step, order.quantity)
        for order in shop.orders
        if order.product == template.product and order.quantity
        if all(own.operation != template.operation for own in order.progress)
        for step in order.operations
        if step.name == template.operation and step.minutes.get(template.centre) == rate.minutes_for(order.quantity)
    ]
