"""Learning a product operation's times from what really happened."""

from pydantic import Field

from dss.documents import Document, Name
from planning.documents._shop import Rate


class TemplateStep(Document):
    """An operation of a product, at one centre."""

    product: Name
    operation: Name
    centre: Name


class RunTimeQuestion(TemplateStep):
    robust: bool = Field(default=True, description="Let outliers, such as a finish reported late, count less.")
    leave_out: list[Name] = Field(default_factory=list, description="Orders.")


class RunTimeUpdate(TemplateStep):
    rate: Rate
    open_orders: bool = Field(
        default=False, description="Also re-time the orders that have not begun it, and have the template's minutes."
    )
