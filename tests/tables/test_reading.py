import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from dss.errors import InputError
from dss.tables import Column, File, Layout, Reading, ReadOptions

JOBS = Layout(
    "jobs",
    "Jobs",
    (
        Column("Name", required=True, key="name"),
        Column("Copies", "whole", key="copies"),
        Column("Price", "number", key="price"),
        Column("Time", "minutes", "minutes", key="time"),
        Column("Due", "deadline", "due date", key="due"),
    ),
)
CLEAN = "Name,Copies,Price,Due date\nSão João,12000,1.5,2027-03-19 17:00\nCafé,5,1234.25,2027-04-02\n"
EXPECTED = [
    {"name": "São João", "copies": 12000, "price": 1.5, "due": "2027-03-19T17:00"},
    {"name": "Café", "copies": 5, "price": 1234.25, "due": "2027-04-02T23:59"},
]


def table(data, **options):
    reading = Reading(ReadOptions(**options))
    [sheet] = reading.sheets([File("jobs", data if isinstance(data, bytes) else data.encode())])
    return reading.read(reading.table(sheet, [JOBS], lambda sheet: JOBS))


def values(data, **options):
    found = table(data, **options)
    assert found.problems == []
    return [record.values for record in found.records]


def column_text(heading, *cells):
    return "\n".join([f"Name;{heading}", *(f"x;{cell}" for cell in cells)])


def column(heading, *cells, **options):
    return [list(row.values())[1] for row in values(column_text(heading, *cells), **options)]


def workbook(*rows, change=lambda sheet: None):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    assert values(CLEAN.encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Drukarnia Łódź, książka żółta", "cp1250"),
        ("Городская библиотека", "cp1251"),
        ("Δημοτική βιβλιοθήκη", "cp1253"),
    ],
)
def test_other_code_pages_are_recognised_and_noted(name, encoding):
    found = table(f"Name;Copies\n{name};5\n".encode(encoding))
    assert (found.records[0].values["name"], len(found.notes)) == (name, 1)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Jobs, March 2027\n\n" + CLEAN.replace("\nCafé", "\n,,,\n\nCafé") + ",,,\n",
        "Name;Copies;Price;Due date\nSão João;12.000;1,5;19.03.2027 17:00\nCafé;5;1.234,25;02.04.2027\n",
        ' DUE_DATE , price,NAME,copies\n3/19/27 5:00 PM,1.5, São João ,"12,000"\n4/2/27,"1,234.25",Café,5\n',
        "Name;Copies;Price;Due\nSão João;12\xa0000;1,5;Fri 19 March 2027 17h00\nCafé;5;1 234,25;Apr 2, 2027\n",
    ],
)
def test_untidy_files_read_as_the_clean_one(text):
    assert values(text) == EXPECTED


@pytest.mark.parametrize(
    "text", ["90", "90.0", "1:30", "01:30:00", "90 min", "1,5 h", "1.5h", "1h30", "1 h 30 min", "PT1H30M"]
)
def test_ways_to_write_ninety_minutes(text):
    assert column("Time", text) == [90]


def test_a_heading_may_give_the_unit():
    assert column("Time (h)", "1,5", "0,67", "20 min") == [90, 40, 20]
    assert column("Minutes", "37.2", "1,200.0") == [38, 1200]


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Time", "1.5", "give its unit"),
        ("Minutes", "0.0625", "give its unit"),
        ("Time", "2 days", "working time varies"),
        ("Time", "-1:30", "negative"),
        ("Time", "1:75", "not a duration"),
        ("Copies", "2.5", "not a whole number"),
        ("Copies", "1,2,3", "not a number"),
        ("Price", "1,250", "may be 1.25 or 1250"),
        ("Due", "31/02/2027", "not a date"),
        ("Due", "19/03", "not a date"),
    ],
)
def test_a_doubtful_cell_is_refused_at_its_place(heading, cell, cause):
    [problem] = table(column_text(heading, cell)).problems
    assert (problem.row, problem.column, cause in problem.message) == (2, heading, True)


def test_the_rest_of_a_column_or_the_user_settles_the_decimal_mark():
    assert column("Price", "1,250", "2,5") == [1.25, 2.5]
    assert column("Price", "1,250", "2.5") == [1250, 2.5]
    assert column("Price", "1,250", decimal="comma") == [1.25]


def test_dates_that_read_both_ways_are_asked_about_once():
    [question] = table(column_text("Due", "03/04/2027", "05/05/2027", "06/04/2027")).problems
    assert question.option == "dates"
    assert column("Due", "03/04/2027", dates="day-first") == ["2027-04-03T23:59"]
    assert column("Due", "03/04/2027", "03/13/2027") == ["2027-03-04T23:59", "2027-03-13T23:59"]
    assert table(column_text("Due", "13/04/2027", "04/13/2027")).problems[0].option == "dates"
    assert "when read day-first" in table(column_text("Due", "04/13/2027"), dates="day-first").problems[0].message


@pytest.mark.parametrize(
    ("text", "cause"), [("Name,Price\nx,1,5\n", "more cells than the header"), ("Name,Due,Due\nx,,\n", "two columns")]
)
def test_a_table_whose_columns_are_unsure_is_refused(text, cause):
    assert cause in table(text).problems[0].message


def test_an_open_quote_is_placed():
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        table('Name,Copies\n"x,5\ny,6\n')


def test_excel_dates_durations_and_numbers():
    rows = [
        [1001, time(1, 30), datetime(2027, 3, 19, 17)],
        ["b", timedelta(hours=26), date(2027, 3, 19)],
        ["c", 45, 46465.5],
        ["d", "1:30", datetime(2027, 3, 19)],
    ]
    assert [tuple(row.values()) for row in values(workbook(["Jobs"], [], ["Name", "Time", "Due"], *rows))] == [
        ("1001", 90, "2027-03-19T17:00"),
        ("b", 1560, "2027-03-19T23:59"),
        ("c", 45, "2027-03-19T12:00"),
        ("d", 90, "2027-03-19T00:00"),
    ]


def test_a_column_of_nothing_but_midnights_holds_dates():
    assert values(workbook(["Name", "Due"], ["a", datetime(2027, 3, 19)]))[0]["due"] == "2027-03-19T23:59"


def test_a_merged_cell_speaks_for_its_rows():
    data = workbook(["Name", "Copies"], ["a", 1], [None, 2], change=lambda sheet: sheet.merge_cells("A2:A3"))
    assert [row["name"] for row in values(data)] == ["a", "a"]


@pytest.mark.parametrize(("cell", "cause"), [("#N/A", "holds #N/A"), ("=TODAY()+3", "a formula without a result")])
def test_a_broken_cell_is_not_taken_for_an_empty_one(cell, cause):
    assert cause in table(workbook(["Name", "Due"], ["a", cell])).problems[0].message


def test_workbooks_that_would_not_fit_in_memory_are_refused():
    with pytest.raises(InputError, match="stray cell"):
        table(workbook(["Name"], change=lambda sheet: sheet.cell(1_000_000, 16_000, "x")))
    buffer = io.BytesIO(workbook(["Name"]))
    with (
        zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("pad", "w") as pad,
    ):
        for _ in range(401):
            pad.write(bytes(2**20))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        table(buffer.getvalue())
