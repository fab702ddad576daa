"""A fit's table as pasted text."""

from collections.abc import Sequence
from typing import Any

from django import forms

from dss.errors import InputError
from dss.tables import File
from dss.web.forms import ReadingForm
from fitting.documents import Fit, parse_fit
from fitting.formats._importing import import_fit
from fitting.formats._sheets import pasted_table

_MOST_CELLS_TYPED = 40_000
_EXAMPLE = "Quantity\tMinutes\n1000\t52\n5000\t148\n12000\t305"


class TableForm(ReadingForm):
    table = forms.CharField(
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 14, "placeholder": _EXAMPLE, "spellcheck": "false", "wrap": "off"}),
        help_text="A row of names, and then a row for each observation. Columns of text are passed over.",
    )

    def __init__(self, data: Any, fit: Fit | None = None, version: int | None = None) -> None:
        self.fit = fit
        self.is_too_large = bool(fit and sum(map(len, (fit.data or {}).values())) > _MOST_CELLS_TYPED)
        table = pasted_table(fit) if fit and not self.is_too_large else ""
        super().__init__(data, initial={"name": fit and fit.name, "version": version, "table": table})

    def read(self, uploads: Sequence[File]) -> tuple[Fit, list[str]]:
        """The model stays if it suits the new table. Raises InputError."""
        typed, name = self.cleaned_data["table"], self.cleaned_data["name"]
        if not uploads and not typed.strip():
            raise InputError.at("", "paste a table, or choose a file")
        fit, notes = import_fit(uploads or [File("Table", typed.encode())], self.read_options(), {}, whole=True)
        if self.fit and fit.data:
            try:
                fit = parse_fit(self.fit.model_copy(update={"data": None}).as_json() | {"data": fit.data})
            except InputError:
                notes.append(f"The model does not suit the new table, and has been replaced. It was: {self.fit.model}")
        return fit.model_copy(update={"name": name}) if name else fit, notes
