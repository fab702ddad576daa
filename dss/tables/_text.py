"""Text files: their encoding, and the delimiter of a CSV."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from dss.errors import InputError
from dss.limits import MAX_SHEET_CELLS, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS
from dss.tables._lined_up import is_spaced, put_header_from_comment, without_comments
from dss.tables._options import ENCODINGS
from dss.tables._sheet import Cell, File, Sheet

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DELIMITERS = "\t;,|"
_SAMPLE = 65_536
_TOO_LARGE = (
    f"has more than the limit of {MAX_SHEET_ROWS:,} rows, {MAX_SHEET_COLUMNS:,} columns or {MAX_SHEET_CELLS:,} cells"
)
# Letters that Windows-1252 has for the western languages, inside words that are mostly ASCII.
_WESTERN_WORD = re.compile(r"(?!.*[^\x00-\x7f]{4})[\x00-\x7fÀ-ÖØ-Ýß-ïñ-öø-üœŒºª°€–—‘’“”«»×·…®©™\xa0]*")


class Decoded(NamedTuple):
    text: str
    guessed_encoding: str | None = None

    def is_json(self) -> bool:
        """Raises InputError for JSON in a guessed code page, where a wrong guess would pass unnoticed."""
        is_json = self.text.lstrip().startswith(("{", "[", "//", "/*"))
        if is_json and self.guessed_encoding:
            raise InputError.at("", "JSON must be Unicode; save it as UTF-8, or say which encoding it has")
        return is_json


def decode(file: File, encoding: str | None = None) -> Decoded:
    """Unicode is recognised by its marks. Other text is read in the given code page, or in the likeliest one."""
    marked = _unicode_encoding(file.data)
    guess = None if marked or encoding else _likeliest_code_page(file.data)
    try:
        text = file.data.decode(marked or encoding or guess or "utf-8")
    except UnicodeError as error:
        line = file.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"is not valid {marked or encoding or guess or 'text'}; save the file again as UTF-8"
        raise InputError.at(f"{file.name}, line {line}", cause) from None
    if "\x00" in text:
        raise InputError.at(file.name, "is neither text nor a workbook")
    return Decoded(text.lstrip("\ufeff").rstrip("\x1a"), guess)


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:1024]
    if head.count(0) > len(head) / 5:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _likeliest_code_page(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    # Only words with letters beyond ASCII tell code pages apart, and in a table they are few.
    start = max(0, next(re.finditer(rb"[\x80-\xff]", data)).start() - 20)
    words = dict.fromkeys(
        word for word in re.split(rb'[\s,;"]+', data[start : start + 16 * _SAMPLE]) if not word.isascii()
    )
    sample = b" ".join(islice(words, 500))
    if all(_WESTERN_WORD.fullmatch(word.decode("cp1252", errors="replace")) for word in sample.split()):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=list(ENCODINGS), threshold=0.5).best()
    return best.encoding if best else None


def csv_sheet(file: File, encoding: str | None) -> Sheet:
    text, guess = decode(file, encoding)
    _check_is_a_table(file, text)
    if text.startswith("```"):  # as a table is pasted from a chat
        text = re.sub(r"(?m)^```\w*", "", text)
    text, last_comment = without_comments(text)
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(text[:_SAMPLE], candidate))
    if max(text.count("\n"), text.count("\r")) > MAX_SHEET_ROWS or text.count(delimiter) > MAX_SHEET_CELLS:
        raise InputError.at(file.name, _TOO_LARGE)
    rows: list[list[Cell]] = []
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True):
            # ="007" is how exports keep Excel from dropping the zeros.
            rows.append([cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell for cell in row])
    except (csv.Error, ValueError) as error:
        cause = "a quotation mark opens a cell here, and no matching one ends it"
        if "field limit" in str(error):
            cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters" + (
                f", or {cause}" if '"' in text else ""
            )
        raise InputError.at(f"{file.name}, row {len(rows) + 1}", cause) from None
    width = max(map(len, rows), default=0)
    if width > MAX_SHEET_COLUMNS or sum(map(bool, rows)) * (width - 1) > MAX_SHEET_CELLS:
        raise InputError.at(file.name, _TOO_LARGE)
    if is_spaced(rows, delimiter):
        rows, delimiter = [[*delimiter.join(map(str, row)).split()] for row in rows], " "
        rows = [[] if row[:1] == ["#"] else row for row in rows]
    put_header_from_comment(rows, last_comment, delimiter)
    sheet = Sheet(file.name, file.name, rows, delimiter, guess)
    if guess:
        sheet.notes.append(
            f"not Unicode, so read as {ENCODINGS.get(guess, guess)}; if names look wrong, set the encoding"
        )
    return sheet


def _check_is_a_table(file: File, text: str) -> None:
    start = text[:200].lstrip().lower()
    if start.startswith("%pdf"):
        raise InputError.at(file.name, "is a PDF, which is not read; export the table as CSV or XLSX")
    if start.startswith(("<?xml", "<!doctype", "<html", "<table")) or re.match(r"<[\w:]+( [^<>]*)?>\s*<\w", start):
        kind = "a web page" if "<html" in start or "<table" in start else "XML"
        cause = f"is {kind}, which is not read{', as XMCDA or otherwise' * ('xmcda' in text[:_SAMPLE].lower())}"
        raise InputError.at(file.name, f"{cause}; save the table as CSV or XLSX")


def _fitness(sample: str, delimiter: str) -> tuple[int, int]:
    """How many lines the delimiter splits, and how many of those into the same number of cells."""
    try:
        rows = list(
            islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True), 100)
        )
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return int(delimiter == ","), 0
    return widths.total(), max(widths.values())
