"""A tour's tables as pasted text."""

from collections.abc import Sequence
from typing import Any

from django import forms

from dss.documents import Json
from dss.errors import InputError
from dss.tables import File
from dss.web.forms import ReadingForm
from tours.documents import Tour
from tours.formats._importing import has_stops, import_tour
from tours.formats._sheets import pasted_tables

MOST_CELLS_TYPED = 40_000

_DISTANCES = {"euclidean": "Straight lines", "manhattan": "Along a grid of streets"}


def _table(label: str, example: str, help_text: str) -> forms.CharField:
    widget = forms.Textarea({"rows": 7, "placeholder": example, "spellcheck": "false", "wrap": "off"})
    return forms.CharField(label=label, required=False, strip=False, widget=widget, help_text=help_text)


class TablesForm(ReadingForm):
    points = _table(
        "Points",
        "Name\tLatitude\tLongitude\nWorks\t38.7369\t-9.1427\nLibrary\t38.7508\t-9.1524",
        "With X and Y, or Latitude and Longitude. The first is the depot.",
    )
    costs = _table(
        "Or costs, from row to column",
        "\tWhite\tRed\tBlack\nWhite\t\t10\t12\nRed\t35\t\t8\nBlack\tx\t30",
        "Minutes, kilometres or money; x forbids a step. With both tables, the points only draw the tour.",
    )
    forbidden = _table("Forbidden steps, if any", "From\tTo\tBoth ways\nWorks\tLibrary\tno", "")
    distance = forms.ChoiceField(label="Distance between X and Y points", choices=_DISTANCES, required=False)

    def __init__(self, data: Any, tour: Tour | None = None, version: int | None = None) -> None:
        self.tour = tour
        self.is_too_large = bool(tour and tour.costs and len(tour.stops) ** 2 > MOST_CELLS_TYPED)
        shown = tour.model_copy(update={"costs": None} if self.is_too_large else {}) if tour else None
        about = {"name": shown.name, "distance": shown.distance, "version": version} if shown else {}
        super().__init__(data, initial=about | (pasted_tables(shown) if shown else {}))
        if tour and tour.distance.isupper():
            choices = _DISTANCES | {tour.distance: f"TSPLIB’s {tour.distance}, rounded"}
            self.fields["distance"] = forms.ChoiceField(label=self.fields["distance"].label, choices=choices)

    def read(self, uploads: Sequence[File]) -> tuple[Tour, list[str]]:
        """Files that have stops take the place of the typed costs and points. Raises InputError."""
        given, before = self.cleaned_data, self.tour
        options = self.read_options()
        arcs = (
            given["forbidden"]
            if given["forbidden"].lstrip().lower().startswith("from")
            else f"From\tTo\tBoth ways\n{given['forbidden']}"
        )
        files = [*uploads, *[File("Forbidden steps", arcs.encode())] * bool(given["forbidden"].strip())]
        beneath: Json = {}
        if not any(has_stops(file, options) for file in uploads):
            files += [File(key.capitalize(), given[key].encode()) for key in ("costs", "points") if given[key].strip()]
            beneath = {"name": "New tour"} | (
                {"distance": given["distance"]} if given["distance"] not in ("", "euclidean") else {}
            )
            beneath |= {"stops": before.stops, "costs": before.costs} if before and self.is_too_large else {}
            if not (given["costs"] + given["points"]).strip() and "costs" not in beneath:
                raise InputError.at("", "paste a table of points or of costs, or choose a file")
        tour, notes = import_tour(files, options, beneath)
        return tour.model_copy(update={"name": given["name"]}) if given["name"] else tour, notes
