"""What a user may say about a file where the file itself does not."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field, field_validator

from dss.documents import Document, Json, parse
from dss.errors import InputError, quoted

DateOrder = Literal["day-first", "month-first", "year-first"]
DecimalMark = Literal["point", "comma"]

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp1257": "Baltic (Windows-1257)",
    "cp932": "Japanese (Windows-932)",
    "gbk": "Simplified Chinese (Windows-936)",
    "cp949": "Korean (Windows-949)",
    "cp950": "Traditional Chinese (Windows-950)",
}


Totals = Literal["skip", "keep"]


class SheetChoice(Document):
    """What a sheet holds, and what its columns mean. A column is named by its heading, or by its letter."""

    table: str | None = Field(default=None, description='The kind of table, or "" to skip the sheet.')
    columns: dict[str, str] = Field(
        default_factory=dict, description='For each heading a field, "detail" to keep it as text, or "" to skip it.'
    )
    units: dict[str, str] = Field(default_factory=dict, description="For each heading a unit, such as min/piece.")
    only: dict[str, list[str]] = Field(
        default_factory=dict, description="For a heading, the values of the rows to read; none for all."
    )
    totals: Totals | None = Field(default=None, description="What to do with a row that seems to hold totals.")
    cells: dict[str, str] = Field(default_factory=dict, description="For a cell such as B4, the text to read instead.")


class ReadOptions(Document):
    """Answers to what a file leaves open. What is said of one sheet comes before what is said of all."""

    dates: DateOrder | None = Field(default=None, description="How to read a date such as 03/04/2027.")
    decimal: DecimalMark | None = Field(default=None, description="The decimal mark of a number such as 1,250.")
    encoding: str | None = Field(default=None, description="The code page of text that is not Unicode.")
    table: str | None = Field(default=None, description="The kind of table that every sheet is.")
    columns: dict[str, str | list[str]] = Field(default_factory=dict, description="For each field, its heading.")
    units: dict[str, str] = Field(default_factory=dict, description="For each heading a unit, such as min/piece.")
    only: dict[str, list[str]] = Field(
        default_factory=dict, description="For a heading, the values of the rows to read; none for all."
    )
    totals: Totals | None = Field(default=None, description="What to do with a row that seems to hold totals.")
    sheets: dict[str, SheetChoice] = Field(default_factory=dict, description="By sheet name, or a CSV's file name.")

    @property
    def column_pairs(self) -> list[tuple[str, str]]:
        return [
            (key, own) for key, given in self.columns.items() for own in ([given] if isinstance(given, str) else given)
        ]

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, encoding: str | None) -> str | None:
        try:
            b"a".decode(encoding or "ascii", errors="replace")
        except (LookupError, ValueError):
            raise ValueError("is not a known encoding; write it like cp1252") from None
        return encoding


def options_from_flags(flags: Mapping[str, Any], beneath: Json | None = None) -> ReadOptions:
    """From what a command or a multipart request gives, where `column`, `unit` and `only` are lists of A=B."""
    options = (beneath or {}) | {
        key: flags[key] for key in ("dates", "decimal", "encoding", "table", "totals") if flags.get(key)
    }
    forms = {
        "column": ("columns", "FIELD=HEADING"),
        "unit": ("units", "HEADING=UNIT"),
        "only": ("only", "HEADING=VALUE"),
    }
    for flag, (key, form) in forms.items():
        pairs: dict[str, Any] = {}
        for text in flags.get(flag) or ():
            name, sign, value = text.rpartition("=") if flag == "unit" else text.partition("=")
            if not (sign and name.strip()):
                raise InputError.at(flag, f"{quoted(text)} must be written {form}")
            pairs[name.strip()] = value.strip() if flag == "unit" else [*pairs.get(name.strip(), ()), value.strip()]
        if pairs:
            options[key] = pairs | own if isinstance(own := options.get(key, {}), dict) else own
    return parse(ReadOptions, options)
