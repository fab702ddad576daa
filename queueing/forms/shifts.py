"""The table of shift patterns on the roster's page."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import InputError, StaleError, sentence
from dss.tables import read_spans, spans_text
from dss.versions import version_of
from dss.web.forms import ClockField, MinutesField, NumberField, WholeNumberField
from dss.week import days_text, read_days
from queueing.documents._limits import MAX_SHIFT_PATTERNS


def _field(kind: Callable[..., forms.Field], label: str, placeholder: str = "", **options: Any) -> forms.Field:
    return kind(label=label, widget=forms.TextInput({"placeholder": placeholder}), **{"required": False} | options)


class PatternForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {  # not declared, since "from" is no name for an attribute
            "name": _field(forms.CharField, "Name", required=True, max_length=MAX_NAME_LENGTH),
            "days": _field(forms.CharField, "Days", "Every day"),
            "from": _field(ClockField, "From", required=True),
            "to": _field(ClockField, "To", required=True),
            "breaks": _field(forms.CharField, "Breaks", "none"),
            "latest_start": _field(ClockField, "Or as late as"),
            "start_every": _field(MinutesField, "Every (min)", "60"),
            "cost": _field(NumberField, "Cost a shift"),
            "hourly_cost": _field(NumberField, "Or an hour"),
            "min_people": _field(WholeNumberField, "Fewest", "0"),
            "max_people": _field(WholeNumberField, "Most", "any"),
        }

    def clean_days(self) -> Any:
        return self._read("days", read_days)

    def clean_breaks(self) -> Any:
        return self._read("breaks", read_spans)

    def _read(self, key: str, read: Callable[[str], Any]) -> Any:
        try:
            return read(self.cleaned_data[key]) if self.cleaned_data[key] else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ShiftTable:
    def __init__(self, data: QueryDict | None, stored: Sequence[Json], usual: Sequence[Json]) -> None:
        self.first_read = version_of(stored) if data is None else data.get("shifts_read")
        initial = [_as_typed(pattern) for pattern in stored or usual] if data is None else None
        factory = forms.formset_factory(PatternForm, extra=0, max_num=MAX_SHIFT_PATTERNS, validate_max=True)
        self.formset = factory(data, initial=initial, prefix="shifts")

    def laid_over(self, document: Json) -> Json:
        """Raises StaleError, the first time, if somebody else has changed the shifts since they were read."""
        if (now := version_of(document.get("shifts", []))) != self.first_read:
            self.first_read = now
            raise StaleError.at(
                "", "somebody else has changed the shifts meanwhile; send yours again to replace theirs"
            )
        rows = [
            {key: value for key, value in form.cleaned_data.items() if value is not None} for form in self._filled()
        ]
        return document | {"shifts": rows}

    def note_saved(self, document: Json) -> None:
        self.first_read = version_of(document["shifts"])

    def show(self, error: InputError) -> InputError:
        """Put its faults at their cells, and return the others."""
        filled, others = self._filled(), []
        for problem in error.problems:
            match problem.path:
                case ("shifts", int(index), str(key), *_):
                    filled[index].add_error(key, sentence(problem.message))
                case _:
                    others.append(problem)
        return InputError(others)

    def _filled(self) -> list[forms.BaseForm]:
        return [form for form in self.formset if form.cleaned_data]


def _as_typed(pattern: Json) -> Json:
    days = {"days": days_text(pattern["days"])} if "days" in pattern else {}
    return pattern | days | {"breaks": spans_text(pattern.get("breaks", []))}
