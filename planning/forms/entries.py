"""Forms for a shop's entries. Each is one row of a workbook's table, and its fields are that table's columns."""

from typing import Any
from zoneinfo import ZoneInfo

from django import forms

from dss.documents import MAX_NAME_LENGTH, Json
from dss.web.forms import (
    ClockField,
    DayField,
    MinutesField,
    MomentField,
    NumberField,
    WholeNumberField,
    show_on_wall_clock,
)
from dss.week import WEEKDAYS


def _text(label: str | None = None, *, required: bool = False, help_text: str = "", **attrs: str) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "off", **attrs})
    return forms.CharField(
        label=label, max_length=MAX_NAME_LENGTH, required=required, help_text=help_text, widget=widget
    )


class RowForm(forms.Form):
    """A form whose `calendar` or `centre` is chosen among the shop's."""

    def __init__(self, *args: Any, shop: Json, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = self.from_and_to() | self.fields
        self.order_fields(self.field_order)
        show_on_wall_clock(self, ZoneInfo(shop.get("time_zone", "UTC")))
        for key, blank in (("calendar", "Always open"), ("centre", "Choose…")):
            if isinstance(field := self.fields.get(key), forms.ChoiceField):
                field.choices = [("", blank), *((entry["name"], entry["name"]) for entry in shop.get(f"{key}s", []))]

    def from_and_to(self) -> dict[str, forms.Field]:
        """Fields that cannot be class attributes, since `from` is a keyword."""
        return {}


class NameForm(RowForm):
    name = _text(required=True)


class ShiftForm(RowForm):
    days = forms.MultipleChoiceField(
        choices=[(day, day.title()) for day in WEEKDAYS], widget=forms.CheckboxSelectMultiple
    )

    field_order = ["days"]

    def from_and_to(self) -> dict[str, forms.Field]:
        examples = {"from": "08:00", "to": "16:00"}
        return {key: ClockField(widget=forms.TextInput({"placeholder": clock})) for key, clock in examples.items()}

    def clean_days(self) -> str:
        return ", ".join(self.cleaned_data["days"])


class HolidayForm(RowForm):
    date = DayField()


class CentreForm(NameForm):
    sector = _text(help_text="Groups centres on the Gantt chart.", list="sectors")
    calendar = forms.ChoiceField(required=False)
    machines = WholeNumberField(
        required=False, help_text="Identical machines side by side.", widget=forms.TextInput({"placeholder": "1"})
    )


class OvertimeForm(RowForm):
    def from_and_to(self) -> dict[str, forms.Field]:
        return {"from": MomentField(), "to": MomentField()}


class DowntimeForm(OvertimeForm):
    machine = WholeNumberField(required=False, widget=forms.TextInput({"placeholder": "all"}))


class ChangeoverForm(RowForm):
    minutes = MinutesField()

    def from_and_to(self) -> dict[str, forms.Field]:
        return {key: _text(f"{key.title()} family", required=True, list="families") for key in ("from", "to")}


class OrderForm(NameForm):
    customer = _text(list="customers")
    product = _text(help_text="One with a template gives the order its route.", list="products")
    quantity = WholeNumberField(required=False)
    due = MomentField(required=False, help_text="Without a time, the end of that day.")
    release = MomentField(required=False, help_text="Work does not start before this.")
    priority = forms.TypedChoiceField(
        choices=[("", "1 · Normal"), (2, "2 · High"), (3, "3 · Urgent")], coerce=int, empty_value=None, required=False
    )
    weight = NumberField(required=False, help_text="The price of an hour late. If empty, the priority.")
    hold = _text("On hold for", help_text="Such as paper. Empty it when the wait is over.")
    hold_until = MomentField(label="Hold expected to end", required=False, help_text="If empty, in a day.")


class ProgressForm(RowForm):
    """Its hidden fields are set from the dispatch lists, and only carried along here."""

    operation = _text(required=True)
    centre = forms.ChoiceField()
    machine = WholeNumberField(required=False, widget=forms.TextInput({"placeholder": "1"}))
    started = MomentField()
    ended = MomentField(required=False)
    note = _text()
    percent = WholeNumberField(required=False, widget=forms.HiddenInput)
    reported = forms.CharField(required=False, widget=forms.HiddenInput)
    paused = forms.CharField(required=False, widget=forms.HiddenInput)
    resumed = forms.CharField(required=False, widget=forms.HiddenInput)


class _StepForm(RowForm):
    operation = _text(placeholder="or at…")
    centre = forms.ChoiceField()
    family = _text(list="families")
    wait_after = MinutesField(label="Wait after (min)", elapsed=True, required=False)
    after = forms.CharField(required=False, widget=forms.TextInput({"placeholder": "the one above"}))


class OperationForm(_StepForm):
    minutes = MinutesField()

    field_order = ["operation", "centre", "minutes"]


class ProductOperationForm(_StepForm):
    setup = MinutesField(label="Set-up (min)", required=False)
    per_hour = NumberField(label="Units an hour", required=False)

    field_order = ["operation", "centre", "setup", "per_hour"]
