"""Lays rows over a shop document. Files and forms both come in this way, so they follow the same rules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import copy

from dss.documents import Json
from dss.errors import InputError, quoted, suggestion
from dss.tables import Fault, Origins, Row
from dss.week import read_days
from planning.documents import Progress, Shop, parse_shop
from planning.documents._revision import (
    Templates,
    changes_what_is_made,
    needs_new_route,
    templates_of,
    with_begun_steps,
)
from planning.documents._shop import SECTIONS
from planning.formats._layouts import CENTRE_KEYS, LAYOUTS, ORDER_KEYS, SHOP
from planning.formats._respelling import respell
from planning.formats._route_rows import read_route

_IDENTITY = ("from", "to", "machine")  # of a stop, an extra shift or a changeover


class Draft:
    """Entries are matched by name. A column that is absent leaves its field alone; an empty cell clears it."""

    def __init__(
        self,
        base: Json,
        rows: Mapping[str, Sequence[Row]],
        families: Iterable[str] = (),
        *,
        earlier: Templates | None = None,
        keeps_begun_steps: bool = False,
    ) -> None:
        """`rows` are by layout key, for the tables that were given. `families` are of routes that `base` lacks."""
        self._base, self._rows, self._origins = base, rows, Origins()
        self._keeps_begun_steps = keeps_begun_steps  # in a route that leaves them out
        self._earlier = earlier or {}
        self.notes: list[str] = []
        self.merges = respell(base, rows, families, self._origins)
        self._document = dict(base)
        self._named = {section: {entry["name"]: entry for entry in base.get(section, [])} for section in SECTIONS}

    def finish(self) -> tuple[Shop | None, list[Fault]]:
        """The shop, or else every fault."""
        for step in (
            self._settings,
            self._calendars,
            self._centres,
            self._products,
            self._orders,
            self._follow_templates,
            self._progress,
        ):
            step()
        for section, entries in self._named.items():
            if entries or section in ("centres", "orders"):
                self._document[section] = list(entries.values())
        faults = self._origins.faults
        try:
            shop = parse_shop(self._document)
        except InputError as error:
            self._origins.trace(self._document, error)
            return None, faults
        return None if faults else shop, faults

    def _settings(self) -> None:
        for index, row in enumerate(self._rows.get("shop", ())):
            if index:
                self._origins.refuse(row, "name", "a file holds one shop, in one row")
            else:
                self._document |= row.filled(*(column.key for column in SHOP.columns))
                for key in row.record.values:
                    self._origins.mark(self._document, row, key, at=key)

    def _calendars(self) -> None:
        cleared = ["closed"] if "holidays" in self._rows else []
        for name, rows in self._grouped("calendars", "calendar").items():
            calendar = self._entry("calendars", name, rows[0], "calendar", cleared)
            calendar["shifts"] = []
            for row in rows:
                days = self._origins.read(row, "days", read_days, otherwise=["mon"])
                self._append(calendar, "shifts", {"days": days, **row.filled("from", "to")}, row)
        for row in self._rows.get("holidays", ()):
            if not self._named["calendars"]:
                self._origins.refuse(row, "date", "the shop has no calendar to close")
            for name in [row.get("calendar")] if row.get("calendar") else list(self._named["calendars"]):
                known = self._known("calendars", name, row, "calendar")
                if known and row.get("date") and row.get("date") not in known.get("closed", ()):
                    known.setdefault("closed", []).append(row.get("date"))

    def _centres(self) -> None:
        lists = [key for key in ("downtime", "overtime", "changeovers") if key in self._rows]
        self._update_each("centres", CENTRE_KEYS, cleared=lists)
        if not self._named["centres"] and "centres" not in self._rows:
            self._infer_centres()
        for key in lists:
            for name, rows in self._grouped(key, "centre").items():
                if centre := self._known("centres", name, rows[0], "centre"):
                    given = [row.filled(*_IDENTITY) for row in rows]
                    centre[key] = [
                        old for old in centre.get(key, []) if {k: old[k] for k in _IDENTITY if k in old} not in given
                    ]
                    for row in rows:
                        self._append(centre, key, row.filled(*(own.key for own in LAYOUTS[key].columns[1:])), row)

    def _infer_centres(self) -> None:
        for table in ("products", "operations"):
            for row in self._rows.get(table, ()):
                for name in filter(None, [row.get("centre"), *(row.get("other_centres") or ())]):
                    self._entry("centres", name, row, "centre")
        if self._named["centres"]:
            self.notes.append(
                "No work centres were given, so each centre in the routes has one machine and never closes."
            )

    def _products(self) -> None:
        for name, rows in self._grouped("products", "product").items():
            product = self._entry("products", name, rows[0], "product")
            product["operations"] = read_route(rows, "rates", self._named["centres"], self._origins)

    def _orders(self) -> None:
        self._update_each("orders", ORDER_KEYS)
        for name, rows in self._grouped("operations", "order").items():
            if "orders" in self._rows and not self._known("orders", name, rows[0], "order"):
                continue
            order = self._entry("orders", name, rows[0], "order")
            route = read_route(rows, "minutes", self._named["centres"], self._origins)
            begun = order.get("progress", []) if self._keeps_begun_steps else []
            order["operations"] = with_begun_steps(route, order, begun)
            for key in ORDER_KEYS:
                if key in rows[0].record.values or key in rows[0].record.faulty:
                    self._take_field(order, key, rows)
            _lay_details_over(order, rows[0].get("owner_details"))

    def _take_field(self, order: Json, key: str, rows: Sequence[Row]) -> None:
        """An order's field from the rows of its route, which must agree with each other and with its own row."""
        if "orders" not in self._rows:
            order.pop(key, None)
        for row in rows:
            if (value := row.get(key)) is not None:
                if order.setdefault(key, value) == value:
                    self._origins.mark(order, row, key, at=key)
                else:
                    cause = f"differs from what another row gives for order {quoted(order['name'])}"
                    self._origins.refuse(row, key, cause, "columns")

    def _follow_templates(self) -> None:
        templates = templates_of(self._base, self._earlier)
        for before in self._base.get("orders", []):
            order = self._named["orders"][before["name"]]
            if needs_new_route(before, order, templates, self._named["products"]):
                del order["operations"]
            elif changes_what_is_made(before, order) and order["operations"] == before["operations"]:
                self.notes.append(
                    f"Order {quoted(order['name'])} has a new product or quantity, but keeps its route, "
                    "which was changed by hand or did not come from the product."
                )

    def _progress(self) -> None:
        """A row replaces what is known of its operation."""
        for name, rows in self._grouped("progress", "order").items():
            if order := self._known("orders", name, rows[0], "order"):
                given = {row.get("operation") for row in rows}
                order["progress"] = [old for old in order.get("progress", []) if old["operation"] not in given]
                for row in rows:
                    self._append(order, "progress", row.filled(*Progress.model_fields), row, "operation")

    def _update_each(self, section: str, keys: Sequence[str], cleared: Sequence[str] = ()) -> None:
        for name, (row, *repeats) in self._grouped(section, "name").items():
            given = [key for key in keys if key in row.record.values]
            (entry := self._entry(section, name, row, "name", [*given, *cleared])).update(row.filled(*keys))
            _lay_details_over(entry, row.get("details"))
            for repeat in repeats:
                self._origins.refuse(repeat, "name", f"duplicate name: {quoted(name)} is also in row {row.record.row}")

    def _grouped(self, table: str, key: str) -> dict[str, list[Row]]:
        groups = defaultdict(list)
        for row in self._rows.get(table, ()):
            if row.get(key):
                groups[row.get(key)].append(row)
        return groups

    def _entry(self, section: str, name: str, row: Row, name_key: str, cleared: Sequence[str] = ()) -> Json:
        """The entry of that name, made if need be, and free to be changed."""
        entry: Json = self._named[section].get(name, {"name": name})
        if not self._origins.is_marked(entry):
            entry = self._named[section][name] = {key: copy(value) for key, value in entry.items()}
            self._origins.mark(entry, row, name_key)
        for key in cleared:
            entry.pop(key, None)
        return entry

    def _known(self, section: str, name: str, row: Row, name_key: str) -> Json | None:
        if name in self._named[section]:
            return self._entry(section, name, row, name_key)
        hint = suggestion(name, self._named[section]) if len(self._origins.faults) < 20 else ""
        self._origins.refuse(row, name_key, f"unknown {section[:-1]} {quoted(name)}{hint}")
        return None

    def _append(self, owner: Json, key: str, part: Json, row: Row, name_key: str = "from") -> None:
        owner[key].append(part)
        self._origins.mark(part, row, name_key)


def _lay_details_over(entry: Json, given: Mapping[str, str | None] | None) -> None:
    if details := {name: text for name, text in (entry.pop("details", {}) | dict(given or {})).items() if text}:
        entry["details"] = details
