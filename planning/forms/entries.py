"""Forms for a shop's entries. Each is one row of a workbook's table, and its fields are that table's columns."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar
from zoneinfo import ZoneInfo

from django import forms

from dss.documents import MAX_NAME_LENGTH, Json
from dss.tables import Column
from dss.web.forms import (
    ClockField,
    DayField,
    DetailsField,
    MinutesField,
    MomentField,
    NumberField,
    WholeNumberField,
    show_on_wall_clock,
)
from dss.week import WEEKDAYS
from planning.formats._layouts import EXPORTED

_PRIORITIES = [("", "1 · Normal"), (2, "2 · High"), (3, "3 · Urgent")]
_FIELDS: dict[str, Callable[..., forms.Field]] = {
    "text": partial(forms.CharField, max_length=MAX_NAME_LENGTH, widget=forms.TextInput({"autocomplete": "off"})),
    **dict.fromkeys(["whole", "percent"], WholeNumberField),
    **dict.fromkeys(["number", "rate", "money", "hourly"], NumberField),
    **dict.fromkeys(["minutes", "work"], MinutesField),
    **dict.fromkeys(["moment", "deadline"], MomentField),
    "wait": partial(MinutesField, elapsed=True),
    "day": DayField,
    "clock": ClockField,
    "yes": forms.BooleanField,
    "priority": partial(forms.TypedChoiceField, choices=_PRIORITIES, coerce=int, empty_value=None),
}
_NO_CHOICE = {"calendar": "Always open", "centre": "Choose…"}


class RowForm(forms.Form):
    """It has a field for each column of its `table`, but for the first, which names the entry."""

    table: ClassVar[str | None] = None
    labels: ClassVar[dict[str, str]] = {}  # where a column's title will not do
    attributes: ClassVar[dict[str, dict[str, str]]] = {}  # of inputs
    hidden: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *args: Any, shop: Json, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        declared, columns = self.fields, EXPORTED[self.table][1:] if self.table else ()
        own = {column.key: declared.get(column.key) or self._field(column, shop) for column in columns}
        self.fields = {key: field for key, field in declared.items() if key == "name"} | own | declared
        self.order_fields(self.field_order)
        show_on_wall_clock(self, ZoneInfo(shop.get("time_zone", "UTC")))

    def _field(self, column: Column, shop: Json) -> forms.Field:
        key, about = column.key, {"label": self.labels.get(column.key, column.title), "help_text": column.hint}
        if key in self.hidden:
            return (WholeNumberField if column.kind == "percent" else forms.CharField)(
                required=False, widget=forms.HiddenInput
            )
        make = _FIELDS[column.kind]
        if key in _NO_CHOICE:
            names = ((entry["name"], entry["name"]) for entry in shop.get(f"{key}s", []))
            make = partial(forms.ChoiceField, choices=[("", _NO_CHOICE[key]), *names])
        field = make(required=column.required, **about)
        field.widget.attrs |= self.attributes.get(key, {})
        return field


class NameForm(RowForm):
    name = _FIELDS["text"]()


class ShiftForm(RowForm):
    table = "calendars"
    attributes = {"from": {"placeholder": "08:00"}, "to": {"placeholder": "16:00"}}

    days = forms.MultipleChoiceField(
        choices=[(day, day.title()) for day in WEEKDAYS], widget=forms.CheckboxSelectMultiple
    )

    def clean_days(self) -> str:
        return ", ".join(self.cleaned_data["days"])


class HolidayForm(RowForm):
    table = "holidays"


class CentreForm(NameForm):
    table = "centres"
    attributes = {"sector": {"list": "sectors"}, "machines": {"placeholder": "1"}}


class OvertimeForm(RowForm):
    table = "overtime"


class DowntimeForm(RowForm):
    table, labels, attributes = "downtime", {"machine": "Machine"}, {"machine": {"placeholder": "all"}}


class ChangeoverForm(RowForm):
    table, labels = "changeovers", {"from": "From family", "to": "To family"}
    attributes = {"from": {"list": "families"}, "to": {"list": "families"}}


class OrderForm(NameForm):
    table, labels = "orders", {"hold_until": "Hold expected to end"}
    attributes = {"customer": {"list": "customers"}, "product": {"list": "products"}}
    field_order = ["name", "customer", "product", "quantity", "due", "release"]

    details = DetailsField(
        help_text="One on each line, such as Paper: 130 silk. They show on the plan and the dispatch lists."
    )


class ProgressForm(RowForm):
    """Its hidden fields are set from the dispatch lists, and only carried along here."""

    table, labels, attributes = "progress", {"machine": "Machine"}, {"machine": {"placeholder": "1"}}
    hidden = ("percent", "reported", "paused", "resumed")


class _StepForm(RowForm):
    attributes = {"operation": {"placeholder": "or at…"}, "family": {"list": "families"}}

    after = forms.CharField(required=False, widget=forms.TextInput({"placeholder": "the one above"}))


class OperationForm(_StepForm):
    table = "operations"

    details = DetailsField()


class ProductOperationForm(_StepForm):
    table, labels = "products", {"per_hour": "Units an hour"}
