from django import forms

from dss.web.forms import WholeNumberField
from dss.week import MINUTES_A_DAY


class IntervalForm(forms.Form):
    """What files of demand may leave open."""

    interval = WholeNumberField(
        label="Minutes in an interval",
        required=False,
        widget=forms.TextInput({"placeholder": "Work it out; a log gets 30"}),
    )

    def clean_interval(self) -> int | None:
        minutes: int | None = self.cleaned_data["interval"]
        if minutes is not None and not 1 <= minutes <= MINUTES_A_DAY:
            raise forms.ValidationError(f"must be from 1 to {MINUTES_A_DAY:,} minutes")
        return minutes
