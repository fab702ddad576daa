"""What calamine does not tell about an XLSX file: its true size, its broken cells, and which midnights are meant."""

import re
import string
from array import array
from collections.abc import Iterator, Sequence
from zipfile import ZipFile

from dss.limits import MAX_UNPACKED_BYTES
from dss.tables._archives import CHUNK, Attributes, walk
from dss.tables._facts import DATE_WITH_TIME_FORMAT, Position, SheetFacts, shows_date_and_time
from dss.tables._sheet import BrokenCell

_CELL = rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"'
_MORE = rb"[^<>]{0,200}"  # of a cell's attributes
_FORMULA = rb"<f[^<>]*(?:/>|>[^<]*</f>)"
_PREFIXED_CELL = re.compile(rb":c[\s/>]")
# A usual cell gives its place, and one that closes at once holds nothing. Any other gives an empty match.
_CELL_WITH_VALUE = re.compile(
    rb'<c(?: r="([A-Z]{1,3}[0-9]{1,7})"%(more)s>|(?=[\s/>])(?! r="\w+"%(more)s ?/>))'
    % {b"more": rb'(?: (?:[st]|\w\w+)="\w*")*+'}
)
_ERROR = re.compile(_CELL + _MORE + rb' t="e"' + _MORE + rb">(?:" + _FORMULA + rb")?<v>([^<]*)")
_NOT_CALCULATED = re.compile(
    _CELL + rb"(?!" + _MORE + rb' t="str")' + _MORE + rb">" + _FORMULA + rb"(?:<v ?/>|<v></v>)?</c>"
)
_HIDDEN_ROW = re.compile(rb'<row r="(\d{1,7})"' + _MORE + rb' hidden="(?:1|true)"')
_REFERENCE = re.compile(rb"([A-Z]{1,9})([0-9]{1,12})")


def xlsx_facts(archive: ZipFile) -> Iterator[tuple[str, SheetFacts]]:
    styles = b"|".join(str(index).encode() for index in _styles_with_time_of_day(archive))
    midnight = re.compile(
        _CELL + rb' s="(?:' + styles + rb')"' + _MORE + rb">(?:" + _FORMULA + rb")?<v>\d+(?:\.0+)?</v>"
    )
    lengths = _shared_lengths(archive)
    longest = max(lengths, default=0)
    counts_from_1904 = bool(re.search(rb'\bdate1904="(1|true)"', archive.read("xl/workbook.xml")))
    for name, path in _sheet_paths(archive):
        xml = archive.read(path)
        sheet = _measured_quickly(xml, longest) or _Measurer(lengths).measure(archive, path)
        sheet.unpacked += len(xml)
        sheet.counts_from_1904 = counts_from_1904
        if b' hidden="' in xml:
            sheet.hidden_rows = frozenset(map(int, _HIDDEN_ROW.findall(xml)))
        if b' t="e"' in xml:
            for letters, digits, shown in _ERROR.findall(xml):
                sheet.broken[_position(letters, digits)] = BrokenCell(shown.decode(errors="replace"))
        if b"<f" in xml:
            for letters, digits in _NOT_CALCULATED.findall(xml):
                sheet.broken[_position(letters, digits)] = BrokenCell("a formula without a result")
        if styles:
            sheet.shown_with_time = [_position(*cell) for cell in midnight.findall(xml)]
        yield name, sheet


def _measured_quickly(xml: bytes, longest_shared: int) -> SheetFacts | None:
    """None unless every cell is written as spreadsheets write it, and its shared text cannot come to much."""
    if longest_shared * xml.count(b' t="s"') > max(10 * len(xml), MAX_UNPACKED_BYTES // 100):
        return None
    if _PREFIXED_CELL.search(xml):
        return None
    sheet, start = SheetFacts(), 0
    while start < len(xml):
        end = xml.find(b"<", start + CHUNK) % (len(xml) + 1)
        if not all(places := _CELL_WITH_VALUE.findall(xml, start, end)):
            return None
        joined = b" ".join(places)
        rows, columns = (
            set(joined.translate(None, other.encode()).split()) for other in (string.ascii_uppercase, string.digits)
        )
        width = max((_position(letters, b"1")[1] + 1 for letters in columns), default=0)
        sheet.reach(max(map(int, rows), default=0), width)
        start = end
    return sheet


class _Measurer:
    """A row or cell that does not give its place follows the one before it."""

    def __init__(self, shared_lengths: Sequence[int]) -> None:
        self._sheet, self._lengths = SheetFacts(), shared_lengths
        self._row = self._cell_row = self._column = 0
        self._shared_index: str | None = None

    def measure(self, archive: ZipFile, path: str) -> SheetFacts:
        walk(archive, path, self._start, self._end, self._text)
        return self._sheet

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "c":
            given = _REFERENCE.fullmatch(attributes.get("r", "").upper().encode())
            if "r" in attributes and not given:
                raise ValueError(attributes["r"])
            row, column = _position(*given.groups()) if given else (self._row - 1, self._column)
            self._cell_row, self._column = row + 1, column + 1
            self._shared_index = "" if attributes.get("t") == "s" else None
        elif tag in ("v", "is", "f"):
            self._sheet.reach(self._cell_row, self._column)

    def _text(self, text: str) -> None:
        if self._shared_index is not None:
            self._shared_index = self._shared_index[-20:] + text.strip()

    def _end(self, tag: str) -> None:
        if self._shared_index is not None:
            if tag == "v" and (index := int(self._shared_index or 0)) in range(len(self._lengths)):
                self._sheet.unpacked += self._lengths[index]
            self._shared_index = None if tag == "c" else ""


def _position(letters: bytes, digits: bytes) -> Position:
    return int(digits) - 1, sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _shared_lengths(archive: ZipFile) -> Sequence[int]:
    lengths = array("I")

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "si":
            lengths.append(0)

    def text(text: str) -> None:
        if lengths:
            lengths[-1] += len(text)

    for path in archive.namelist():
        if path.lower().endswith("sharedstrings.xml"):
            walk(archive, path, start, text=text)
    return lengths


def _sheet_paths(archive: ZipFile) -> list[tuple[str, str]]:
    targets, paths = dict[str | None, str](), list[tuple[str, str]]()

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "Relationship":
            targets[attributes.get("Id")] = attributes.get("Target", "").removeprefix("/").removeprefix("xl/")
        elif tag == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), None)
            paths.append((attributes.get("name", ""), f"xl/{targets[link]}"))

    walk(archive, "xl/_rels/workbook.xml.rels", start)
    walk(archive, "xl/workbook.xml", start)
    return paths


def _styles_with_time_of_day(archive: ZipFile) -> list[int]:
    timed: set[str | None] = {str(DATE_WITH_TIME_FORMAT)}
    formats: list[str | None] = []
    section = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        if tag == "numFmt":
            if shows_date_and_time(attributes.get("formatCode", "")):
                timed.add(attributes.get("numFmtId"))
        elif tag in ("cellXfs", "cellStyleXfs"):
            section = tag
        elif tag == "xf" and section == "cellXfs":
            formats.append(attributes.get("numFmtId"))

    if "xl/styles.xml" in archive.namelist():
        walk(archive, "xl/styles.xml", start)
    return [index for index, own in enumerate(formats) if own in timed]
