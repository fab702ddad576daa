from django import forms

from dss.documents import MAX_NAME_LENGTH, Json
from dss.web.forms import MomentField, NumberField
from planning.documents._plan import METHODS
from planning.documents._times import zone_names
from planning.models import Shop
from planning.services.starting import plan_of, present_of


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


class StartForm(forms.Form):
    """What every plan that is made in the browser starts from."""

    method = forms.CharField(required=False)
    from_plan = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    move_penalty = NumberField(required=False, help_text="Empty to start afresh.")
    from_now = forms.BooleanField(required=False)
    keep = forms.BooleanField(required=False, help_text="The earlier plan's changes and decisions.")

    def start_options(self, shop: Shop) -> Json:
        self.is_valid()
        given = self.cleaned_data
        source = plan_of(shop, given.get("from_plan"))
        if given.get("method") == "optimise":
            source = source if given.get("move_penalty") is not None else None
        elif not (given["keep"] and source and source.has_own_decisions):
            source = None
        is_from_now = given["from_now"] and shop.start_has_passed
        return ({"from_plan": source.pk} if source else {}) | (
            {"start": present_of(shop, source)} if is_from_now else {}
        )


class PlanForm(StartForm):
    method = forms.ChoiceField(choices=[(key, label) for key, (label, _) in METHODS.items()])  # type: ignore[assignment]
    compact = forms.BooleanField(required=False)
    objective = forms.CharField(required=False)
    time_limit = NumberField(required=False)

    def run_options(self, shop: Shop) -> Json:
        given, wanted = self.cleaned_data, ["method", "compact"]
        if given["method"] == "optimise":
            wanted += ["objective", "time_limit", "move_penalty"]
        return {key: given[key] for key in wanted if given[key]} | self.start_options(shop)
