"""What the import routes of all areas share: the options that the commands take, and an account of the files."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, Field
from rest_framework import serializers
from rest_framework.request import Request

from dss.accounts.models import Workspace
from dss.api.schema import Problem
from dss.documents import Json, load_json
from dss.errors import InputError, nearest_key
from dss.imports.remembering import remembered_options
from dss.tables import File, Reading, options_from_flags
from dss.web.uploads import uploaded_files

Parsed = TypeVar("Parsed")


def _pairs(form: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), required=False, help_text=f"{form}, once for each.")


class FilesSerializer(serializers.Serializer):
    file = serializers.ListField(child=serializers.FileField())
    column, unit, only = _pairs("FIELD=HEADING"), _pairs("HEADING=UNIT"), _pairs("HEADING=VALUE")
    table = serializers.CharField(required=False, help_text="The kind of table that every sheet is.")
    totals = serializers.ChoiceField(["skip", "keep"], required=False)
    dates = serializers.ChoiceField(["day-first", "month-first", "year-first"], required=False)
    decimal = serializers.ChoiceField(["point", "comma"], required=False)
    encoding = serializers.CharField(required=False)
    options = serializers.CharField(required=False, help_text="JSON: the same, and `sheets` for each sheet's own.")
    remembered = serializers.BooleanField(required=False, help_text="Begin with the choices last made in the browser.")
    dry_run = serializers.BooleanField(required=False, help_text="Answer 200 with the preview, and store nothing.")


class SheetReading(BaseModel):
    name: str
    table: str | None = Field(description="Null if the sheet is skipped.")
    rows: int
    columns: dict[str, str] = Field(description="The field that each heading was read as.")
    details: list[str] = Field(description="The headings of the columns that are kept as details.")


class ImportReport(BaseModel):
    sheets: list[SheetReading]
    notes: list[str] = Field(description="On what was assumed, merged or left out.")
    warnings: list[Problem] = Field(description="Of what may well change the answer.")
    errors: list[Problem]


class ImportRequest:
    """`serializer` lists the fields that the route takes. Raises InputError for any other, if it `is_strict`.

    `switches` are the route's own keys in `options`.
    """

    def __init__(
        self,
        request: Request,
        workspace: Workspace,
        kind: str,
        serializer: type[FilesSerializer],
        *,
        is_strict: bool = True,
        switches: Sequence[str] = (),
    ) -> None:
        sent, known = request.POST, list(serializer().fields)
        for key in sorted(sent.keys() - set(known)) if is_strict else ():
            raise InputError.at(key, f"unknown field{nearest_key(key, known)}")
        for key in (key for key in ("dry_run", "remembered") if sent.get(key, "false") not in ("true", "false")):
            raise InputError.at(key, "must be true or false")
        if not isinstance(options := load_json(sent.get("options") or "{}"), dict):
            raise InputError.at("options", "must be an object, in braces")
        self.switches = {key: options.pop(key, False) for key in switches}
        for key in (key for key, value in self.switches.items() if not isinstance(value, bool)):
            raise InputError.at(f"options.{key}", "must be true or false")
        self.files, self.is_dry_run = uploaded_files(request), sent.get("dry_run") == "true"
        beneath = remembered_options(workspace, kind, self.files) if sent.get("remembered") == "true" else {}
        self.flags: Json = sent.dict() | {key: sent.getlist(key) for key in ("column", "unit", "only")}
        self.reading = Reading(options_from_flags(self.flags, beneath | options))
        self._errors: list[Any] = []

    def read(self, importer: Callable[[Sequence[File], Reading], Parsed]) -> Parsed | None:
        """In a dry run, faults are reported and not raised."""
        try:
            return importer(self.files, self.reading)
        except InputError as error:
            if not self.is_dry_run:
                raise
            self._errors = [problem.as_json() for problem in error.problems]
            return None

    def report(self) -> Json:
        """An ImportReport."""
        reading = self.reading
        sheets = [
            {
                "name": table.sheet.name,
                "table": table.layout.key if table.layout else None,
                "rows": len(table.rows) + table.rows_unseen,
                "columns": {table.label(at): key for at, key in sorted(table.meanings.items()) if table.column_at(at)},
                "details": list(table.details()),
            }
            for table in reading.tables
        ]
        warnings = [warning.as_json() for warning in reading.warnings]
        return {"sheets": sheets, "notes": reading.notes + reading.merges, "warnings": warnings, "errors": self._errors}
