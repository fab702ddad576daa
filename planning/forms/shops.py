from django import forms

from dss.documents import MAX_NAME_LENGTH, Json
from dss.web.forms import MomentField
from planning.documents._plan import METHODS
from planning.documents._times import zone_names


class SettingsForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH)
    time_zone = forms.ChoiceField(
        choices=lambda: [(name, name.replace("_", " ")) for name in sorted(zone_names())],
        help_text="Shifts and dates follow this wall clock, clock changes included.",
    )
    start = MomentField(label="Plans start at", help_text="No work is planned before this.")


class PlanForm(forms.Form):
    method = forms.ChoiceField(choices=[(key, label) for key, (label, _) in METHODS.items()])
    compact = forms.BooleanField(required=False)
    objective = forms.CharField(required=False)
    time_limit = forms.FloatField(required=False)
    from_plan = forms.IntegerField(required=False)
    move_penalty = forms.FloatField(required=False, help_text="Empty to start afresh.")

    def run_options(self) -> Json:
        wanted = ["method", "compact"]
        if self.cleaned_data["method"] == "optimise":
            wanted += ["objective", "time_limit"]
            wanted += ["from_plan", "move_penalty"] if self.cleaned_data["move_penalty"] is not None else []
        return {key: self.cleaned_data[key] for key in wanted if self.cleaned_data[key]}
