import io
import json
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

from dss.cli import main
from dss.errors import InputError
from dss.tables import File, Reading, _long_csv
from mcda.documents import parse_study
from mcda.engine import rank_study
from mcda.formats import ranking_csv, study_workbook
from mcda.formats._grid import grid_of, study_of
from mcda.formats._importing import import_study
from mcda.sample import sample_study
from tests.mcda.studies import study
from tests.reading import read_with

ROWS = [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            study([[1, "high"], [3, 4]]),
            'performances[0][1] (alternative "A", criterion "g2"): must be a number, not "high"',
        ),
        (study([[1, 2], [float("inf"), 4]]), 'performances[1][0] (alternative "B", criterion "g1"): must be a finite'),
        (study([[1, 2], [float("nan"), 4]]), "performances[1][0]"),
        (study([[1, True], [10**400, 4]]), "performances[1][0]"),
        (study([[1, 2], [3]]), 'performances[1] (alternative "B"): has 1 values, and there are 2 criteria'),
        (study(ROWS, {"q": 3, "p": 2}, {}), 'criteria[0].p (criterion "g1"): must be at least q'),
        (study(ROWS, {}, {"p": 3, "v": 2}), 'criteria[1].v (criterion "g2"): must be at least p'),
        (study(ROWS, {"q": 2, "p": {"alpha": 0.9}}, {}), "p is 0.9 and q is 2 at a performance of 1"),
        (study(ROWS, {"q": -1}, {}), "must be at least 0"),
        (study(ROWS, {"q": "1"}, {}), "criteria[0].q"),
        (study(ROWS, {"function": "gaussian"}, {}), "criteria[0].s"),
        (study(ROWS, {"weight": -1}, {}), "criteria[0].weight"),
        (study(ROWS, {"weight": 0}, {"weight": 0}), "every weight is 0"),
        (study(ROWS, {}, {"name": "g1"}), "criteria[1].name"),
        (study(ROWS, {"wieght": 1}, {}), 'did you mean "weight"'),
        (study(ROWS) | {"alternatives": ["A", "A"]}, "alternatives[1]: duplicate name"),
        (study([["god"], ["poor"]], {"scale": ["poor", "good"]}), 'did you mean "good"'),
        (study([[1], [None]], {"missing": "refuse"}), "performances[1][0]"),
        (study(ROWS, excluded=["A", "B"]), "every alternative is switched off"),
        (study(ROWS, scenarios=[{"name": "S", "criteria": {"g3": {}}}]), "unknown criterion"),
        (study(ROWS, {"p": 1}, {}, members=[{"name": "M", "criteria": {"g1": {"q": 2}}}]), "members[0].criteria.g1.p"),
        (study(ROWS, discrimination={"alpha": -0.5, "beta": 0.3}), "between 0 and 1"),
    ],
)
def test_a_bad_document_is_refused_at_its_cell(document, words):
    with pytest.raises(InputError) as refused:
        parse_study(document)
    assert words in str(refused.value)


def read(text, *more, **options):
    found, notes = read_with(import_study, text, *more, name="quotes.csv", **options)
    return found.as_json(), notes


def test_a_table_with_settings_units_and_words():
    document, notes = read(
        "Quotes, March\n\n;Price;Lead time;Finish;FSC\nMin/Max;min;min;max;max\nq;2%;;;\n"
        "P;1.200,50 €;3 days;matt;Yes\nQ;980 €;1 day;gloss;no\nV;n/a;12 days;matt;yes\n"
        "Weight;50%;30%;10%;10%\nScale;;;matt < gloss;\nPreference function;U-shape;;;\n"
    )
    assert (document["alternatives"], document["performances"][0]) == (["P", "Q", "V"], [1200.5, 3, "matt", "Yes"])
    assert document["performances"][2][0] is None
    assert document["criteria"][0] == {
        "name": "Price",
        "unit": "€",
        "direction": "min",
        "weight": 50,
        "function": "u_shape",
        "q": {"alpha": 0.02},
    }
    assert notes == 'quotes.csv: "FSC" is given the scale no < yes'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,a,b\nWeight,50,\nA,1,2\nB,2,1", 'no weight was given for "b"'),
        ("x,a,b\nDirection,min,\nA,1,2\nB,2,1", 'no direction was given for "b"'),
        ("x,Time (min),b\nA,1,2\nB,2,1", "min may be minutes"),
        ("x,a,b\nWeight,3,7\nQ,1,1\nP,2,2\nA,1,2", 'such a label as "Indifference (q)"'),
        ("x,a,b\nMinimum,1,1\nMaximum,2,2\nA,1,2\nB,2,1", '"Minimum" and "Maximum"; if they are statistics'),
        ("Criterion,Weight,A,B\nPrice,3,10,20\nQuality,2,1,2", "criteria run down the side"),
    ],
)
def test_a_doubtful_reading_is_noted(text, words):
    assert words in read(text)[1]


def test_a_heading_may_give_the_direction_and_a_cell_repeat_the_unit():
    text = "x,Price (lower is better),b\nUnit,€,%\nThresholds,absolute,\nA,€120,2\nB,90,96%"
    found, _ = read_with(import_study, text)
    assert ([c.direction for c in found.criteria], found.performances) == (["min", "max"], [[120, 2], [90, 96]])


def test_criteria_may_have_a_table_of_their_own():
    document, _ = read(
        "id,Name,Price,Speed\n1,A,5,6\n2,B,7,8\n",
        File("criteria.csv", b"Criterion,Direction,Weight,Q\nprice,min,3,1\n"),
    )
    assert (document["alternatives"], document["criteria"][0]) == (
        ["A", "B"],
        {"name": "Price", "direction": "min", "weight": 3, "q": 1},
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Price,Speed\nA,1,2\nB,cheap,3\n", 'row 3, column B (Price): "cheap" is not a number'),
        ("Name,Price,Speed\nA,1,2\nB,inf,3\n", "row 3, column B"),
        ("Name,Price,Speed\nWeight,1,-2\nA,1,2\n", "row 2, column C (Speed): Weight: must be at least 0"),
        ("Name,Price,Speed\nA,1,2\nA,2,3\n", "row 3, column A (Name): duplicate name"),
        ("Name,Price,Speed\nA,1,2\nB,1,200,3\n", "row 3: has more cells than the header"),
        ("Name,Price,Speed\nA,1,2\nB,3\n", "fewer cells than the header"),
        ("Name,Price,Speed\nA,1,2\nWeight,1,2\nB,3,4\n", "settings must stand together"),
        ("Name,Price,Speed\nAlpha,1,2\np,1,2\n", "an alternative or a threshold"),
        ("A,1,2\nB,3,4\n", "the first row must name the criteria"),
        ("Price,Speed\n1,2\n3,4\n", "no column names the alternatives"),
        ("Name;Price\nA;1.250\nB;900\n", "say which is meant"),
    ],
)
def test_a_bad_table_is_refused_at_its_cell(text, words):
    with pytest.raises(InputError) as refused:
        read(text)
    assert words in str(refused.value)


def awkward_study():
    document = sample_study().as_json() | {"excluded": ["Overseas broker"]}
    document["criteria"][3] |= {"q": {"alpha": 0.01125}, "thresholds": "inverse", "missing": "worst", "active": False}
    document["criteria"][7] |= {"name": "=FSC", "scale": {"<no>": -1.125, "yes": 2}, "profiles": ["<no>", "yes"]}
    document["performances"] = [[*row[:7], row[7].replace("no", "<no>")] for row in document["performances"]]
    document["criteria"][3]["q"]["beta"] = 0
    return {key: value for key, value in document.items() if key not in ("scenarios", "members", "categories")}


def test_a_study_comes_back_from_its_workbook_and_from_the_grid():
    document = awkward_study()
    data = study_workbook(parse_study(document), rank_study(parse_study(document)))
    assert openpyxl.load_workbook(io.BytesIO(data))["Ranking"]["A2"].value == 1
    assert import_study([File(f"{document['name']}.xlsx", data)], Reading()).as_json() == document
    assert study_of(grid_of(document), {"name": document["name"]}).as_json() == document


@pytest.mark.parametrize(
    ("line", "is_quick"), [("x,1.250,-2e3", True), ("x,1,", False), ('"x, y",1,2', False), ("Weight,1,2", False)]
)
def test_a_long_csv_is_read_alike_by_the_quick_way(line, is_quick, monkeypatch):
    lines = [f"a{n},{a:.3f},{b:.1f}" for n, (a, b) in enumerate(np.random.default_rng(0).uniform(0, 9, (300, 2)))]
    text = "\r\n".join(["Name,One,Two", "Direction,min,max", *lines[:150], line, *lines[150:], "Weight,2,3"])

    def outcome():
        try:
            return read(text)
        except InputError as error:
            return str(error)

    ordinary = outcome()
    monkeypatch.setattr(_long_csv, "FEWEST_BYTES", 100)
    with suppress(InputError):
        import_study([File("quotes.csv", text.encode())], reading := Reading())
    assert bool(reading.tables[0].rows_unseen) == is_quick
    assert outcome() == ordinary


def test_the_command(tmp_path):
    def run(*arguments):
        return CliRunner().invoke(main, ["rank", str(path), *map(str, arguments)])

    path = tmp_path / "study"
    path.write_text(json.dumps(sample_study().as_json()))
    assert json.loads(run("--json").stdout) == rank_study(sample_study()).as_json()
    shown = run("--method", "electre3", "--member", "Marketing", "--stability", 1, "--matrix").stdout
    assert all(word in shown for word in ("Descending", "sampled", "Credibility"))
    run("--samples", 20, "--scenario", "Tight budget", "--output", tmp_path / "ranks.csv")
    assert "Share at rank 9" in (tmp_path / "ranks.csv").read_text("utf-8")
    refused = run("--scenario", "Tight budgt")
    assert (refused.exit_code, 'study, scenario: unknown scenario "Tight budgt"; did you mean' in refused.stderr) == (
        2,
        True,
    )


@pytest.mark.parametrize(
    "text",
    [
        "Supplier,Supplier ID,Cost (min),Quality (max)\nAsh,101,950,9\nElm,102,890,7\nOak,103,990,5",
        "No,Cost,Quality,Name,Rank\n,min,max,Goal,\n1,950,9,Ash,2\n2,890,7,Elm,3\n3,990,5,Oak,1",
        "Criterion,Direction,Ash,Elm,Oak\nCost,min,EUR 950,€890,990\nQuality,max,9,7,5",
        "Nome;Custo;Qualidade;Obs\nSentido;min;max;\nAsh;950 €;9;bom\nElm;890 €;7;\nOak;990 €;5;\n;2830 €;21;",
        ",Cost,Quality,Phone\n,min,max,\nAsh,US$950,9,5551\nElm,US$890,7,5552\nOak,US$990,5,5553",
    ],
)
def test_the_same_three_quotes(text):
    document, _ = read(text)
    assert (document["alternatives"], document["performances"]) == (
        ["Ash", "Elm", "Oak"],
        [[950, 9], [890, 7], [990, 5]],
    )
    assert [criterion["direction"] for criterion in document["criteria"]] == ["min", "max"]


def test_headings_may_give_weights_and_options_directions():
    text = "Supplier,Price (20%),Quality (80%)\nAsh,10,5\nElm,TBC,9"
    assert "(Price (20%)): has no direction" in read(text)[1]
    document, notes = read(text, columns={"min": "Price (20%)"})
    assert [(own["weight"], own.get("direction")) for own in document["criteria"]] == [(20, "min"), (80, None)]
    assert (document["performances"][1], '"TBC" is taken as missing' in notes) == ([None, 9], True)


def test_a_fault_in_a_turned_table_is_placed_as_the_file_has_it():
    with pytest.raises(InputError, match=r"row 3, column C \(Service\)"):
        read("Criterion,Ash,Elm,Oak\nFinish,6,9,7\nService,5,oops,7")


def test_details_come_back_from_the_workbook_and_stand_beside_the_ranking():
    document, _ = read("Supplier,Quality,Notes\nAsh,1,near\nElm,2,")
    study = parse_study(document)
    assert document["details"] == {"Notes": {"Ash": "near"}}
    assert import_study([File("quotes.xlsx", study_workbook(study))], Reading()).as_json() == document
    assert ranking_csv(rank_study(study), study).decode("utf-8-sig").splitlines()[2].endswith('"near"')


@pytest.mark.parametrize(
    ("heading", "is_asked"),
    [("Total (EUR)", True), ("Delivery (days)", True), ("Defeitos (%)", True), ("On-time delivery (%)", False)],
)
def test_a_cost_without_a_direction_is_questioned(heading, is_asked):
    assert ("which is unlikely" in read(f"Supplier,{heading},Quality\nA,1,7\nB,2,9")[1]) == is_asked


def test_a_total_that_is_no_sum_is_questioned_and_the_sum_of_the_weights_is_left_out():
    assert "may be a price" in read("Supplier,Total,Size,Quality\nA,950,5,7\nB,1100,3,9")[1]
    document, _ = read("Criterion,Better is,Weight,A,B\nPrice,lower,60,950,1100\nQuality,higher,40,7,9\nTotal,,100,,")
    assert [(own["direction"], own["weight"]) for own in document["criteria"]] == [("min", 60), ("max", 40)]


def test_a_bare_share_among_percentages_is_refused():
    with pytest.raises(InputError, match=r"row 3.* may be 0.6% or 60%"):
        read("Supplier,Share\nA,40%\nB,0.6\nC,20%")
