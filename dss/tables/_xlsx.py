"""What calamine does not tell about an XLSX file: its true size, its broken cells, and which midnights are meant."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from dss.tables._sheet import BrokenCell

Position = tuple[int, int]

_CELL = rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"'
_FORMULA = rb"<f[^>]*(?:/>|>[^<]*</f>)"
_FAR_CELL = re.compile(rb' r=["\']([A-Z]{2,3}\d{1,9}|[A-Z]\d{6,9})["\'][^>/]*>')
_ERROR = re.compile(_CELL + rb'[^>]* t="e"[^>]*>(?:' + _FORMULA + rb")?<v>([^<]*)")
_NOT_CALCULATED = re.compile(_CELL + rb'(?![^>]* t="str")[^>]*>' + _FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_DATE_WITH_TIME_FORMAT = "22"


@dataclass
class SheetFacts:
    cells: int = 0  # in the rectangle that reaches the farthest values, which calamine would allocate
    broken: dict[Position, BrokenCell] = field(default_factory=dict)
    shown_as_midnight: list[Position] = field(default_factory=list)


def sheet_facts(archive: ZipFile) -> dict[str, SheetFacts]:
    styles = b"|".join(str(index).encode() for index in _styles_with_time_of_day(archive))
    midnight = re.compile(_CELL + rb' s="(?:' + styles + rb')"[^>]*>(?:' + _FORMULA + rb")?<v>\d+(?:\.0+)?</v>")
    facts = {}
    for name, path in _sheet_paths(archive):
        xml = archive.read(path)
        far = [_position(re.sub(rb"\d", b"", cell), re.sub(rb"\D", b"", cell)) for cell in _FAR_CELL.findall(xml)]
        rows, columns = (max([position[axis] + 1 for position in far], default=0) for axis in (0, 1))
        sheet = facts[name] = SheetFacts(cells=max(rows, xml.count(b"</row>")) * max(columns, 26))
        if b' t="e"' in xml:
            for letters, digits, shown in _ERROR.findall(xml):
                sheet.broken[_position(letters, digits)] = BrokenCell(shown.decode(errors="replace"))
        if b"<f" in xml:
            for letters, digits in _NOT_CALCULATED.findall(xml):
                sheet.broken[_position(letters, digits)] = BrokenCell("a formula without a result")
        if styles:
            sheet.shown_as_midnight = [_position(*cell) for cell in midnight.findall(xml)]
    return facts


def _position(letters: bytes, digits: bytes) -> Position:
    return int(digits) - 1, sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _sheet_paths(archive: ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        yield sheet.get("name", ""), f"xl/{targets[link]}"


def _styles_with_time_of_day(archive: ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats: set[str | None] = {_DATE_WITH_TIME_FORMAT}
    for custom in styles.iterfind(".//{*}numFmt"):
        code = re.sub(r'"[^"]*"|\[[^]]*]', "", custom.get("formatCode", "")).lower()
        if "h" in code and "d" in code:
            formats.add(custom.get("numFmtId"))
    return [
        index for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats
    ]
