"""Form fields that take values as people type them, and give them as documents hold them."""

import json
import math
import re
from datetime import date, datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.http import HttpRequest, QueryDict

from dss.documents import MAX_NAME_LENGTH
from dss.errors import InputError, quoted
from dss.tables import cell_text, number_text, read_clock, read_duration, read_number


def submitted(request: HttpRequest) -> QueryDict | None:
    """The data to bind a form to: None unless it was posted."""
    return request.POST if request.method == "POST" else None


def cleaned(form: forms.Form) -> dict[str, Any]:
    """For a program. Raises InputError."""
    for key, errors in form.errors.items():
        raise InputError.at(key, str(errors[0]))
    return form.cleaned_data


class PastedForm(forms.Form):
    """For a document that is made from pasted tables or from files."""

    name = forms.CharField(max_length=MAX_NAME_LENGTH, required=False)
    version = forms.CharField(widget=forms.HiddenInput, required=False)


def table_field(label: str, example: str, rows: int, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea({"rows": rows, "placeholder": example, "spellcheck": "false", "wrap": "off"})
    return forms.CharField(label=label, required=False, strip=False, widget=widget, help_text=help_text)


class _TypedField(forms.Field):
    input_mode = "text"

    def read(self, text: str) -> Any:
        raise NotImplementedError

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        try:
            return self.read(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": self.input_mode, "autocomplete": "off"}


class NumberField(_TypedField):
    """Takes a decimal point or comma."""

    input_mode = "decimal"

    def read(self, text: str) -> float:
        return read_number(text)

    def prepare_value(self, value: Any) -> Any:
        return number_text(value) if isinstance(value, float) else value


class WholeNumberField(_TypedField):
    """Takes thousands separators."""

    input_mode = "numeric"

    def read(self, text: str) -> int:
        number = read_number(text, whole=True)
        if number % 1:
            raise ValueError("must be a whole number")
        return int(number)


class MinutesField(_TypedField):
    """Takes 90, 1:30 or 1,5 h; and days too if the time is `elapsed` time."""

    def __init__(self, *, elapsed: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.elapsed = elapsed

    def read(self, text: str) -> int:
        return math.ceil(read_duration(text, unit=None, elapsed=self.elapsed))


class ClockField(_TypedField):
    def read(self, text: str) -> str:
        return read_clock(text)


class DetailsField(forms.Field):
    """Texts by heading, as lines of "heading: text". A heading that holds a colon stands in quotes."""

    widget = forms.Textarea({"rows": 1, "class": "details", "spellcheck": "false"})

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        headings = {own: json.dumps(own, ensure_ascii=False) if ":" in own or own[0] == '"' else own for own in value}
        return "\n".join(f"{headings[own]}: {text}" for own, text in sorted(value.items()))

    def to_python(self, value: Any) -> dict[str, str] | None:
        details = {}
        for line in filter(None, map(cell_text, re.split(r"[\r\n]", value or ""))):
            if not (match := re.fullmatch(r'("(?:[^"\\]|\\["\\])+"|[^:]+?) *: *(.*)', line)):
                raise forms.ValidationError(f"{quoted(line)} needs a heading and a colon before it, as in Paper: silk")
            heading = json.loads(match[1]) if re.fullmatch(r'"(?:[^"\\]|\\["\\])+"', match[1]) else match[1]
            if heading in details:
                raise forms.ValidationError(f"{quoted(heading)} is given twice")
            details[heading] = match[2]
        return details or None


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def clean(self, value: Any) -> Any:
        day = super().clean(value)
        return day and day.isoformat()


class _MomentWidget(forms.MultiWidget):
    def __init__(self) -> None:
        day = forms.DateInput({"type": "date", "aria-label": "Date"}, format="%Y-%m-%d")
        super().__init__([day, forms.TimeInput({"type": "time", "aria-label": "Time"}, format="%H:%M")])

    def decompress(self, value: Any) -> list[date | time | None]:
        moment = datetime.fromisoformat(value) if value else None
        return [moment.date(), moment.time()] if moment else [None, None]


class MomentField(forms.MultiValueField):
    """A date, and a time that may be left out, as ISO 8601 on the wall clock."""

    widget = _MomentWidget

    def __init__(self, **options: Any) -> None:
        parts = [forms.DateField(required=options.get("required", True)), forms.TimeField(required=False)]
        super().__init__(parts, require_all_fields=False, error_messages={"incomplete": "Enter a date."}, **options)

    def compress(self, data_list: Any) -> str | None:
        day, clock = data_list or (None, None)
        if clock is not None and day is None:
            raise forms.ValidationError("Enter a date to go with the time.")
        if day is None:
            return None
        return str(day) if clock is None else datetime.combine(day, clock).isoformat(timespec="minutes")


def show_on_wall_clock(form: forms.BaseForm, zone: ZoneInfo) -> None:
    """Date inputs hold no offset, so initial moments that have one are shown as the zone's local time."""
    for key, field in form.fields.items():
        if isinstance(field, MomentField) and form.initial.get(key):
            moment = datetime.fromisoformat(form.initial[key])
            if moment.tzinfo:
                form.initial = {**form.initial, key: moment.astimezone(zone).replace(tzinfo=None).isoformat()}
