import csv
import io
from datetime import datetime

import openpyxl

from planning.documents import parse_shop
from planning.formats import plan_csv, plan_workbook
from tests.planning.shops import full_shop, planned


def with_hostile_customer():
    document = full_shop()
    document["orders"][0]["customer"] = '=HYPERLINK("x")'
    return parse_shop(document), planned(document)


def test_the_workbook_lists_work_machine_by_machine_with_real_dates_and_no_formula():
    workbook = openpyxl.load_workbook(io.BytesIO(plan_workbook(*with_hostile_customer())))
    rows = list(workbook["Operations"].values)
    assert [row[1] for row in rows[1:]] == ["A1", "B1", "A2", "B2", "A3"]
    assert rows[2][4:8] == (datetime(2027, 3, 15, 10, 45), datetime(2027, 3, 15, 14, 5), 200, 45)
    assert rows[1][9] == '=HYPERLINK("x")'
    assert not any(cell.data_type == "f" for sheet in workbook for row in sheet for cell in row)
    assert list(workbook["Busy hours"].values)[1][1] == round((120 + 45 + 200) / 60, 2)


def test_the_csv_of_orders_marks_the_late_and_defuses_formulas():
    first, second = csv.DictReader(io.StringIO(plan_csv(*with_hostile_customer(), "orders").decode("utf-8-sig")))
    assert first["Customer"] == '\'=HYPERLINK("x")'
    assert (second["Late"], second["Lateness (h)"], second["End"]) == ("yes", "2.08", "2027-03-15 14:05")
