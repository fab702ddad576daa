"""What becomes of an order's route when the order is changed."""

import re
from collections.abc import Container, Mapping, Sequence

from dss.documents import Json, parse
from planning.documents._fields import linked, links_of
from planning.documents._shop import Product

Templates = Mapping[str, Sequence[Product]]  # by name, the forms that each product has had


def templates_of(shop: Json, earlier: Templates) -> Templates:
    return {own["name"]: [parse(Product, own), *earlier.get(own["name"], ())] for own in shop.get("products", [])}


def needs_new_route(before: Json, after: Json, templates: Templates, products: Container[object]) -> bool:
    """True if product or quantity changed while the route is still just what one of the templates gave.

    A route that somebody has adjusted is theirs, and is never replaced unasked.
    """
    if not changes_what_is_made(before, after) or after.get("product") not in products or not after.get("quantity"):
        return False
    forms = templates.get(before.get("product", ""), ()) if before.get("quantity") else ()
    given = ([step.as_json() for step in product.route_for(before["quantity"])] for product in forms)
    return _essence(after.get("operations", [])) in map(_essence, given)


def changes_what_is_made(before: Json, after: Json) -> bool:
    return any(before.get(key) != after.get(key) for key in ("product", "quantity"))


def with_begun_steps(route: list[Json], before: Json, progress: Sequence[Json]) -> list[Json]:
    """An order's new route, with the operations put back that it leaves out though they have actual times."""
    old, begun = before.get("operations", []), {own["operation"] for own in progress}
    if not begun:
        return route
    route = _numbered_as_before(route, old, {own["operation"] for own in progress if own.get("ended")})
    times = {step["name"]: step["minutes"] for step in old}
    for step, own in ((step, own) for step in route for own in progress if own["operation"] == step["name"]):
        if not own.get("ended") and own["centre"] in times.get(step["name"], ()):  # it stays where it was begun
            step["minutes"].setdefault(own["centre"], times[step["name"]][own["centre"]])
    steps, links, old_links = list(route), links_of(route), links_of(old)
    lost = [at for at, step in enumerate(old) if step["name"] in begun and step["name"] not in links]
    if not lost or any(own not in links and own not in begun for step in route for own in step.get("after") or ()):
        return route  # in which any unknown name is then blamed
    for at in lost:
        names = [step["name"] for step in steps]
        earlier = next((step["name"] for step in reversed(old[:at]) if step["name"] in names), None)
        steps.insert(names.index(earlier) + 1 if earlier else 0, old[at])
    back = {old[at]["name"] for at in lost}
    for name, follows in links.items():
        if regained := back.intersection(old_links.get(name, ())):
            links[name] = [*regained, *(own for own in follows if own in old_links[name] or own not in old_links)]
    return linked(steps, old_links | links)


def _numbered_as_before(route: list[Json], old: list[Json], finished: set[str]) -> list[Json]:
    """Without a finished "Mill", what was "Mill (2)" would take its name, and so pass for finished."""
    names: dict[str, str] = {}
    for stem in finished:
        were, are = (
            [step["name"] for step in own if re.sub(r" \(\d+\)$", "", step["name"]) == stem] for own in (old, route)
        )
        if 0 < len(are) < len(were) and finished.issuperset(were[: -len(are)]):
            names |= dict(zip(are, were[-len(are) :], strict=True))
    for step in route if names else ():
        step["name"] = names.get(step["name"], step["name"])
        step |= {"after": [names.get(own, own) for own in step["after"]]} if step.get("after") else {}
    return route


def _essence(route: list[Json]) -> list[Json]:
    """A form gives 0 or nothing for what a template leaves unset."""
    return [{key: value for key, value in step.items() if value not in (0, "")} for step in route]
