from django import forms

from dss.documents import MAX_NAME_LENGTH, Json
from dss.web.forms import MomentField, NumberField
from planning.documents._plan import METHODS
from planning.documents._times import zone_names
from planning.models import Shop


class SettingsForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH)
    time_zone = forms.ChoiceField(
        choices=lambda: [(name, name.replace("_", " ")) for name in sorted(zone_names())],
        help_text="Shifts and dates follow this wall clock, clock changes included.",
    )
    start = MomentField(label="Plans start at", help_text="No work is planned before this.")


class NewShopForm(forms.Form):
    """For files that do not say."""

    name = forms.CharField(label="Name of the shop", max_length=MAX_NAME_LENGTH, required=False)
    time_zone = SettingsForm.base_fields["time_zone"]
    start = MomentField(label="Plans start at", required=False, help_text="If empty, now.")


class PlanForm(forms.Form):
    method = forms.ChoiceField(choices=[(key, label) for key, (label, _) in METHODS.items()])
    compact = forms.BooleanField(required=False)
    objective = forms.CharField(required=False)
    time_limit = NumberField(required=False)
    from_plan = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    move_penalty = NumberField(required=False, help_text="Empty to start afresh.")
    from_now = forms.BooleanField(required=False)
    keep = forms.BooleanField(required=False, help_text="The earlier plan's changes and decisions.")

    def run_options(self, shop: Shop) -> Json:
        given, wanted = self.cleaned_data, ["method", "compact"]
        if given["method"] == "optimise":
            wanted += ["objective", "time_limit"]
            wanted += ["from_plan", "move_penalty"] if given["move_penalty"] is not None else []
        elif given["keep"] and (earlier := shop.plans.kept().without_data().filter(pk=given["from_plan"]).first()):
            wanted += ["from_plan"] if earlier.has_own_decisions else []
        return {key: given[key] for key in wanted if given[key]} | ({"start": shop.now} if given["from_now"] else {})
