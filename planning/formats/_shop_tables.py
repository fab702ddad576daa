"""A shop as a workbook that imports back unchanged."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time

from dss.documents import Json
from dss.tables import Column, OutputSheet, Sheet, workbook_bytes
from dss.week import days_text
from planning.documents import Shop
from planning.documents._fingerprint import Fingerprint
from planning.formats._layouts import EXPORTED, LAYOUTS
from planning.formats._route_rows import route_rows

GUIDE_SHEET = "Read me"

_CODE, _LONGEST_CELL = "Code", 30_000
_ABOUT_THE_CODE = (
    "Leave the code below as it is. By it, an import tells your changes from those made since this export."
)
_GUIDE = [
    ("All", "Leave out any sheet or optional column that you do not need. Importing again updates entries by name."),
    ("All", "Write times like 2027-03-19 17:00, and durations like 90, 1:30 or 1.5 h."),
    ("Shop", "One row. Plans begin at Start. All times are local to the time zone."),
    ("Calendars", "A row for each shift. Days are like Mon-Fri. A shift whose To is not after its From ends next day."),
    ("Holidays", "Drops the shifts that begin on the date. Leave Calendar empty to close every calendar."),
    ("Centres", "A centre without a calendar never closes. Machines are identical, and 1 if empty."),
    ("Downtime", "Breakdowns and maintenance. Without a Machine number, all the centre's machines stop."),
    ("Overtime", "Extra shifts, on top of the centre's calendar."),
    ("Changeovers", "Working minutes between two jobs on a machine, by the Family of their operations."),
    ("Products", "A route with set-up minutes and units per hour. Its rows work like those of Operations."),
    ("Orders", "Product, Quantity and Due are enough for a product listed under Products. Priority 3 goes first."),
    ("Orders", "A due date without a time is the end of that day. Weight prices an hour late; if empty, the priority."),
    ("Orders", "Any other column is kept as a detail. With (detail) after its heading, it is never taken for a field."),
    ("Operations", "An order's own route, in order. Repeat an operation's name in the next row for another centre."),
    ("Operations", "After is empty for the operation above, none for no other, or names with commas between them."),
    ("Progress", "Actual times. An operation that has Started and not Ended is running, unless it is Paused."),
]


def shop_workbook(shop: Shop) -> bytes:
    """An XLSX workbook of the whole shop."""
    return document_workbook(shop.as_json())


def document_workbook(document: Json, fingerprint: Fingerprint | None = None) -> bytes:
    sheets = []
    for key, rows in _rows(document):
        cells = [[_cell(column, row.get(column.key)) for column in EXPORTED[key]] for row in rows]
        sheet = OutputSheet(LAYOUTS[key].title, [column.title for column in EXPORTED[key]], cells)
        sheets.append(sheet.with_details([row.get("details", {}) for row in rows], marked=True))
    text = str(fingerprint or "")
    code = [(_CODE, f"#{text[at : at + _LONGEST_CELL]}") for at in range(0, len(text), _LONGEST_CELL)]
    guide = [*_GUIDE, *[("All", _ABOUT_THE_CODE)] * bool(code), *code]
    return workbook_bytes([*sheets, OutputSheet(GUIDE_SHEET, ["Sheet", "How to fill it in"], guide)])


def fingerprint_in(sheets: Sequence[Sheet]) -> Fingerprint | None:
    rows = (row for sheet in sheets if sheet.name == GUIDE_SHEET for row in sheet.rows)
    try:
        return Fingerprint.from_text("".join(str(row[1])[1:] for row in rows if row[1:] and row[0] == _CODE))
    except ValueError:
        return None


def _rows(shop: Json) -> Iterator[tuple[str, list[Json]]]:
    calendars, centres, products = shop.get("calendars", []), shop["centres"], shop.get("products", [])
    yield "orders", shop["orders"]
    yield (
        "operations",
        [{"order": o["name"], **row} for o in shop["orders"] for row in route_rows(o.get("operations", []))],
    )
    yield "products", [{"product": p["name"], **row} for p in products for row in route_rows(p["operations"])]
    yield "centres", centres
    yield (
        "calendars",
        [{**s, "calendar": c["name"], "days": days_text(s["days"])} for c in calendars for s in c["shifts"]],
    )
    yield "holidays", [{"calendar": c["name"], "date": day} for c in calendars for day in c.get("closed", [])]
    for key in ("downtime", "overtime", "changeovers"):
        yield key, [{"centre": centre["name"], **entry} for centre in centres for entry in centre.get(key, [])]
    yield "progress", [{"order": o["name"], **known} for o in shop["orders"] for known in o.get("progress", [])]
    yield "shop", [shop]


def _cell(column: Column, value: str | float | None) -> str | float | date | None:
    if not isinstance(value, str) or not value:
        return value if value != "" else None
    if column.kind == "day":
        return date.fromisoformat(value)
    if column.kind in ("moment", "deadline"):
        moment = datetime.fromisoformat(value)
        # A date cell holds no offset, and a deadline at midnight would read as the end of its day.
        if moment.tzinfo or (column.kind == "deadline" and moment.time() == time()):
            return value.replace("T", " ")
        return moment
    return value
