"""What a user may say about a file where the file itself does not."""

from typing import Literal

from pydantic import Field, field_validator

from dss.documents import Document

DateOrder = Literal["day-first", "month-first"]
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


class SheetChoice(Document):
    """What a sheet holds, and what its columns mean."""

    table: str | None = Field(default=None, description='The kind of table, or "" to skip the sheet.')
    columns: dict[str, str] = Field(default_factory=dict, description='A field, or "" to skip, for each heading.')


class ReadOptions(Document):
    """Answers to what a file leaves open."""

    dates: DateOrder | None = Field(default=None, description="How to read a date such as 03/04/2027.")
    decimal: DecimalMark | None = Field(default=None, description="The decimal mark of a number such as 1,250.")
    encoding: str | None = Field(default=None, description="The code page of text that is not Unicode.")
    sheets: dict[str, SheetChoice] = Field(default_factory=dict, description="By sheet name, or a CSV's file name.")

    @field_validator("encoding")
    @classmethod
    def _is_known(cls, encoding: str | None) -> str | None:
        try:
            b"a".decode(encoding or "ascii", errors="replace")
        except (LookupError, ValueError):
            raise ValueError("is not a known encoding; write it like cp1252") from None
        return encoding
