"""The details of an order and of its operations."""

from dss.documents import Json


def details_text(order: Json) -> str:
    """All of them, to search in."""
    owners = [order, *order.get("operations", ())]
    return "\n".join(dict.fromkeys(text for owner in owners for text in owner.get("details", {}).values()))
