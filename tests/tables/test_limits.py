"""Small files that would take much memory or time. None is timed: without its guard, each would exhaust the machine."""

import json
import struct
import zlib
from datetime import datetime, timedelta

import pytest

from dss.documents import load_json
from dss.errors import InputError
from dss.limits import MAX_JSON_DEPTH
from dss.tables import (
    BrokenCell,
    Column,
    File,
    Layout,
    Reading,
    Sheet,
    cell_text,
    read_duration,
    read_sheets,
)
from planning.formats._job_lists import import_job_list
from tests.archives import SHEET, members_of, ods, ods_cell, ods_row, xlsx, zipped

WIDE = '<row r="1"><c r="XFD1"><v>1</v></c></row>'
TOO_MUCH = {
    "repeated cells": (ods(ods_row(ods_cell("x", 90), repeated=1_000_000)), "30,000,000 cells"),
    "many sheets together": (ods(*[ods_row(ods_cell("x", 20), repeated=1_000_000)] * 50), "30,000,000 cells"),
    "repeated text": (ods(ods_row(ods_cell("x" * 30_000, 10), repeated=100_000)), "400 MB"),
    "repeated spaces": (ods(ods_row(ods_cell('<text:s text:c="2000000000"/>'))), "400 MB"),
    "sheets": (ods(*[""] * 1001), "1,000 sheets"),
    "far apart": (xlsx(WIDE + '<row r="9999"><c r="A9999"><v>1</v></c></row>'), "30,000,000 cells"),
    "nearly empty": (xlsx('<row><c r="Z999999"><v>1</v></c></row>'), "5,000,000 empty cells"),
    "oddly written": (xlsx("<row><c\nr='xfd99999'><v>1</v></c></row>"), "30,000,000 cells"),
    "with a prefix": (xlsx('<x:row><x:c r="XFD9999"><x:v>1</x:v></x:c></x:row>'), "30,000,000 cells"),
    "without places": (xlsx(WIDE + '<row r="9999"><c><v>1</v></c></row>'), "30,000,000 cells"),
    "shared text": (xlsx('<row><c t="s"><v>0</v></c></row>' * 5000, shared="x" * 100_000), "400 MB"),
    "merged again and again": (
        xlsx(
            '<row><c r="A1"><v>1</v></c></row><row><c r="A99"><v>1</v></c></row>',
            "<mergeCells>" + '<mergeCell ref="A1:A99"/>' * 99 + "</mergeCells>",
        ),
        "damaged",
    ),
    "columns": (b"a," * 16_384 + b"a", "16,384 columns"),
    "ragged rows": (b"a," * 9999 + b"a" + b"\n1" * 3001, "30,000,000 cells"),
    "a long cell": (b"a,b\n1," + b"x" * 140_000, "row 2: a cell is longer than the limit of 131,072"),
}


def rows_of(data):
    return read_sheets([File("f", data)])[0].rows


@pytest.mark.parametrize("case", TOO_MUCH)
def test_what_would_not_fit_is_refused_with_its_limit(case):
    data, limit = TOO_MUCH[case]
    with pytest.raises(InputError, match=limit):
        rows_of(data)


def test_a_member_that_understates_its_size_is_refused():
    members = members_of(xlsx('<row><c r="A1"><v>1</v></c></row>'))
    told, whole = members[SHEET], members[SHEET] + b" " * 1000
    data = zipped(members | {SHEET: whole})
    assert rows_of(data) == [[1]]
    for true, false in ((zlib.crc32(whole), zlib.crc32(told)), (len(whole), len(told))):
        data = data.replace(struct.pack("<I", true), struct.pack("<I", false))
    with pytest.raises(InputError, match="damaged"):
        rows_of(data)


def test_empty_cells_that_only_have_a_format_do_not_count():
    filler = ods_row(ods_cell("", 16_384), repeated=1_048_570)
    assert rows_of(ods(ods_row(ods_cell("a", 2), ods_cell("", 16_382)) + filler)) == [["a", "a"]]
    for far in ('<c r="XFD1048576" s="1"/>', '<c s="1" r="XFD1048576"></c>'):
        assert rows_of(xlsx(f'<row><c r="A1"><v>1</v></c></row><row r="1048576">{far}</row>')) == [[1]]


def test_an_error_in_an_ods_cell_is_not_an_empty_cell():
    error = ods_cell("#N/A", 2, 'office:string-value="" calcext:value-type="error"')
    rows = rows_of(ods(ods_row(ods_cell("a", 3)) + ods_row(ods_cell("b"), error)))
    assert rows[1] == ["b", BrokenCell("#N/A"), BrokenCell("#N/A")]


@pytest.mark.parametrize("kind", ["whole", "number", "minutes", "stamp"])
@pytest.mark.parametrize("cell", [float("inf"), datetime.max, timedelta(days=10**8)])
def test_a_huge_value_is_a_fault_of_its_cell(kind, cell):
    layout = Layout("t", "T", (Column("A", kind, key="a"),))
    reading = Reading()
    table = reading.read(reading.table(Sheet("f", "S", [["A"], [cell]]), [layout], lambda sheet: layout))
    is_a_long_time = kind == "minutes" and isinstance(cell, timedelta)  # which the document's limit refuses
    assert [problem.row for problem in table.problems] == ([] if is_a_long_time else [2])


def test_too_long_a_table_is_refused_once_and_not_row_by_row():
    with pytest.raises(InputError, match=r"^f: has 2,001 rows of jobs; the limit is 2,000$"):
        import_job_list([File("f", b"Name,Duration,Due" + b"\na,x,x" * 2001)], Reading())


def test_long_runs_of_spaces_and_digits_are_passed_over_once():
    spaces = " " * 1_000_000
    assert cell_text(f"{spaces}é{spaces}x \n y{spaces}") == f"é{spaces}x y"
    with pytest.raises(ValueError, match="not a duration"):
        read_duration("1" + ",11" * 1_000_000)


@pytest.mark.parametrize(("opening", "closing"), [("[", "]"), ('{"\\\\":', "}"), ('["]\\"]",', "]")])
def test_json_may_be_as_deep_as_its_limit_and_no_deeper(opening, closing):
    text = opening * MAX_JSON_DEPTH + '"[{"' + closing * MAX_JSON_DEPTH
    assert load_json(text) == load_json(text.encode("utf-16")) == json.loads(text)
    for deeper in (f"[{text}]", opening * 100_000):
        with pytest.raises(InputError, match=f"the limit is {MAX_JSON_DEPTH} levels"):
            load_json(deeper)


def test_half_of_a_character_is_refused_and_a_whole_one_kept():
    assert load_json(r'["\ud83d\ude00", "\\ud83d"]') == ["😀", r"\ud83d"]
    for text in (r'["\ud83d"]', r'["\\\uDE00"]'):
        with pytest.raises(InputError, match=r"line 1, column \d.*half of a character"):
            load_json(text)
    with pytest.raises(InputError, match="must be Unicode"):
        load_json(b'"\xed\xa0\xbd"')
