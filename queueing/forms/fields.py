"""Fields for what people type about a queue."""

import re
from typing import Any

from django import forms

from dss.tables import decimal_mark_of, read_seconds
from dss.web.forms import NumberField
from queueing.formats._opening_hours import read_opening_hours


class MinutesField(NumberField):
    def read(self, text: str) -> float:
        return read_seconds(text, unit=1) / 60


class PercentField(NumberField):
    def read(self, text: str) -> float:
        return super().read(text.removesuffix("%"))


class HoursField(forms.CharField):
    def validate(self, value: Any) -> None:
        try:
            read_opening_hours(value)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class TimesField(forms.CharField):
    widget = forms.Textarea({"rows": 3, "spellcheck": "false"})

    def clean(self, value: Any) -> list[float]:
        cells = []
        for piece in re.split(r"[\n;\t]|,\s+|(?<=\d)\s+(?=\d)", (value or "").strip()):
            cells += [cell.strip() for cell in piece.split(",")] if piece.count(",") > 1 else [piece.strip()]
        mark = decimal_mark_of(cells)
        try:
            return [read_seconds(cell, mark) for cell in cells if cell]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
