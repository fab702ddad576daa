"""Several plans side by side."""

from collections.abc import Sequence

from pydantic import Field

from dss.documents import Document, Json
from planning.documents import Measures


class ComparedPlan(Document):
    """One of the plans."""

    id: int
    name: str
    measures: Measures


class OrderOutcome(Document):
    """An order in one plan. Empty if that plan does not hold it."""

    end: str | None = None
    lateness: float | None = None


class ComparedOrder(Document):
    """An order in all the plans."""

    name: str
    due: str | None = None
    outcomes: list[OrderOutcome] = Field(description="In the order of the plans.")


class Comparison(Document):
    """Plans side by side. Orders are matched by name."""

    plans: list[ComparedPlan]
    orders: list[ComparedOrder]


def side_by_side(plans: Sequence[tuple[int, str, Json]]) -> Comparison:
    """Each plan is its id, its name and its result."""
    by_name = [{order["name"]: order for order in result["orders"]} for _, _, result in plans]
    due_dates = {name: order.get("due") for orders in by_name for name, order in orders.items()}

    def outcome(order: Json) -> Json:
        return {key: order.get(key) for key in OrderOutcome.model_fields}

    return Comparison.model_validate(
        {
            "plans": [{"id": number, "name": name, "measures": result["measures"]} for number, name, result in plans],
            "orders": [
                {"name": name, "due": due, "outcomes": [outcome(orders.get(name, {})) for orders in by_name]}
                for name, due in due_dates.items()
            ],
        }
    )
