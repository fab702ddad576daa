"""An entry's edit page: one form, and tables of rows beneath it."""

from collections.abc import Collection
from typing import NamedTuple

from django import forms
from django.http import QueryDict

from dss.documents import Json
from dss.errors import quoted, suggestion
from dss.tables import Record, Row, folded
from planning.documents._limits import MAX_ROUTE_LENGTH
from planning.documents._revision import Templates
from planning.formats._draft import Draft
from planning.forms.editors import EDITORS, RowTable

_LISTS_BY_OTHER_NAMES = {"shifts": "Shifts", "closed": "Holidays", "operations": "Route"}


class Elsewhere(NamedTuple):
    """What an entry's forms need to know of the rest of the shop."""

    names: Collection[str]  # of the section's other entries
    families: Collection[str]  # of routes
    templates: Templates  # as they were before


class EntryForms:
    """The forms of one entry, which `shop` is the context of."""

    def __init__(self, section: str, shop: Json, entry: Json, data: QueryDict | None) -> None:
        self.section, self.shop, self.entry, self.editor = section, shop, entry, EDITORS[section]
        self.notes: list[str] = []
        self.main = self.editor.form(data, initial=entry, shop=shop)
        self.tables = [(table, self._formset(table, data)) for table in self.editor.tables]

    @property
    def labels(self) -> dict[str, str]:
        """What the page calls each key of the entry."""
        fields = {field.name: str(field.label) for field in self.main}
        return fields | {table.key: table.title for table in self.editor.tables} | _LISTS_BY_OTHER_NAMES

    def document(self, elsewhere: Elsewhere) -> Json | None:
        """The entry as submitted; or None, with each fault shown at its field."""
        if not all([self.main.is_valid(), *(formset.is_valid() for _, formset in self.tables)]):
            return None
        name = self.main.cleaned_data["name"]
        for other in elsewhere.names if name != self.entry.get("name") else ():
            if folded(other) == folded(name) and other != name:
                self.main.add_error("name", f"There is one called {quoted(other)} already, which is the same name.")
        rows = {self.section: [_row(self.main, 1)]}
        for table, formset in self.tables:
            rows[table.key] = self._rows(table, formset, name)
            if table.required and not rows[table.key]:
                self.main.add_error(None, f"{table.add_label} first.")
        if self.main.errors:
            return None
        # With the old order beneath it, an untouched route follows a new quantity.
        old = {key: value for key, value in self.entry.items() if key not in ("progress", "details")} | {"name": name}
        before = [old] if rows.get("operations") and old.get("operations") else []
        draft = Draft(self.shop | {self.section: before}, rows, elsewhere.families, earlier=elsewhere.templates)
        shop, faults = draft.finish()
        for row, key, message, _ in faults:
            self.show(row.source if row else self.main, key, message)
        typed = (row.get(key) for row in rows.get("changeovers", ()) for key in ("from", "to"))
        slips = {own: suggestion(own, elsewhere.families) for own in typed if own not in elsewhere.families}
        self.notes = [*draft.merges, *draft.notes]
        self.notes += [f"No operation has the family {quoted(own)}{hint}" for own, hint in slips.items() if hint]
        return shop.as_json()[self.section][0] if shop else None

    @staticmethod
    def show(form: forms.BaseForm, key: str, message: str) -> None:
        form.add_error(key if key in form.fields else None, f"{message[0].upper()}{message[1:]}")

    def _formset(self, table: RowTable, data: QueryDict | None) -> forms.BaseFormSet:
        initial = None if data is not None else list(table.rows_of(self.entry))
        extra = int(table.required and not initial)
        formset = forms.formset_factory(table.form, extra=extra, max_num=100 * MAX_ROUTE_LENGTH)
        return formset(data, initial=initial, prefix=table.key, form_kwargs={"shop": self.shop})

    def _rows(self, table: RowTable, formset: forms.BaseFormSet, name: str) -> list[Row]:
        rows = [_row(form, number) for number, form in enumerate(formset, start=1) if form.cleaned_data]
        operation = None
        for row in rows:
            row.record.values[self.editor.owner_key] = name
            if table.is_route:
                operation = row.record.values["operation"] = row.get("operation") or operation
        return rows


def _row(form: forms.BaseForm, number: int) -> Row:
    return Row(form, Record(number, {key: None if value == "" else value for key, value in form.cleaned_data.items()}))
