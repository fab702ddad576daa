import pytest
from click.testing import CliRunner

from dss.cli import main
from dss.errors import InputError
from fitting.documents import FitOptions, parse_fit
from fitting.engine import run_fit
from fitting.formats._importing import import_fit
from tests.reading import read_with


def imported(text, model="y ~ a + b*x"):
    return read_with(lambda files, reading: import_fit(files, reading, {"model": model}), text)


@pytest.mark.parametrize(
    "text",
    [
        "x y\n1 2,5\n2 4\n3 6,25\n",
        "# x y\n1 2.5\n2 4\n3 6.25\n",
        "Press,Two colour\nCrew,Early\nx,y\n1,2.5\n2,4\n3,6.25\n",
        "x;y\nsheets;min\n1;2,5\n2;4\n3;6,25\n",
        "Job,x,y\na,1,2.5\nb,2,4\nPress 1 Total,3,6.5\nc,3,6.25\nTotal,6,12.75\n",
        "x,y\n-,-\n1,2.5\n2,4\n3,6.25\n",
        "Ticket,Measured,\nJob,x,y\na,1,2.5\nb,2,4\nc,3,6.25\n",
        "```csv\nx,y\n1,2.5\n2,4\n3,6.25\n```\n",
        "x,y\n,h\n1,2:30\n2,4:00\n3,6:15\n",
        "Customer,x,y\nTotal Oil,1,2.5\nB,2,4\nC,3,6.25\n",
    ],
)
def test_an_untidy_table_reads_as_the_clean_one(text):
    assert imported(text)[0].data == {"x": [1, 2, 3], "y": [2.5, 4, 6.25]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x y\n1,500 2\n2,500 4\n", "may be 1.5 or 1500"),
        ("x,y\n1,oops\n2,4\n3,6\n", 'row 2, column B .y.: "oops" is not a number'),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        imported(text)


def test_a_parameter_that_is_nearly_a_column_is_pointed_out():
    note = imported("Speed (m/min),y\n1,2\n2,4\n", "y ~ a*speed")[1]
    assert "speed is taken as a parameter; for the column, write `Speed (m/min)`" in note


@pytest.mark.parametrize("formula", ["x^4 + y^4 - 3*x^2*y^2", "w^2 + x*y*z", "x^4 + y^4 + z^4 + x*y*z"])
def test_a_saddle_that_falls_only_between_the_axes_is_no_minimum(formula):
    fit = parse_fit({"formula": formula, "start": {name: 0 for name in "wxyz" if name in formula}})
    assert run_fit(fit, FitOptions(iterations=50))["value"] < -1e-4


def test_the_terminal_keeps_a_number_on_one_line():
    output = CliRunner().invoke(main, ["minimise", "x^2 - 1.23456e120", "--compare", "newton"], env={"COLUMNS": "60"})
    assert output.output.count("-1.23456e+120") == 2


@pytest.mark.parametrize(
    "text",
    [
        "Minutes,Quantity\n55,1000\n80,2000\n130,4000\n230,8000",
        "Job no,Run time,Sheets\n1,0:55,1000\n2,1:20,2000\n3,2:10,4000\n4,3:50,8000",
        "Job,Quantity,Minutes\na,1000,55\nb,2000,80\nc,4000,130\nd,8000,230\n,15000,495",
        "Quantity,Minutes\n1000,55\n2000,80\n4000,130\n8000,230\n15000,495",
        "# Runs, by the day shift\n#\n# Quantity Minutes\n1000 55\n2000 80\n# a pause, for lunch\n4000 130\n8000 230",
    ],
)
def test_thirty_minutes_and_forty_a_minute(text):
    found = run_fit(imported(text, "setup-and-rate")[0])
    assert [own["value"] for own in found["parameters"].values()] == pytest.approx([30, 40])
    assert (found["rows"], found["notes"]) == (4, [])


def test_a_column_can_be_given_its_name_in_the_model():
    fit, _ = read_with(
        lambda files, reading: import_fit(files, reading, {"model": "y ~ a*x"}),
        "Load,Time\n1,2\n2,4",
        columns={"x": "Load", "y": "Time"},
    )
    assert fit.data == {"x": [1, 2], "y": [2, 4]}


@pytest.mark.parametrize(
    ("y", "words"),
    [
        ([90, 70, 52, 30, 11], "rate is negative"),
        ([200, 120, 210, 130, 190], "explains next to nothing"),
        ([-10, 10, 31, 50, 70], "set-up is negative"),
    ],
)
def test_a_fit_that_cannot_be_meant_says_so(y, words):
    fit = parse_fit({"model": "setup-and-rate", "data": {"x": [10, 20, 30, 40, 50], "y": y}})
    assert words in " ".join(run_fit(fit)["notes"])
