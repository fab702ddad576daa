"""TSPLIB, tables, and the command."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from dss.cli import main
from dss.errors import InputError
from dss.tables import File, Reading
from tests.reading import read_with
from tours.documents import parse_tour
from tours.documents._parsing import matrix_of
from tours.engine import solve_tour
from tours.formats import stop_list_csv
from tours.formats._importing import import_tour
from tours.formats._sheets import pasted_tables
from tours.sample import sample_tour

INF = np.inf
FOUR = [[INF, 1, 2, 3], [1, INF, 4, 5], [2, 4, INF, 6], [3, 5, 6, INF]]
HEAD = "NAME : t\nTYPE: TSP\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: {}\n"


def imported(*texts):
    return import_tour([File("stops.txt", text.encode()) for text in texts], Reading())


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3\n1 0 4 5 2 4\n100000000 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_every_layout_of_tsplib(layout, numbers):
    text = HEAD.format(4, "EXPLICIT") + f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF\n"
    assert matrix_of(imported(text)).tolist() == FOUR


@pytest.mark.parametrize(
    ("kind", "far", "cost"),
    [
        ("EUC_2D", "1.5 2", 3),
        ("CEIL_2D", "1 2", 3),
        ("MAN_2D", "1.2 -2.3", 4),
        ("MAX_2D", "1.2 -2.3", 2),
        ("ATT", "10 0", 4),
        ("GEO", "0 1.30", 167),
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 3 6", 11),
        ("MAX_3D", "2 3 6", 6),
    ],
)
def test_every_distance_of_tsplib(kind, far, cost):
    text = HEAD.format(2, kind) + f"NODE_COORD_SECTION\n2 {far}\n1 {'0 ' * len(far.split())}\n"
    assert matrix_of(imported(text))[0, 1] == cost


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C,D\nA,,1,2,3\nB,1,,4,5\nC,2,4,,6\nD,3,5,6,",
        "Minutes between jobs\n\nFrom \\ to;A;B;C;D\nD;3;5;6;-\nA;0;1,0;2;3\nC;2;4;0;6\nB;1;0;4;5",
        "\tA\tB\tC\tD\nA\nB\t1\nC\t2\t4\nD\t3\t5\t6",
        "x,A,B,C,D\nA,,0:01,0:02,0:03\nB,,,0:04,0:05\nC,,,,0:06\nD,,,,",
        ",1,2,3,4\n1,0,1,2,3\n2,1,0,4,5\n3,2,4,0,6\n4,3,5,6,0",
        ",A,B,C,D\na,,1,2,3\nb,1,,4,5\nc,2,4,,6\nd,3,5,6,",
        "-,1.0,2,3\n1,-,4,5\n2,4,-,6\n3,5,6,-",
        ",X,Y,Z,Name\nX,,1,2,3\nY,1,,4,5\nZ,2,4,,6\nName,3,5,6,",
    ],
)
def test_a_matrix_is_read_however_it_is_laid_out(text):
    assert matrix_of(imported(text)).tolist() == FOUR


def test_points_are_not_rounded_and_arcs_can_be_forbidden():
    tour = imported("Stop,X,Y\nA,0,0\nB,1,1\nC,0,0.25", "From,To,Both ways\nA,C,yes\nB,C,")
    assert matrix_of(tour).tolist() == [[INF, 2**0.5, INF], [2**0.5, INF, INF], [INF, 1.25, INF]]


def test_places_keep_their_names_and_decimals_and_follow_the_matrixs_order():
    tour = imported("Kunde,Lat,Lon\nB,38.736,-9.142\nA,38.750,-9.152", ",A,B\nA,,1 h\nB,45 min,")
    assert (tour.stops, tour.points[1], tour.costs) == (["A", "B"], [38.736, -9.142], [[0, 60], [45, 0]])


def test_a_quarter_of_the_globe():
    tour = imported("Place,Lng,Lat\nPole,0,90\nEast,179.5,0\nWest,-179.5,0")
    assert matrix_of(tour)[1].tolist() == pytest.approx([10_007.557, INF, 111.195], abs=1e-3)


@pytest.mark.parametrize("kind", ["round", "press"])
def test_a_tour_pasted_out_reads_back_the_same(kind):
    tour = sample_tour(kind)
    tour = parse_tour(tour.as_json() | {"forbidden": [{"from": tour.stops[1], "to": tour.stops[2]}]})
    assert imported(*filter(None, pasted_tables(tour).values())).as_json() == tour.as_json() | {"name": "stops"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",A,B,C\nA,0,1,2\nB,1,0\nC,2,3,0", r'row 3, column D .*from "B" to "C": is empty'),
        (",A,B\nA,0,1,7\nB,1,0", r"row 2: has more costs than there are names"),
        (",A,B,C\nA,0,1,far\nB,1,0,2\nC,2,3,0", r'row 2, column D \(C\): from "A" to "C": "far" is not a number'),
        (",A,B,C\nA,0,,2\nB,1,0,2\nC,2,3,0", "column C .* is empty; give its cost, or x"),
        (",Red,Blue\nRed,0,1\nBleu,1,0", 'row 3: "Bleu" heads no column; did you mean "Blue"'),
        (",A,B,C\nA,0,1,2\nB,1,0,2", '"C" has no row'),
        ("Name,Street\nA,High Street", "heads neither a matrix"),
        ("Name,X,Y\nA,0,0\nB,1,\n", r"row 3, column C \(Y\): is empty"),
        ("0,101,102,103\n101,0,1,2\n102,3,0,4\n103,5,6,0", "may hold stops' numbers or costs"),
        (",W,X,Y\nW,0,1,2\nX,3,0,4", '"Y" has no row'),
        ("1,10,20\n2,30,40\n3,50,60", "heads neither"),
        ("Name,Lat,Lon\nA,0,0\nB,120,1\n", r"row 3, column B \(Lat\): is a latitude"),
        (HEAD.format(3, "EUC_2D") + "NODE_COORD_SECTION\n1 0 0\n2 0 x\n", 'line 7: "x" is not a number'),
        (HEAD.format(3, "EUC_2D") + "NODE_COORD_SECTION\n1 0 0\n2 0 1\n", "has 2 nodes, and DIMENSION is 3"),
        (HEAD.format(3, "EXPLICIT") + "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2", "2 numbers.* takes 3"),
        (HEAD.format(3, "EUC_2D") + "FIXED_EDGES_SECTION\n1 2", "line 5: FIXED_EDGES_SECTION is not supported"),
        (HEAD.format(9**9, "EUC_2D"), "from 1 to 3,000"),
        ('{"stops": ["A", "B"], "costs": [[0, 1], [1]]}', r'costs\[1\] \(from "B"\): has 1 values'),
        ('{"stops": ["A", "B"], "costs": [[0, "1"], [1, 0]]}', r'\(from "A" to "B"\): must be a number'),
        ('{"stops": ["A", "B"], "costs": [[0, NaN], [1, 0]]}', "must lie within"),
        ('{"stops": ["A"]}', "costs: is required"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=rf"^stops\.txt.*{message}"):
        imported(text)


def test_the_command_prints_saves_and_refuses(tmp_path):
    def run(*options):
        return CliRunner().invoke(main, ["tour", str(path), *options], catch_exceptions=False)

    (path := tmp_path / "van.csv").write_text(",Works,=B,C\nWorks,0,1.5,x\n=B,9,0,2\nC,4,9,0")
    found = json.loads(run("--json", "--objective", "waiting", "--count-return", "--bounds").stdout)
    assert (found["tour"], found["cost"], found["optimal"], found["bounds"]["PQ"]) == (
        ["Works", "=B", "C"],
        12.5,
        True,
        12.5,
    )
    assert "Length 7.5, proven best." in run("--bounds", "--output", str(tmp_path / "stops.csv")).stdout
    assert (tmp_path / "stops.csv").read_text("utf-8-sig").splitlines()[2] == """1,"'=B",1.5,1.5"""
    run("--formulations", "mfa+", "--output", str(tmp_path / "model.lp"))
    assert "y_0_1" in (tmp_path / "model.lp").read_text()
    assert (run("--end", "=B").exit_code, "van.csv, stops: no tour" in run("--end", "=B").stderr) == (2, True)
    assert (run("--output", str(path)).exit_code, path.read_text()[:6]) == (2, ",Works")


@pytest.mark.parametrize(
    "text",
    [
        "stop_id,stop_name,stop_lat,stop_lon\n7,A,51.5,-0.12\n8,B,51.52,0.1",
        "Name,X (lon),Y (lat)\nA,-0.12,51.5\nB,0.1,51.52",
        "Ort;Breitengrad;Längengrad\nA;51,5 N;0,12 W\nB;51,52 N;0,1 E",
        'Kunde,Wo\nA,"51.5, -0.12"\nB,"51.52, 0.1"',
    ],
)
def test_places_however_their_coordinates_are_given(text):
    tour = imported(text)
    assert (tour.stops, tour.points, tour.distance) == (["A", "B"], [[51.5, -0.12], [51.52, 0.1]], "great-circle")


@pytest.mark.parametrize(
    "text",
    [
        "A,B,C,D\n0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0",
        "A,0,1,2,3\nB,1,0,4,5\nC,2,4,0,6\nD,3,5,6,0",
        "Km,,A,B,C,D\nA,1 Long Rd,0,,,\nB,2 High St,1,0,,\nC,,2,4,0,\nD,9 Low St,3,5,6,0",
        ",A,B,C,D,Total\nA,0,1,2,3,6\nB,1,0,4,5,10\nC,2,4,0,6,12\nD,3,5,6,0,14\nTotal,6,10,12,14,42",
        "From,To,Distance\nA,B,1\nA,C,2\nA,D,3\nB,C,4\nB,D,5\nD,C,6",
    ],
)
def test_costs_in_other_layouts(text):
    assert (imported(text).stops, matrix_of(imported(text)).tolist()) == (["A", "B", "C", "D"], FOUR)


@pytest.mark.parametrize(
    ("last", "words"),
    [
        ("Farm,0,0,", '"Farm" is at 0, 0'),
        ("Farm,-0.3,51.4,", "latitude and longitude may be swapped"),
        ("Farm,-51.4,-0.3,", "latitude may have the wrong sign"),
        ("Farm,51.4,-0.3,9-12", "(Window): is not used"),
        ("Mill,51.4,-0.3,", 'this one is "Mill (2)"'),
    ],
)
def test_what_can_hardly_be_meant_is_warned_of(last, words):
    text = "Name,Lat,Lon,Window\nDepot,51.5,-0.12,\nMill,51.52,-0.1,\nQuay,51.48,-0.2,\n"
    assert (read_with(import_tour, text)[1], words in read_with(import_tour, text + last)[1]) == ("", True)


@pytest.mark.parametrize("text", ["Name,X,Y,Phone\nA,0,0,12\nB,1,1,", "Km,Phone (detail),A,B\nA,12,0,1\nB,,1,0"])
def test_details_survive_the_editor_and_reach_the_stop_list(text):
    tour = imported(text)
    assert tour.details == imported(*filter(None, pasted_tables(tour).values())).details == {"Phone": {"A": "12"}}
    lines = stop_list_csv(solve_tour(tour)).decode("utf-8-sig").splitlines()
    assert (lines[0].endswith('"Phone"'), lines[1].endswith('"12"')) == (True, True)


def test_both_coordinates_may_have_the_longitude_first():
    text = 'Name,Type,Where,Day\na,Shop,"-9.14,38.72",Mon\nb,Depot,"-9.24,38.75",Mon\nc,Shop,"-9.18,38.62",Tue'
    tour, notes = read_with(import_tour, text, columns={"turned": "Where"})
    assert (tour.points[0], "row 3: seems to be the depot" in notes, '"Mon" and "Tue"' in notes) == (
        [38.72, -9.14],
        True,
        True,
    )
