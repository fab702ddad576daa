"""The settings of a run, and a tour's tables as pasted text."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from dss.documents import MAX_NAME_LENGTH, Json, parse
from dss.errors import InputError, sentence
from dss.tables import ENCODINGS, File, ReadOptions
from dss.web.forms import NumberField
from tours.documents import Tour, TourOptions
from tours.documents._tour import FORMULATIONS
from tours.engine._run import formulations_for
from tours.formats._importing import import_tour
from tours.formats._sheets import pasted_tables

MOST_CELLS_TYPED = 40_000

_OBJECTIVES = {
    "length": "The length",
    "waiting": "The stops’ total waiting",
    "waiting-and-return": "Their waiting, and the return",
}
_FREE, _BACK = "*", ""  # among the stops, which are chosen by their numbers
_TABLES = ("costs", "points", "forbidden")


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


def _table(label: str, example: str, help_text: str) -> forms.CharField:
    widget = forms.Textarea({"rows": 7, "placeholder": example, "spellcheck": "false", "wrap": "off"})
    return forms.CharField(label=label, required=False, strip=False, widget=widget, help_text=help_text)


class TablesForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME_LENGTH, required=False)
    decimal = forms.ChoiceField(
        label="Decimal mark", choices={"": "Work it out", "point": "Point: 1.5", "comma": "Comma: 1,5"}, required=False
    )
    encoding = forms.ChoiceField(label="Encoding of a CSV", choices={"": "Work it out", **ENCODINGS}, required=False)
    points = _table(
        "Points",
        "Name\tLatitude\tLongitude\nWorks\t38.7369\t-9.1427\nLibrary\t38.7508\t-9.1524",
        "With X and Y, or Latitude and Longitude. The first is the depot. Distances are straight lines.",
    )
    costs = _table(
        "Or costs, from row to column",
        "\tWhite\tRed\tBlack\nWhite\t\t10\t12\nRed\t35\t\t8\nBlack\tx\t30",
        "Minutes, kilometres or money; x forbids a step. With both tables, the points only draw the tour.",
    )
    forbidden = _table("Forbidden steps, if any", "From\tTo\tBoth ways\nWorks\tLibrary\tno", "")
    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, tour: Tour | None = None, version: int | None = None) -> None:
        self.tour = tour
        self.is_too_large = bool(tour and tour.costs and len(tour.stops) ** 2 > MOST_CELLS_TYPED)
        shown = tour.model_copy(update={"costs": None} if self.is_too_large else {}) if tour else None
        super().__init__(
            data, initial=(pasted_tables(shown) | {"name": shown.name, "version": version}) if shown else {}
        )

    def read(self, uploads: Sequence[File]) -> tuple[Tour, list[str]]:
        """Files take the place of the typed costs and points. Raises InputError."""
        given, before = self.cleaned_data, self.tour
        typed = [key for key in (_TABLES[2:] if uploads else _TABLES) if given[key].strip()]
        files = [*uploads, *(File(key.capitalize(), given[key].encode()) for key in typed)]
        beneath: Json = {} if uploads else {"name": "New tour"}
        if before and not uploads:
            beneath |= {"stops": before.stops, "costs": before.costs} if self.is_too_large else {}
            beneath |= {"distance": before.distance} if before.distance != "great-circle" and "points" in typed else {}
        if not files and "costs" not in beneath:
            raise InputError.at("", "paste a table of points or of costs, or choose a file")
        options = parse(ReadOptions, {key: given[key] for key in ("decimal", "encoding") if given[key]})
        tour, notes = import_tour(files, options, beneath)
        return tour.model_copy(update={"name": given["name"]}) if given["name"] else tour, notes
