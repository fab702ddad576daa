"""Headings as words and qualifiers, and values as people write them."""

import io
from datetime import time, timedelta

import openpyxl
import pytest
import xlsxwriter
import xlwt

from dss.errors import InputError, suggestion
from dss.tables import Column, Layout, Reading, ReadOptions, read_figures, read_heading
from dss.tables._places import read_angle, read_position
from tests.reading import files_of, read_with, said
from tours.formats._importing import import_tour

WORK = Layout(
    "work",
    "Work",
    (
        Column("Order", key="order", required=True),
        Column("Run time", "minutes", key="run"),
        Column("Speed", "rate", key="speed"),
        Column("Due", "deadline", "delivery", "due"),
        Column("Closes", "clock", key="closes"),
        Column("Done", "percent", key="done"),
        Column("Priority", "priority", key="priority"),
    ),
    about="order",
    telling="window",
    keeps_details=True,
)


def reading_of(content, **options):
    reading = Reading(ReadOptions(**options))
    for sheet in reading.sheets(files_of(content)):
        reading.read(reading.table(sheet, [WORK], lambda sheet: WORK))
    reading.check()
    return reading


def rows(content, **options):
    return [record.values for record in reading_of(content, **options).tables[0].records]


@pytest.mark.parametrize(
    ("heading", "words", "unit"),
    [
        ("Avg Talk (s)", ("talk",), "s"),
        ("MR Mins", ("setup",), "min"),
        ("mean_handle_time_sec", ("handle", "time"), "s"),
        ("hours_per_piece", (), "h/piece"),
        ("Time per piece (s)", ("time",), "s/piece"),
        ("Rate ($/h)", ("rate",), "$/h"),
        ("Paper (gsm)", ("paper",), "g/m2"),
        ("Rüstzeit [Std]", ("setup", "time"), "h"),
        ("Stueckzeit (Sek)", ("time",), "s/piece"),
        ("Peças por hora", (), "pieces/h"),
        ("Durée d'exécution (mn)", ("duration", "run"), "min"),
        ("WorkCenter", ("work", "centre"), "None"),
        ("Press S", ("press", "s"), "None"),
        ("Date/Time", ("date", "time"), "None"),
    ],
)
def test_a_heading_is_words_and_a_unit(heading, words, unit):
    assert (read_heading(heading).subject, str(read_heading(heading).unit)) == (words, unit)


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("Planned Run Hrs", "1.5", "run", 90),
        ("Run time (mm:ss)", "12:00", "run", 12),
        ("Run time", "1:20", "run", 80),
        ("Laufzeit (Std)", "2", "run", 120),
        ("Speed (pcs/min)", "2", "speed", 120),
        ("Speed (min/1000)", "10", "speed", 6000),
        ("Speed", "9000 sph", "speed", 9000),
        ("Cycle time (s)", "30", "speed", 120),
        ("Due", "991001", "due", "1999-10-01T23:59"),
        ("Due (dd/mm/yyyy)", "03/04/2027", "due", "2027-04-03T23:59"),
        ("Due (UTC)", "2027-06-01 12:00", "due", "2027-06-01T12:00+00:00"),
        ("Fecha de entrega", "19 de marzo de 2027", "due", "2027-03-19T23:59"),
        ("Lieferdatum", "19. März 2027", "due", "2027-03-19T23:59"),
        ("Done", "40%", "done", 40),
        ("Done", "40\u202f%", "done", 40),
    ],
)
def test_a_qualifier_converts_its_value(heading, cell, key, value):
    assert rows(f"Order ID;{heading}\nA\xa01;{cell}") == [{"order": "A 1", key: pytest.approx(value)}]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Speed (m/min)", "85"),
        ("Speed per shift", "8000"),
        ("Wash (min)", "10"),
        ("Paper ETA", "2027-03-19"),
        ("Window", "09:00-12:00"),
    ],
)
def test_an_unused_column_that_may_matter_is_a_question_until_it_is_answered(heading, cell):
    text = f"Order;Run time;{heading}\nA;5;{cell}"
    [warning] = reading_of(text).warnings
    assert (warning.column, warning.option) == (heading, "columns")
    assert rows(text) == [{"order": "A", "run": 5, "details": {heading: cell}}]
    assert reading_of(text, columns={"detail": heading}).warnings == []


def test_other_unused_columns_are_details_and_stop_nothing():
    reading = reading_of("Order,Title,Price,Order date,\nA,#N/A?,12,2027-03-01,loose")
    details = {"Title": "#N/A?", "Price": "12", "Order date": "2027-03-01", "Column E": "loose"}
    assert (reading.tables[0].records[0].values["details"], reading.warnings) == (details, [])


def test_units_may_stand_in_a_column_a_row_or_the_options():
    expected = [120, 30]
    for text, options in (
        ("Order,Run time,Unit\nA,2,h\nB,30,min", {}),
        ("Order,Run time\n,(h)\nA,2\nB,0.5", {}),
        ("Order,Run time (min)\nA,2\nB,0.5", {"units": {"Run time (min)": "h"}}),
    ):
        assert [row["run"] for row in rows(text, **options)] == expected
    with pytest.raises(InputError, match=r'^t.csv, row 3, column C \(Unit\): "parsecs" is not a known unit[^\n]*$'):
        rows("Order,Run time,Unit\nA,2,h\nB,30,parsecs")


@pytest.mark.parametrize(
    ("words", "numbers"),
    [
        ("High Medium Low", [3, 2, 1]),
        ("Normal High Urgent", [1, 2, 3]),
        ("Alta Média Baixa", [3, 2, 1]),
        ("High Normal", [2, 1]),
        ("Low High", [1, 3]),
        ("Low Normal High Rush", [1, 1, 2, 3]),
        ("1-High 3", [2, 3]),
    ],
)
def test_priorities_in_words(words, numbers):
    assert [row["priority"] for row in rows("Order,Priority\n" + "\n".join(f"A,{w}" for w in words.split()))] == numbers


@pytest.mark.parametrize(
    ("cells", "values", "unit", "at_fault"),
    [
        (["EUR 950", "€890", "900 €"], [950, 890, 900], "EUR", []),
        (["US$950", "$1,200.50", "TBC"], [950, 1200.5, None], "US$", []),
        (["€9.50 each", "€8.90", "$9"], [9.5, 8.9, None], "€", [2]),
        (["90 g/m2", "100 gsm", "heavy"], [90, 100, None], "g/m2", [2]),
        (["3 days", "1 day", "2 weeks"], [3, 1, 14], "days", []),
        (["€1.2k", "€950"], [1200, 950], "€", []),
        (["0.4", "0.5", "60%"], [0.4, 0.5, None], "", [2]),
        (["1:20", "55 min", time(2, 10)], [80, 55, 130], "min", []),
    ],
)
def test_figures_share_a_unit_and_one_odd_cell_is_blamed_alone(cells, values, unit, at_fault):
    figures = read_figures(cells, None, read_heading("Figure"))
    assert (figures.values, figures.unit, list(figures.faults)) == (values, unit, at_fault)


def test_coordinates():
    assert [read_angle(text, "longitude") for text in ("0.12W", "W 0,12", "-0.12", "0°07'12\"W")] == pytest.approx(
        [-0.12] * 4
    )
    pairs = ("51.5, -0.12", "51.5N 0.12W", "0.12W, 51.5N", "51,5; -0,12", "POINT (-0.12 51.5)", "(51.5,-0.12)")
    assert [read_position(text) for text in pairs] == [[51.5, -0.12]] * len(pairs)
    for text, cause in (("0.12W", "not a latitude"), ("-51N", "not a latitude"), ("9.1O", "west .* or east")):
        with pytest.raises(ValueError, match=cause):
            read_angle(text, "latitude")


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_workbook_that_counts_from_1904(kind):
    cells, buffer = [("A", ""), (45003.5, ""), (1, "hh:mm"), (1.25, "hh:mm")], io.BytesIO()
    if kind == "xlsx":
        book = xlsxwriter.Workbook(buffer, {"date_1904": True})
        sheet, style, save = book.add_worksheet(), lambda code: book.add_format({"num_format": code}), book.close
    else:
        (book := xlwt.Workbook()).dates_1904 = True
        sheet, style, save = (
            book.add_sheet("S"),
            lambda code: xlwt.easyxf(num_format_str=code),
            lambda: book.save(buffer),
        )
    for column, (heading, (value, code)) in enumerate(zip(["Order", "Due", "Closes", "Run time"], cells, strict=True)):
        sheet.write(0, column, heading)
        sheet.write(1, column, value, style(code or "General"))
    save()
    run = timedelta(days=1.25) / timedelta(minutes=1)
    assert rows(buffer.getvalue()) == [{"order": "A", "due": "2027-03-19T12:00", "closes": "24:00", "run": run}]


def test_totals_are_left_out_and_names_like_them_are_not():
    text = "Order,Run time\nA,10\nB,20\n,30\nTotal Oil,5\nC,6\nGrand total,41"
    assert [row["order"] for row in rows(text)] == ["A", "B", "Total Oil", "C"]
    doubtful = "Order,Run time\nA,10\nB,20\nTotal,99"
    assert [own.option for own in reading_of(doubtful).warnings] == ["totals"]
    assert (len(rows(doubtful)), len(rows(doubtful, totals="keep"))) == (2, 3)


def test_rows_can_be_chosen_and_cells_corrected():
    text = "Order,Run time,Site\nA,soon,North\nB,2,South"
    reading = reading_of(text, only={"site": ["north"]}, sheets={"t.csv": {"cells": {"B2": "7"}}})
    assert [record.values["run"] for record in reading.tables[0].records] == [7]
    assert '1 of its 2 rows is left out, for "South"' in said(reading)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"run": "Tyme"}}, 'no column is headed "Tyme"; did you mean "Time"'),
        ({"columns": {"colour": "Time"}}, 'there is no field "colour"; there are order, run'),
        ({"columns": {"run": "Time"}, "units": {"Time": "ells"}}, '"ells" is not a known unit'),
        ({"only": {"Order": ["Z"]}}, 'no row has "Z"'),
    ],
)
def test_an_option_that_applies_to_nothing_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        rows("Order,Time\nA,5", **options)


@pytest.mark.parametrize(
    ("text", "kind"), [('<?xml version="1.0"?>\n<XMCDA/>', "XML.*XMCDA"), ("<html><table>", "a web page")]
)
def test_markup_is_named(text, kind):
    with pytest.raises(InputError, match=f"is {kind}"):
        rows(text)


def test_a_suggestion_is_plausible():
    known = ["After", "Minutes", "Rate", "Heidelberg XL 106"]
    assert [suggestion(word, known) for word in ("Paper", "Date", "Width")] == [""] * 3
    assert all(suggestion(word, known) for word in ("Minuets", "Aftr", "heidelberg"))


def test_hidden_rows_are_pointed_out():
    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (["Name", "X", "Y"], ["A", 0, 0], ["B", 10, 5], ["C", 3, 20]):
        workbook.active.append(row)
    workbook.active.row_dimensions[3].hidden = True
    workbook.save(saved)
    assert "row 3: is hidden in the workbook" in read_with(import_tour, saved.getvalue(), name="t.xlsx")[1]
