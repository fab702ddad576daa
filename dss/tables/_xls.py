"""What calamine does not tell about an XLS file: its true size, its broken cells, and which midnights are meant.

Records and their fields are those of Microsoft's specifications [MS-CFB] and [MS-XLS].
"""

import io
from array import array
from collections.abc import Iterator, Sequence
from itertools import takewhile
from struct import unpack_from

from olefile import OleFileIO
from python_calamine import PasswordError

from dss.tables._facts import DATE_WITH_TIME_FORMAT, SheetFacts, shows_date_and_time
from dss.tables._sheet import BrokenCell

_SECTOR_SHIFTS, _TABLES_IN_THE_HEADER = (9, 12), 109
_BEGIN, _END, _CONTINUE, _PASSWORD = 0x809, 0x0A, 0x3C, 0x2F
_SHEET, _SHARED_TEXTS, _FORMAT, _STYLE, _DATES_FROM_1904 = 0x85, 0xFC, 0x41E, 0xE0, 0x22
_FORMULA, _TRUTH_OR_ERROR, _SHARED_TEXT, _RUN_OF_NUMBERS = 0x06, 0x205, 0xFD, 0xBD
_CELLS = {_FORMULA, _TRUTH_OR_ERROR, _SHARED_TEXT, _RUN_OF_NUMBERS, 0x203, 0x27E, 0x204, 0xD6}  # two numbers, two texts
_EXCEL_97 = 0x600  # from which on, text has flags
_IS_WIDE, _HAS_READING, _HAS_FONTS = 1, 4, 8
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def xls_facts(data: bytes) -> Iterator[tuple[str, SheetFacts]]:
    book = _Book(stream := _unpacked(data))
    starts = sorted(book.sheets)
    for (start, name), (end, _) in zip(starts, [*starts[1:], (len(stream), "")], strict=True):
        yield name, book.measure(stream[start:end])


def _unpacked(data: bytes) -> bytes:
    """The workbook in its container. Olefile would go round a loop of sectors for as long as the file declares."""
    shift, tables, small_tables = unpack_from("<H12xI16xI", data, 30)
    sectors = len(data) >> shift
    if shift not in _SECTOR_SHIFTS or tables > _TABLES_IN_THE_HEADER + sectors // 100 or small_tables > sectors:
        raise ValueError("more sectors than the file holds")
    with OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):  # an XLSX file with a password is kept in the same container
            raise PasswordError
        name = "Workbook" if container.exists("Workbook") else "Book"
        if max(container.get_size(name), container.root.size) > len(data):
            raise ValueError("more bytes than the file holds")
        return bytes(container.openstream(name).read())


class _Book:
    """What the sheets share, which stands before them."""

    def __init__(self, stream: bytes) -> None:
        self.sheets: list[tuple[int, str]] = []  # with where each starts
        self._counts_from_1904 = False
        self._has_flags = unpack_from("<H", stream, 4)[0] >= _EXCEL_97
        timed, formats, pieces, begun = {DATE_WITH_TIME_FORMAT}, list[int](), list[bytes](), 0
        for kind, body in takewhile(lambda record: record[0] != _END, _records(stream)):
            begun = begun if kind == _CONTINUE else kind
            if kind == _PASSWORD:
                raise PasswordError
            if kind == _SHEET:
                self.sheets.append((unpack_from("<I", body)[0], self._text(body[7:], body[6])))
            elif kind == _FORMAT and shows_date_and_time(self._text(body[3 + self._has_flags :], body[2])):
                timed.add(unpack_from("<H", body)[0])
            elif kind == _DATES_FROM_1904:
                self._counts_from_1904 = any(body)
            elif kind == _STYLE:
                formats.append(unpack_from("<H", body, 2)[0])
            elif begun == _SHARED_TEXTS:
                pieces.append(body[8:] if kind == _SHARED_TEXTS else body)
        self._timed_styles = {style for style, own in enumerate(formats) if own in timed}
        self._lengths: Sequence[int] = array("H", _shared_lengths(pieces))

    def _text(self, data: bytes, length: int) -> str:
        if self._has_flags and data[0] & _IS_WIDE:
            return data[1 : 1 + 2 * length].decode("utf-16-le", "replace")
        return data[self._has_flags :][:length].decode("latin-1")

    def measure(self, stream: bytes) -> SheetFacts:
        sheet, depth = SheetFacts(unpacked=len(stream), counts_from_1904=self._counts_from_1904), 0
        for kind, body in _records(stream):
            if kind in _CELLS:
                self._add_cells(sheet, kind, body, is_of_a_chart=depth > 1)
            depth += (kind == _BEGIN) - (kind == _END)
            if kind == _END and depth <= 0:
                return sheet
        raise ValueError("a sheet runs into the next")

    def _add_cells(self, sheet: SheetFacts, kind: int, body: bytes, is_of_a_chart: bool) -> None:
        row, column = unpack_from("<HH", body)
        places = range(4, len(body) - 2, 6) if kind == _RUN_OF_NUMBERS else range(4, 5)  # of each cell's style
        sheet.reach(row + 1, column + len(places))
        if kind == _SHARED_TEXT and (index := unpack_from("<I", body, 6)[0]) < len(self._lengths):
            sheet.unpacked += self._lengths[index]
        if is_of_a_chart:  # which keeps a copy of what it draws
            return
        if (code := _error_code(kind, body)) is not None:
            sheet.broken[row, column] = BrokenCell(_ERRORS.get(code, "an error"))
        for own_column, place in enumerate(places, start=column):
            if unpack_from("<H", body, place)[0] in self._timed_styles:
                sheet.shown_with_time.append((row, own_column))


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    end = 0
    while end + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, end)
        end += 4 + size
        yield kind, stream[end - size : end]


def _error_code(kind: int, body: bytes) -> int | None:
    if kind == _TRUTH_OR_ERROR and body[7]:
        return body[6]
    return body[8] if kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff" else None


def _shared_lengths(pieces: list[bytes]) -> Iterator[int]:
    """A text may go on in the next piece, which then says anew how wide its characters are."""
    piece = place = 0
    while piece < len(pieces):
        if place >= len(pieces[piece]):
            piece, place = piece + 1, place - len(pieces[piece])
            continue
        length, flags = unpack_from("<HB", pieces[piece], place)
        yield length
        place, trailing = place + 3, 0
        if flags & _HAS_FONTS:
            place, trailing = place + 2, 4 * unpack_from("<H", pieces[piece], place)[0]
        if flags & _HAS_READING:
            place, trailing = place + 4, trailing + unpack_from("<I", pieces[piece], place)[0]
        while length > (room := (len(pieces[piece]) - place) >> (flags & _IS_WIDE)):
            length, piece, place = length - room, piece + 1, 1
            flags = pieces[piece][0]
        place += (length << (flags & _IS_WIDE)) + trailing
