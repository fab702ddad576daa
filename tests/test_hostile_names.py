"""Names that hold formulas, HTML or quotes stay text in whatever is exported."""

import csv
import io
import re
from types import SimpleNamespace

import openpyxl
import pytest

from dss.tables import csv_bytes, workbook_bytes
from dss.web.views import download
from fitting.documents import FitOptions, parse_fit
from fitting.engine import run_fit
from fitting.formats import fit_csv, fit_workbook
from mcda.documents import parse_study
from mcda.engine import rank_study
from mcda.formats import ranking_csv, study_workbook
from planning.documents import JobSequence, parse_job_list
from planning.formats._job_lists import sequence_sheet
from queueing.formats import result_csv, result_workbook
from tests.queueing import queues
from tours.documents import TourOptions, parse_tour
from tours.engine import formulation_file
from tours.formats import stop_list_csv, tour_workbook

NAMES = ["=1+1", '@SUM("a","b")', "-2+3;=4", "<r><b>'x'</b></r>", "{=A1}", "\\ End *\\ ENDATA"]


def of_a_sequence():
    jobs = parse_job_list({"jobs": [{"name": name, "duration": 1, "due": 1} for name in NAMES]})
    done = [SimpleNamespace(name=name, changeover=0, start=0, end=1, lateness=0) for name in NAMES]
    sheet = sequence_sheet(jobs, JobSequence.model_construct(jobs=done))
    return csv_bytes(sheet), workbook_bytes([sheet])


def of_a_study():
    document = {"alternatives": NAMES, "criteria": [{"name": name} for name in NAMES]}
    study = parse_study(document | {"performances": [[row] * len(NAMES) for row in range(len(NAMES))]})
    ranking = rank_study(study)
    return ranking_csv(ranking), study_workbook(study, ranking)


def of_a_roster():
    shifts = [{"name": name, "from": "08:00", "to": "09:00", "min_people": 1} for name in NAMES]
    result = queues.result({"service_rate": 12, "demand": queues.demand([9, 9]), "shifts": shifts}, "roster")
    return result_csv(result), result_workbook(result)


def of_a_tour():
    legs = [{"to": name, "cost": 1, "arrival": 1} for name in NAMES[1:]]
    result = {"tour": NAMES, "legs": legs, "objective": "length", "cost": 5, "lower_bound": 5, "gap": 0, "optimal": 1}
    return stop_list_csv(result), tour_workbook(result)


def of_a_minimum():
    result = run_fit(parse_fit({"formula": "+".join(f"`{name}`^2" for name in NAMES)}), FitOptions())
    return fit_csv(result), fit_workbook(result)


def of_a_fit():
    model = "y ~ " + "+".join(f"`{name}`*x^{power}" for power, name in enumerate(NAMES))
    result = run_fit(parse_fit({"model": model, "data": {"x": [*range(1, 10)], "y": [1, 4, 2] * 3}}), FitOptions())
    return fit_csv(result), fit_workbook(result)


@pytest.mark.parametrize("exports", [of_a_sequence, of_a_study, of_a_roster, of_a_tour, of_a_minimum, of_a_fit])
def test_in_tables(exports):
    text, workbook = exports()
    rows = csv.reader(io.StringIO(text.decode("utf-8-sig")), quoting=csv.QUOTE_NONNUMERIC)
    texts = {cell for row in rows for cell in row if isinstance(cell, str)}
    assert not any(cell.startswith(tuple("=+-@")) for cell in texts)
    assert {cell.removeprefix("'") for cell in texts} >= set(NAMES)
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(workbook)) for row in sheet for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    assert {cell.value for cell in cells} >= set(NAMES)


@pytest.mark.parametrize("name", [*NAMES, '../"a".exe\r\nSet-Cookie: b', "", "é" * 300])
def test_in_the_name_of_a_download(name):
    header = download(b"", "text/csv", name, "csv")["Content-Disposition"]
    file_name = header.removeprefix("attachment; ").removeprefix("filename*=utf-8''").removeprefix("filename=")
    assert re.fullmatch(r'("?)[\w%][\w%-]*\.csv\1', file_name)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_model_file_does_not_depend_on_names(suffix):
    def written(names):
        tour = parse_tour({"name": names[-1], "stops": names, "points": [[at, at * at] for at in range(len(names))]})
        return formulation_file(tour, TourOptions(formulations=["MTZ"]), suffix)

    assert written(NAMES) == written(list("abcdef"))
