"""The settings of a run."""

from django import forms
from django.http import QueryDict

from dss.documents import Json, parse
from dss.errors import InputError, sentence
from dss.web.forms import NumberField
from tours.documents import TourOptions
from tours.documents._tour import FORMULATIONS
from tours.engine._run import formulations_for

_OBJECTIVES = {
    "length": "The length",
    "waiting": "The stops’ total waiting",
    "waiting-and-return": "Their waiting, and the return",
}
_FREE, _BACK = "*", ""  # among the stops, which are chosen by their numbers


def _seconds(label: str, usual: int) -> forms.Field:
    return NumberField(label=label, required=False, widget=forms.TextInput({"placeholder": usual}))


class RouteForm(forms.Form):
    objective = forms.ChoiceField(label="Make least", choices=_OBJECTIVES)
    depot = forms.ChoiceField(label="Start at")
    end = forms.ChoiceField(label="End", required=False)
    time_limit = _seconds("Seconds at most", 10)

    def __init__(self, data: QueryDict | None, stops: list[str], last: Json) -> None:
        super().__init__(data, initial=_as_chosen(last, stops))
        self.stops, numbered = stops, {str(at): name for at, name in enumerate(stops)}
        self.fields["depot"] = forms.ChoiceField(label="Start at", choices=numbered | {_FREE: "Whichever is best"})
        ends = {_BACK: "Back at the start", _FREE: "Wherever is best"} | {
            at: f"At {name}" for at, name in numbered.items()
        }
        self.fields["end"] = forms.ChoiceField(label="End", choices=ends, required=False)

    def options(self) -> TourOptions:
        """Raises InputError."""
        given = {key: value for key, value in self.cleaned_data.items() if value not in (None, "")}
        depot, end, objective = given.pop("depot"), given.pop("end", _BACK), given.pop("objective")
        given |= {"objective": objective.partition("-")[0], "count_return": objective.endswith("return")}
        if depot == _FREE and end == _BACK:
            raise InputError.at("depot", "a round trip needs a start; choose one, or let it end elsewhere")
        given |= {"free_start": True} if depot == _FREE else {"depot": self.stops[int(depot)]}
        given |= {} if end == _BACK else {"open": True} if end == _FREE else {"end": self.stops[int(end)]}
        return parse(TourOptions, given)

    def show(self, error: InputError) -> None:
        for problem in error.problems:
            key = "objective" if problem.place == "count_return" else problem.place
            message = f"the return {problem.message}" if problem.place == "count_return" else problem.message
            self.add_error(key if key in self.fields else None, sentence(message))


class ComparisonForm(RouteForm):
    formulations = forms.MultipleChoiceField(
        choices=[(name, name) for name in FORMULATIONS],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick at least one."},
    )
    integer = forms.TypedChoiceField(
        label="Solve", choices={"False": "As relaxations", "True": "In integers"}, coerce=lambda text: text == "True"
    )
    model_time_limit = _seconds("Seconds for each", 60)

    def options(self) -> TourOptions:
        """Those that cannot model the objective are passed over, unless no other is ticked."""
        options = super().options()
        able = [name for name in options.formulations if name in formulations_for(options.objective)]
        return options.model_copy(update={"formulations": able or options.formulations})


def _as_chosen(options: Json, stops: list[str]) -> Json:
    numbers = {name: str(at) for at, name in enumerate(stops)}
    objective = options.get("objective", "length")
    is_open = options.get("open") or options.get("free_start")
    return (
        {"formulations": FORMULATIONS}
        | options
        | {
            "objective": "waiting-and-return" if objective == "waiting" and options.get("count_return") else objective,
            "depot": _FREE if options.get("free_start") else numbers.get(options.get("depot", ""), "0"),
            "end": numbers.get(options.get("end", ""), _FREE if is_open else _BACK),
        }
    )
