from django import forms

from dss.documents import parse
from dss.errors import InputError
from dss.tables import ENCODINGS, ReadOptions
from dss.web.forms import WholeNumberField
from dss.week import MINUTES_A_DAY
from queueing.formats._importing import DemandOptions

_COLUMNS = ("start", "calls", "handle_time")


def _choice(label: str, choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices={"": "Work it out", **choices}, required=False)


def _heading(label: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.TextInput({"placeholder": "Work it out"}))


class ImportForm(forms.Form):
    """What files of demand may leave open."""

    interval = WholeNumberField(
        label="Minutes in an interval",
        required=False,
        widget=forms.TextInput({"placeholder": "Work it out; a log gets 30"}),
    )
    dates = _choice("Dates", {"day-first": "03/04 is 3 April", "month-first": "03/04 is 4 March"})
    decimal = _choice("Decimal mark", {"point": "Point: 1.5", "comma": "Comma: 1,5"})
    start_column = _heading("Heading of the times")
    calls_column = _heading("Heading of the counts")
    handle_time_column = _heading("Heading of the service times")
    encoding = _choice("Encoding of a CSV", ENCODINGS)

    def clean_interval(self) -> int | None:
        minutes: int | None = self.cleaned_data["interval"]
        if minutes is not None and not 1 <= minutes <= MINUTES_A_DAY:
            raise forms.ValidationError(f"must be from 1 to {MINUTES_A_DAY:,} minutes")
        return minutes

    def options(self) -> DemandOptions:
        """Raises InputError."""
        for key, errors in self.errors.items():
            raise InputError.at(key, str(errors[0]))
        given = {key: value for key, value in self.cleaned_data.items() if value}
        reading = parse(ReadOptions, {key: given[key] for key in ReadOptions.model_fields if key in given})
        columns = {key: given[f"{key}_column"] for key in _COLUMNS if f"{key}_column" in given}
        return DemandOptions(reading, given.get("interval"), columns)
