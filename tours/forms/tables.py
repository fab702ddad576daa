"""A tour's tables as pasted text."""

from collections.abc import Sequence
from typing import Any

from django import forms

from dss.documents import Json
from dss.errors import InputError
from dss.tables import File
from dss.web.forms import PastedForm, table_field
from dss.web.uploads import pasted_files
from tours.documents import Tour
from tours.formats._importing import has_stops
from tours.formats._sheets import pasted_tables

MOST_CELLS_TYPED = 40_000

_DISTANCES = {"euclidean": "Straight lines", "manhattan": "Along a grid of streets"}


class TablesForm(PastedForm):
    points = table_field(
        "Points",
        "Name\tLatitude\tLongitude\nWorks\t38.7369\t-9.1427\nLibrary\t38.7508\t-9.1524",
        7,
        "With X and Y, or Latitude and Longitude. The first is the depot.",
    )
    costs = table_field(
        "Or costs, from row to column",
        "\tWhite\tRed\tBlack\nWhite\t\t10\t12\nRed\t35\t\t8\nBlack\tx\t30",
        7,
        "Minutes, kilometres or money; x forbids a step. With both tables, the points only draw the tour.",
    )
    forbidden = table_field("Forbidden steps, if any", "From\tTo\tBoth ways\nWorks\tLibrary\tno", 7)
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

    def typed(self, uploads: Sequence[File]) -> tuple[list[File], Json]:
        """The tables that count, and the import's settings. Files that have stops replace the points and costs."""
        given = self.cleaned_data
        arcs = given["forbidden"]
        if arcs.strip() and not arcs.lstrip().lower().startswith("from"):
            arcs = f"From\tTo\tBoth ways\n{arcs}"
        texts, settings = {"Forbidden steps": arcs}, {key: given[key] for key in ("name", "version")}
        if not any(map(has_stops, uploads)):
            texts = {"Costs": given["costs"], "Points": given["points"]} | texts
            settings |= {"is_typed": True, "distance": given["distance"], "keeps_costs": self.is_too_large}
            if not (given["costs"] + given["points"]).strip() and not self.is_too_large:
                raise InputError.at("", "paste a table of points or of costs, or choose a file")
        return pasted_files(texts), settings
