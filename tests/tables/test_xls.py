"""Workbooks of Excel 97 to 2003, as xlwt writes them."""

import io
import random
import struct
from contextlib import suppress
from datetime import date, datetime

import pytest
import xlwt

from dss.errors import InputError
from dss.tables import BrokenCell, File, read_sheets
from dss.tables._xls import xls_facts

DAY, MOMENT = (xlwt.easyxf(num_format_str=code) for code in ("DD/MM/YYYY", "DD/MM/YYYY hh:mm"))


def xls(*fillers, name="S"):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for number, fill in enumerate(fillers):
        fill(book.add_sheet(f"{name}{number}"))
    book.save(buffer)
    return buffer.getvalue()


def rows_of(data):
    return [sheet.rows for sheet in read_sheets([File("f", data)])]


def mixed(sheet):
    sheet.write(0, 0, "Łódź")
    sheet.write(0, 1, True)
    sheet.row(0).set_cell_error(2, "#N/A!")
    sheet.write(1, 0, datetime(2027, 3, 19), DAY)
    sheet.write(1, 1, datetime(2027, 3, 19), MOMENT)
    sheet.write(1, 2, datetime(2027, 3, 19, 17, 5), MOMENT)


@pytest.mark.parametrize("name", ["Orders", "Preços", "Заказы"])
def test_errors_and_midnights_are_read_as_they_are_shown(name):
    moments = [date(2027, 3, 19), datetime(2027, 3, 19), datetime(2027, 3, 19, 17, 5)]
    data = xls(lambda sheet: sheet.write(0, 2, 5), mixed, name=name)
    assert rows_of(data) == [[["", "", 5]], [["Łódź", True, BrokenCell("#N/A")], moments]]


def test_a_formula_that_gave_an_error_is_not_an_empty_cell():
    data = xls(lambda sheet: sheet.write(0, 0, xlwt.Formula("1/0")))
    empty, division_by_zero = bytes.fromhex("030000000000ffff"), bytes.fromhex("020007000000ffff")
    assert rows_of(data.replace(empty, division_by_zero)) == [[[BrokenCell("#DIV/0!")]]]


def test_shared_text_is_counted_across_the_records_that_it_fills():
    chance = random.Random(1)
    texts = [chance.choice("aж") * chance.randint(1, 9000) + str(row) for row in range(60)]

    def fill(sheet, texts):
        for row, text in enumerate(texts):
            sheet.write(row, 0, text) if row % 3 else sheet.write_rich_text(row, 0, [(text, xlwt.Font())])

    data = xls(lambda sheet: fill(sheet, texts), lambda sheet: fill(sheet, "x" * 60), lambda sheet: None)
    long, short, _ = (sheet.unpacked for _, sheet in xls_facts(data))
    assert long - short == sum(map(len, texts)) - 60
    assert rows_of(data)[0] == [[text] for text in texts]


def repeated_text(sheet):
    for row in range(14_000):
        sheet.write(row, 0, "x" * 32_000)


@pytest.mark.parametrize(
    ("fill", "limit"), [(lambda sheet: sheet.write(65_535, 255, 1), "5,000,000 empty cells"), (repeated_text, "400 MB")]
)
def test_what_would_not_fit_is_refused_with_its_limit(fill, limit):
    with pytest.raises(InputError, match=limit):
        rows_of(xls(fill))


def test_sectors_in_a_loop_are_refused_however_long_the_workbook_claims_to_be():
    data = bytearray(xls(mixed))
    [table] = struct.unpack_from("<I", data, 76)
    struct.pack_into("<I", data, 512 * (table + 1), 0)  # the first sector follows itself
    struct.pack_into("<I", data, data.index("Workbook".encode("utf-16-le")) + 120, 2**32 - 2)
    with pytest.raises(InputError, match="damaged"):
        rows_of(bytes(data))


def test_a_password_is_named():
    code_page, password = (struct.pack("<HH", kind, 2) for kind in (0x42, 0x2F))
    with pytest.raises(InputError, match="protected by a password"):
        rows_of(xls(mixed).replace(code_page, password))


def test_a_damaged_file_is_read_or_refused():
    chance, whole, read = random.Random(2), xls(mixed, mixed), 0
    for _ in range(300):
        data = bytearray(whole)
        for place in chance.sample(range(8, len(data)), 4):
            data[place] = chance.randrange(256)
        with suppress(InputError):
            read += bool(rows_of(bytes(data)))
    assert 0 < read < 300
