"""What calamine does not tell about an ODS file: its size once repeats are spelt out, and its broken cells."""

from zipfile import ZipFile

from python_calamine import PasswordError

from dss.tables._archives import Attributes, walk
from dss.tables._facts import SheetFacts
from dss.tables._sheet import BrokenCell

_MOST_REPEATED_FAULTS = 200_000  # beyond them, only the first cell of each repeat is marked
_CELLS = ("table-cell", "covered-table-cell")
_VALUE_KEYS = {"table:formula"} | {
    f"office:{key}" for key in ("value-type", "value", "string-value", "date-value", "time-value", "boolean-value")
}


def ods_facts(archive: ZipFile) -> list[tuple[str, SheetFacts]]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise PasswordError
    reader = _Reader()
    walk(archive, "content.xml", reader.start, reader.end, reader.text)
    return reader.sheets


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[tuple[str, SheetFacts]] = []
        self._sheet, self._counts_from_1904 = SheetFacts(), False
        self._rows = self._columns = self._height = self._width = self._open_cells = 0
        self._is_broken, self._broken_left = False, _MOST_REPEATED_FAULTS

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "null-date":
            self._counts_from_1904 = attributes.get("table:date-value", "").startswith("1904")
        elif tag == "table" and not self._open_cells:
            self._sheet, self._rows = SheetFacts(counts_from_1904=self._counts_from_1904), 0
            self.sheets.append((attributes.get("table:name", ""), self._sheet))
        elif tag == "table-row" and not self._open_cells:
            self._height, self._columns = _count(attributes, "table:number-rows-repeated"), 0
            self._rows += self._height
        elif tag in _CELLS:
            self._open_cells += 1
            self._width = _count(attributes, "table:number-columns-repeated")
            self._columns += self._width
            self._is_broken = attributes.get("calcext:value-type") == "error"
            if keys := _VALUE_KEYS & attributes.keys():
                self._sheet.reach(self._rows, self._columns)
                self._grow(sum(len(attributes[key]) for key in keys))
        else:
            self._grow(_count(attributes, "text:c"))

    def end(self, tag: str) -> None:
        self._open_cells -= tag in _CELLS

    def text(self, text: str) -> None:
        self._grow(len(text))
        if self._is_broken and self._open_cells and text.strip():
            self._is_broken, broken = False, BrokenCell(text.strip()[:60])
            count = self._height * self._width
            self._broken_left -= count
            for cell in range(count if self._broken_left >= 0 else 1):
                down, right = divmod(cell, self._width)
                self._sheet.broken[self._rows - self._height + down, self._columns - self._width + right] = broken

    def _grow(self, characters: int) -> None:
        if self._open_cells:
            self._sheet.unpacked += characters * self._height * self._width


def _count(attributes: Attributes, key: str) -> int:
    return max(1, int(attributes.get(key, 1)))
