"""What the edit page of each kind of entry holds."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from dss.documents import Json
from planning.formats._route_rows import route_rows
from planning.forms import entries


@dataclass(frozen=True)
class RowTable:
    """Rows that belong to an entry, as in the workbook's table `key`."""

    key: str
    title: str
    help: str
    add_label: str
    form: type[entries.RowForm]
    rows_of: Callable[[Json], Iterable[Json]]
    is_route: bool = False
    required: bool = False


@dataclass(frozen=True)
class Editor:
    form: type[entries.RowForm]
    owner_key: str  # the column by which the tables' rows name their entry
    tables: tuple[RowTable, ...]


def _route(entry: Json) -> Iterable[Json]:
    """An alternative centre shows as a row without a name."""
    previous = None
    for row in route_rows(entry.get("operations", [])):
        yield row | {"operation": ""} if row["operation"] == previous else row
        previous = row["operation"]


_ROUTE_HELP = (
    "A row without a name is another centre for the operation above. To fork or join the route, "
    "list operations under After, or write “none”."
)
_SHIFTS = RowTable(
    "calendars",
    "Shifts",
    "A shift that ends at or before its start runs into the next day.",
    "Add a shift",
    entries.ShiftForm,
    lambda calendar: calendar.get("shifts", []),
    required=True,
)
_HOLIDAYS = RowTable(
    "holidays",
    "Holidays",
    "Shifts that begin on these dates are dropped.",
    "Add a holiday",
    entries.HolidayForm,
    lambda calendar: ({"date": day} for day in calendar.get("closed", [])),
)
_DOWNTIME = RowTable(
    "downtime",
    "Breakdowns and maintenance",
    "One machine stops, or all of them, and work in hand pauses.",
    "Add a stop",
    entries.DowntimeForm,
    lambda centre: centre.get("downtime", []),
)
_OVERTIME = RowTable(
    "overtime",
    "Overtime",
    "Extra shifts, on top of the calendar.",
    "Add overtime",
    entries.OvertimeForm,
    lambda centre: centre.get("overtime", []),
)
_CHANGEOVERS = RowTable(
    "changeovers",
    "Changeovers",
    "Working minutes between two jobs on a machine, by the families of their operations. List each pair.",
    "Add a changeover",
    entries.ChangeoverForm,
    lambda centre: centre.get("changeovers", []),
)
_TEMPLATE = RowTable(
    "products",
    "Route",
    f"An operation takes its set-up plus the order's quantity at its rate. {_ROUTE_HELP}",
    "Add an operation",
    entries.ProductOperationForm,
    _route,
    is_route=True,
    required=True,
)
_OPERATIONS = RowTable(
    "operations",
    "Route",
    f"Leave it empty to use the product's route. {_ROUTE_HELP}",
    "Add an operation",
    entries.OperationForm,
    _route,
    is_route=True,
)
_PROGRESS = RowTable(
    "progress",
    "Actual times",
    "As reported from the dispatch lists. Correct them here.",
    "Add actual times",
    entries.ProgressForm,
    lambda order: order.get("progress", []),
)
EDITORS = {
    "calendars": Editor(entries.NameForm, "calendar", (_SHIFTS, _HOLIDAYS)),
    "centres": Editor(entries.CentreForm, "centre", (_DOWNTIME, _OVERTIME, _CHANGEOVERS)),
    "products": Editor(entries.NameForm, "product", (_TEMPLATE,)),
    "orders": Editor(entries.OrderForm, "order", (_OPERATIONS, _PROGRESS)),
}
