"""Files, the commands and REST."""

import io
import json

import openpyxl
import pytest
from click.testing import CliRunner
from django.core.files.uploadedfile import SimpleUploadedFile

from dss.cli import main
from dss.errors import InputError
from dss.tables import File, OutputSheet, Reading, ReadOptions, workbook_bytes
from fitting.documents import FitOptions, parse_fit
from fitting.engine import paper_example, run_fit
from fitting.formats._importing import import_fit
from fitting.formats._sheets import pasted_table
from fitting.formats._starts import read_start
from fitting.sample import sample_fit
from tests.fitting.problems import minimised
from tests.planning.api.test_desk import finished

ROOT = "/api/v1/fits/"
DATA = {"x": [1000, 2500.5, 4000, 8000], "y": [1.25, None, 3.5, 6.125]}
CSV = "x,y\n1000,1.25\n2500.5,\n4000,3.5\n8000,6.125\n"


def read(content, model="y ~ a + b*x", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return import_fit([File("t.csv", data)], Reading(ReadOptions(**options)), {"model": model})


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        "Runs in May\r\n\r\nOrder;x;y\r\nA;1.000;1,25\r\nB;2.500,5;n/a\r\nC;4000;3,5\r\n\r\nD;8000;6,125\r\n",
        "x;y\n1000;1,25\n2500,5;\n4000;3,5\n8000;6,125".encode("utf-16"),
        'x,y,Note\n"1,000",1.25,late\n2500.5,-,\n4e3,3.5,\n8000,6.125,7',
        "   x      y\n 1000   1.25\n 2500.5  -\n 4000  3.5\n 8000  6.125\n",
        workbook_bytes(
            [
                OutputSheet("About", ["Read me"], []),
                OutputSheet("Runs", ["x", "y"], [*zip(*DATA.values(), strict=True)]),
            ]
        ),
        pasted_table(parse_fit({"model": "power-law", "data": DATA})),
    ],
    ids=range(7),
)
def test_a_table_reads_the_same_however_it_is_saved(content):
    assert read(content).data == DATA


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CSV.replace("3.5", "3.5x"), r'row 4, column B \(y\): "3.5x" is not a number'),
        (CSV.replace("3.5", "3,5"), "row 4: has more cells than the header"),
        (CSV.replace("3.5", "1e999"), "is not a number"),
        ("x;y\n1;1,250\n2;2,500\n", "may be 1.25 or 1250"),
        ("x\ty\n1\t1.250\n2\t2.500\n", "may be 1.25 or 1250"),
        ("1,2\n3,4\n", "must name the columns"),
        ("x,y\n", "has no rows"),
        ("x,y,y\n1,2,3\n", "two columns have this heading"),
        ("x,y\na,1\nb,2\n", "column A .x.: must hold numbers"),
    ],
)
def test_a_doubtful_table_is_refused_at_its_place(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_long_plain_table_is_read_as_any_other():
    text = "x,z,y\n" + "".join(f"{n},0,{n / 8:.3f}\r\n" for n in range(12_000))
    assert (
        read(text).data == read(f"A title\n{text}").data == {"x": [*range(12_000)], "y": [n / 8 for n in range(12_000)]}
    )
    with pytest.raises(InputError, match="row 12002, column C"):
        read(f"{text}1,2,3e\n")


def test_a_ready_model_takes_two_columns_in_their_order_whatever_they_are_called():
    result = run_fit(read("Order,rate,Time (min)\nA,1,12\nB,2,14\nC,3,16\n", "setup-and-rate"))
    assert (result["model"], result["parameters"]["rate_"]["value"]) == (
        "`Time (min)` ~ setup + rate/rate_",
        pytest.approx(0.5),
    )


def test_starts_are_read_as_typed():
    assert read_start("b1=500,b2=1e-4; c = -1,5 `d e`=1.250") == {"b1": 500, "b2": 1e-4, "c": -1.5, "d e": 1.25}
    for text, message in (("a=1,a=2", "twice"), ("1,2", "a name and its value"), ("a=nan", "not a number")):
        with pytest.raises(InputError, match=message):
            read_start(text)


def test_the_commands_give_what_the_library_gives(tmp_path):
    (table := tmp_path / "t.csv").write_text(CSV)
    fit = ["fit", str(table), "--model", "y ~ a*x^b", "--start", "a=0.01,b=1", "--loss", "huber"]
    expected = run_fit(
        parse_fit({"model": "y ~ a*x^b", "start": {"a": 0.01, "b": 1}, "data": DATA}), FitOptions(loss="huber")
    )
    assert json.loads(CliRunner().invoke(main, [*fit, "--json"]).stdout) == expected
    assert "Converged" in CliRunner().invoke(main, [*fit, "--output", str(tmp_path / "r.xlsx")]).stdout
    assert openpyxl.load_workbook(tmp_path / "r.xlsx").active["B3"].value == pytest.approx(
        expected["parameters"]["b"]["value"]
    )
    minimise = ["minimise", "-tanh(x)+x^2", "--start", "x=-2", "--compare", "bfgs"]
    assert json.loads(CliRunner().invoke(main, [*minimise, "--json"]).stdout) == minimised(
        minimise[1], -2, compare=["bfgs"]
    )
    assert "Radius" in CliRunner().invoke(main, [*minimise, "--history"]).stdout
    assert "0.14361" in CliRunner().invoke(main, ["minimise", "--example", "0.1"]).stdout
    refused = CliRunner().invoke(main, ["minimise", "x^^2"])
    assert (refused.exit_code, "character 3 (x^▶^2)" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("document", "options"),
    [
        (sample_fit().as_json(), {"loss": "cauchy"}),
        ({"model": "y ~ a + b*x", "start": {"b": 1, "a": 0}, "data": DATA}, {}),
        ({"model": "y ~ log(-a)", "data": DATA}, {}),
        (sample_fit("valley").as_json(), {"method": "newton", "compare": ["dogleg"], "mu": 0.5}),
        ({"formula": "log(-x)"}, {}),
        ({"formula": "-exp(x*y)"}, {}),
    ],
)
def test_a_run_gives_what_the_library_gives_and_has_its_page(api, signed_in, document, options):
    url = f"{ROOT}{api.post(ROOT, document).json()['id']}/"
    assert api.get(f"{url}document/").json() == document
    result = finished(api, api.post(f"{url}runs/", options))["result"]
    # PostgreSQL writes 1e30 out in full, and Python reads that as a whole number which no float equals.
    assert json.loads(json.dumps(result), parse_int=float) == run_fit(parse_fit(document), FitOptions(**options))
    assert openpyxl.load_workbook(io.BytesIO(api.get(f"{url}export/").content)).active.max_row > 1
    assert ("Not converged" in signed_in.get(url.removeprefix("/api/v1")).text) != result["converged"]


def test_a_table_is_imported_and_options_of_the_other_kind_are_refused(api):
    sent = {"file": SimpleUploadedFile("t.csv", CSV.encode()), "model": "y ~ a*x", "start": "a=2"}
    url = f"{ROOT}{api.post(f'{ROOT}import/', sent, format='multipart').json()['id']}/"
    assert api.get(f"{url}document/").json() == {"name": "t", "model": "y ~ a*x", "start": {"a": 2}, "data": DATA}
    assert api.post(f"{url}runs/", {"method": "bfgs"}).json()["detail"] == "method: is only for minimising a formula"
    statuses = [api.put(f"{url}document/", {"formula": "x^2"}, headers={"If-Match": '"1"'}).status_code for _ in "12"]
    assert statuses == [200, 412]


def test_the_example_is_given_for_any_sound_epsilon(api):
    assert api.get(f"{ROOT}example/", {"epsilon": "0.01"}).json() == paper_example(0.01)
    assert [api.get(f"{ROOT}example/", {"epsilon": own}).status_code for own in ("0", "x")] == [400, 400]
