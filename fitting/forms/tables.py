"""A fit's table as pasted text."""

from typing import Any

from dss.web.forms import PastedForm, table_field
from fitting.documents import Fit
from fitting.formats._sheets import pasted_table

_MOST_CELLS_TYPED = 40_000
_EXAMPLE = "Quantity\tMinutes\n1000\t52\n5000\t148\n12000\t305"


class TableForm(PastedForm):
    table = table_field(
        "Table", _EXAMPLE, 14, "A row of names, and then a row for each observation. Columns of text are passed over."
    )

    def __init__(self, data: Any, fit: Fit | None = None, version: int | None = None) -> None:
        self.fit = fit
        self.is_too_large = bool(fit and sum(map(len, (fit.data or {}).values())) > _MOST_CELLS_TYPED)
        table = pasted_table(fit) if fit and not self.is_too_large else ""
        super().__init__(data, initial={"name": fit and fit.name, "version": version, "table": table})
