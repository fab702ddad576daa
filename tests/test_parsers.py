"""Valid files and documents, damaged at random, give a result that can be stored, or an InputError."""

import copy
import csv
import io
import json
from contextlib import suppress
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic_core import to_json

from dss.errors import InputError
from dss.tables import File, OutputSheet, Reading, read_sheets, workbook_bytes
from fitting.documents import parse_fit
from fitting.documents._formula import parse_formula, parse_model
from fitting.formats._importing import import_fit
from fitting.formats._starts import read_start
from mcda.documents import parse_study
from mcda.formats._importing import import_study
from mcda.sample import sample_study
from planning.documents import parse_edit, parse_job_list, parse_shop
from planning.formats import import_shop, shop_workbook
from planning.formats._job_lists import import_job_list
from queueing.documents import parse_queue
from queueing.formats._importing import import_queue
from queueing.sample import sample_queue
from tests.archives import members_of, ods, ods_cell, ods_row, zipped
from tests.planning.shops import full_shop, shop_under_way
from tours.documents import parse_tour
from tours.formats._importing import import_tour

EXAMPLES = 8
TRIES = 8  # for each example, whose own cost would otherwise outweigh the parsers'
WORDS = [
    *(
        "",
        " ",
        "-",
        "x",
        "0",
        "-1",
        "0.5",
        "1,250",
        "1e400",
        "1e300",
        "9" * 30,
        "9" * 400,
        "nan",
        "inf",
        "²",
        "٣",
        "５",
    ),
    *("0001-01-01", "9999-12-31 23:59:59", "0001-01-01T00:00+14:00", "2027-02-30", "03/04/2027", "24:00", "99999:59"),
    *("mon", "Total", "Weight", "5%", "1e300 h", "[", "[[]]", '{"a": null}', "a = 1; b", "=1", '"', "`", "#", "../.."),
    *("\x00", "a\x00", "\n", "\r", ",", ";", "\t", "\x85", "\u2028", "\ufeff", "\ud800", "é" * 300, "(", "^", "~"),
]
VALUES = [*WORDS, None, True, 0, -1, 1, 0.5, 1e-320, 1e308, -1e308, 2**63, 10**400, float("nan"), float("inf")]
VALUES += [[], {}, [[]], [None], [{}], [1, 2], {"name": []}, {"": 0}]


def shop_of(files):
    if (outcome := import_shop(files)).shop is None:
        raise InputError(outcome.problems)
    return outcome.shop


IMPORTERS = {
    "shop": shop_of,
    "jobs": lambda files: import_job_list(files, Reading(), 2, 1),
    "study": lambda files: import_study(files, Reading()),
    "queue": lambda files: import_queue(files, Reading(), None, {"arrival_rate": 9, "service_rate": 12, "servers": 1}),
    "tour": lambda files: import_tour(files, Reading()),
    "fit": lambda files: import_fit(files, Reading(), {}, whole=True),
}
TABLES = {
    "shop": "Order,Quantity,Weight,Due,Operation,Centre,Minutes\nA,10,1.5,2027-03-19,P,M,90\nB,5,2,19/3/27,P,N,1:30",
    "jobs": "Name,Duration,Due,Weight,Family,After\nA,2.5,4,1,f,\nB,3,9,2,g,A",
    "study": "Press,Price,Finish\nDirection,min,max\nWeight,2,1\nScale,,poor < good\nq,5%,\nA,12,good\nB,9.5,poor",
    "queue counts": "Start,Calls,Handle time\n2027-03-19 08:00,12,3:25\n2027-03-19 08:30,14,190",
    "queue log": "Date,Arrival,Duration,Wait,Outcome\n2027-03-19,08:01,200,5,agent\n2027-03-19,09:20,0,40,hang",
    "queue weekdays": "Time,Mon,Tue\n08:00-08:30,1,2\n08:30-09:00,3,4",
    "queue shifts": "Name,Days,From,To,Breaks,Cost,Max people\nEarly,Mon-Fri,08:00,16:00,12:00-12:30,95.5,4",
    "tour points": "Name,Latitude,Longitude\nA,38.7,-9.1\nB,41.1,-8.6\nC,40.2,-8.4",
    "tour matrix": ",A,B,C\nA,,1,x\nB,2,,0:30\nC,4,5.5,",
    "fit": "Job,x,y\nA,1,2.5\nB,2,4\nC,3,6.25",
}
TEXTS = {
    "shop JSPLIB": "# two jobs\n2 2\n0 3 1 4\n1 2 0 5\n",
    "shop Brandimarte": "2 2 1.5\n1 2 1 3 2 4\n2 1 1 2 1 2 5\n",
    "shop Singer-Pinedo": "1 2 1\n0 20 2 2 0 3 1 4\n",
    "jobs OR-Library": "1 2\n3 4\n5 6\n",
    "jobs Cicirello": "Begin Problem Specification\nProcess Times:\n3\nWeights:\n1\nDuedates:\n2\nSetup Times:\n-1 0 4",
    "tour nodes": "NAME: t\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3.5 4\n3 10 2\nEOF\n",
    "tour edges": "DIMENSION:3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3",
    "fit spaced": "x y\n1 2.5\n2 4\n3 6\n",
}
JOB = {"name": "A", "duration": 2, "due": 4, "weight": 1, "release": 0, "family": "f"}
TOUR = {"stops": ["A", "B", "C"], "forbidden": [{"from": "A", "to": "B", "both_ways": False}]}
DOCUMENTS = {
    "shop": (parse_shop, full_shop()),
    "shop under way": (parse_shop, shop_under_way()),
    "jobs": (
        parse_job_list,
        {"jobs": [JOB, JOB | {"name": "B", "after": ["A"]}], "changeovers": [{"to": "f", "duration": 1}]},
    ),
    "edit": (parse_edit, {"kind": "breakdown", "centre": "M", "from": "2027-03-19T08:00", "to": "2027-03-19T09:00"}),
    "study": (parse_study, sample_study().as_json()),
    "queue": (parse_queue, (queue := sample_queue().as_json()) | {"demand": queue["demand"][:3]}),
    "tour of costs": (parse_tour, TOUR | {"costs": [[0, 1, None], [2, 0, 3], [4, 5.5, 0]]}),
    "tour of points": (parse_tour, TOUR | {"points": [[0, 0], [1, 2], [3, 4]], "distance": "great-circle"}),
    "fit": (parse_fit, {"model": "y ~ a*x", "start": {"a": 1}, "data": {"x": [1, 2, None], "y": [2, 4, 6]}}),
    "ready fit": (parse_fit, {"model": "power-law", "x": "q", "y": "t", "data": {"q": [1, 2], "t": [2, 4]}}),
    "formula": (parse_fit, {"name": "F", "formula": "(x - 1)^2", "start": {"x": 0}}),
}


def seeded(test):
    return settings(max_examples=EXAMPLES)(given(random=st.randoms(use_true_random=True))(test))


def check(read, valid, damage):
    read(valid)
    for _ in range(TRIES):
        try:
            result = read(damage(valid)).as_json()
        except InputError as error:
            result = [problem.as_json() for problem in error.problems]
            assert result
            to_json(result)
        else:
            assert r"\u0000" not in json.dumps(result, allow_nan=False), "PostgreSQL would refuse it"
            to_json(result)


def importer(case):
    return lambda data: IMPORTERS[case.split()[0]]([File("t", data)])


def damaged_bytes(data, random):
    for _ in range(random.randint(1, 2)):
        at, word = random.randrange(len(data) + 1), random.choice(WORDS).encode(errors="surrogatepass")
        piece = random.choice([b"", word, word, random.randbytes(1), data[random.randrange(len(data) + 1) :][:20]])
        data = data[:at] + piece + data[at + random.choice([0, 1, 1, 2, 8, len(data)]) :]
    return data


def damaged_rows(rows, random, cells):
    rows = [list(row) for row in rows]
    for _ in range(random.randint(1, 3)):
        row = random.choice(rows)
        at, cell = random.randrange(len(row)), random.choice([*random.sample(cells, 3), *random.sample(row, 1)])
        match random.randrange(8):
            case 0:
                rows.insert(random.randrange(len(rows)), list(row))
            case 1:
                rows = rows[: random.randint(1, len(rows))]
            case 2:
                for own in rows[1:]:
                    own[at] = cell
            case _:
                row[at] = cell
    return rows


def csv_of(rows):
    csv.writer(buffer := io.StringIO()).writerows([str(cell).replace("\x00", "") for cell in row] for row in rows)
    return buffer.getvalue().encode(errors="replace")


def places_in(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places_in(value[key])


def damaged_document(document, random):
    holder = [copy.deepcopy(document)]
    for _ in range(random.randint(1, 2)):
        places = list(places_in(holder))
        (parent, key), (other, other_key) = random.choice(places), random.choice(places)
        match random.randrange(8):
            case 0 if parent is not holder:
                del parent[key]
            case 1 if isinstance(parent, dict):
                parent[random.choice(WORDS)] = parent.pop(key)
            case 2:
                parent[key] = copy.deepcopy(other[other_key])
            case _:
                parent[key] = copy.deepcopy(random.choice(VALUES))
    return holder[0]


@pytest.mark.parametrize("case", DOCUMENTS)
@seeded
def test_documents(case, random):
    check(*DOCUMENTS[case], lambda document: damaged_document(document, random))


@pytest.mark.parametrize("case", [case for case in DOCUMENTS if case.split()[0] in IMPORTERS])
@seeded
def test_json_files(case, random):
    read, document = importer(case), DOCUMENTS[case][1]
    check(lambda own: read(json.dumps(own).encode()), document, lambda own: damaged_document(own, random))


@pytest.mark.parametrize("case", [*TABLES, *TEXTS])
@seeded
def test_text_files(case, random):
    check(importer(case), (TABLES | TEXTS)[case].encode(), lambda data: damaged_bytes(data, random))


@pytest.mark.parametrize("case", TABLES)
@seeded
def test_cells(case, random):
    read, rows = importer(case), list(csv.reader(io.StringIO(TABLES[case])))
    check(lambda own: read(csv_of(own)), rows, lambda own: damaged_rows(own, random, WORDS))


@cache
def shop_tables():
    sheets = read_sheets([File("t", shop_workbook(parse_shop(full_shop())))])
    return {f"{sheet.name}.csv": sheet.rows for sheet in sheets if len(sheet.rows[0]) > 1}


@seeded
def test_cells_of_a_whole_shop(random):
    def damage(tables):
        name = random.choice(list(tables))
        return tables | {name: damaged_rows(tables[name], random, WORDS)}

    check(lambda tables: shop_of([File(name, csv_of(rows)) for name, rows in tables.items()]), shop_tables(), damage)


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
@seeded
def test_workbooks(kind, random):
    def damage(data):
        members = members_of(data)
        path = random.choice([path for path in members if "theme" not in path and "docProps" not in path])
        return random.choice(
            [damaged_bytes(data, random), zipped(members | {path: damaged_bytes(members[path], random)})]
        )

    headings, *rows = [line.split(",") for line in TABLES["fit"].splitlines()]
    if kind == "xlsx":
        members = members_of(workbook_bytes([OutputSheet("S", headings, rows)]))
        valid = zipped({path: data for path, data in members.items() if "docProps" not in path})  # they hold the time
    else:
        valid = ods("".join(ods_row(*map(ods_cell, row)) for row in [headings, *rows]))
    check(importer("fit"), valid, damage)


@pytest.mark.parametrize("read", [parse_formula, parse_model, read_start])
@given(words=st.lists(st.sampled_from([*WORDS, *"+-*/^()~=xy2", "exp(", "**", "`a b`", "pi"]), max_size=12))
def test_formulas_and_starts(read, words):
    with suppress(InputError):
        assert read("".join(words)) is not None
