"""What becomes of an order's route when the order is changed."""

from collections.abc import Mapping

from dss.documents import Json
from planning.documents._shop import Product


def needs_new_route(
    before: Json, after: Json, products_before: Mapping[str, Product], products: Mapping[str, Product]
) -> bool:
    """True if product or quantity changed while the route is still just what the template gave.

    A route that somebody has adjusted is theirs, and is never replaced unasked.
    """
    if not changes_what_is_made(before, after) or after.get("product") not in products or not after.get("quantity"):
        return False
    if before.get("product") not in products_before or not before.get("quantity"):
        return False
    given = [step.as_json() for step in products_before[before["product"]].route_for(before["quantity"])]
    return _essence(after.get("operations", [])) == _essence(given)


def changes_what_is_made(before: Json, after: Json) -> bool:
    return any(before.get(key) != after.get(key) for key in ("product", "quantity"))


def _essence(route: list[Json]) -> list[Json]:
    """A form gives 0 or nothing for what a template leaves unset."""
    return [{key: value for key, value in step.items() if value not in (0, "")} for step in route]
