import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from dss.cli import main
from tests.planning.shops import full_shop, planned


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


@pytest.fixture
def shop_file(tmp_path):
    path = tmp_path / "shop.dat"  # recognised by its content
    path.write_text(json.dumps(full_shop()))
    return path


def test_json_output_is_the_result_alone(shop_file):
    result = run("plan", shop_file, "--method", "edd", "--compact", "--json")
    assert json.loads(result.stdout) == planned(full_shop(), "edd", compact=True).as_json()


def test_the_table_shows_orders_and_measures(shop_file):
    printed = run("plan", shop_file, "--method", "forward").stdout
    assert "Rua Nova: 2 orders, 5 operations, forward" in printed
    assert "2027-03-15 14:05" in printed
    assert "Weighted tardiness" in printed


@pytest.mark.parametrize(("suffix", "beginning"), [(".xlsx", b"PK"), (".csv", b'\xef\xbb\xbf"Order"'), (".json", b"{")])
def test_output_follows_the_suffix(shop_file, suffix, beginning):
    run("plan", shop_file, "--method", "edd", "--output", shop_file.with_suffix(suffix))
    assert shop_file.with_suffix(suffix).read_bytes().startswith(beginning)


def test_convert_goes_to_a_workbook_and_back(shop_file):
    run("convert", shop_file, "--output", shop_file.with_suffix(".xlsx"))
    assert json.loads(run("convert", shop_file.with_suffix(".xlsx")).stdout) == full_shop()


def test_a_question_names_the_flag_that_answers_it(tmp_path):
    (tmp_path / "jobs.csv").write_text("Order,Centre,Minutes,Due\nA,Press,60,03/04/2027\n")
    asked = run("convert", tmp_path)
    assert (asked.exit_code, asked.stdout) == (2, "")
    assert "jobs.csv, row 2, column D (Due)" in asked.stderr
    assert "--dates day-first" in asked.stderr
    answered = run("convert", tmp_path, "--dates", "month-first", "--start", "2027-03-01T08:00")
    assert json.loads(answered.stdout)["orders"][0]["due"] == "2027-03-04T23:59"


def test_bad_input_exits_2_and_names_file_place_and_cause(shop_file):
    shop_file.write_text(json.dumps(full_shop() | {"start": "soon"}))
    result = run("plan", shop_file)
    assert result.exit_code == 2
    assert "shop.dat, start: must be an ISO 8601 time" in result.stderr
    assert "cannot be read" in run("plan", shop_file.with_name("absent")).stderr


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(65 * 2**20)
    assert "larger than the limit of 64 MB" in run("plan", tmp_path / "huge.csv").stderr


@pytest.mark.parametrize(
    ("arguments", "unwanted"), [(["--help"], {"django", "numpy", "pydantic"}), (["plan", "--method=edd"], {"django"})]
)
def test_commands_import_only_what_they_need(shop_file, arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "dss", *arguments, str(shop_file)]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in report.splitlines()}
    assert "click" in imported
    assert not unwanted & imported


def test_the_optimiser_is_the_default_and_starts_from_a_saved_plan(shop_file):
    saved = shop_file.with_suffix(".json")
    run("plan", shop_file, "--method", "forward", "--output", saved)
    result = json.loads(run("plan", shop_file, "--from-plan", saved, "--move-penalty", 1000, "--json").stdout)
    assert (result["method"], result["operations"]) == ("optimise", json.loads(saved.read_text())["operations"])
    saved.write_text(saved.read_text().replace("2027-03-15T08:00+00:00", "Monday"))
    assert "shop.json, operations[0].start" in run("plan", shop_file, "--from-plan", saved).stderr


def test_random_jobs_are_sequenced_and_compared(tmp_path):
    (tmp_path / "jobs").write_text(run("random-jobs", "--jobs", 12).stdout)
    result = json.loads(run("sequence", tmp_path / "jobs", "--iterations", 50, "--json").stdout)
    assert sorted(map(int, result["sequence"])) == list(range(1, 13))
    assert "Mean of best 75%" in run("sequence", tmp_path / "jobs", "--compare", "tabu,descent", "--runs", 2).stdout
    assert run("sequence", tmp_path / "jobs", "--compare", "magic").exit_code == 2


def test_what_a_saved_plan_imposes_is_kept(shop_file):
    saved = shop_file.with_suffix(".json")
    plan = json.loads(run("plan", shop_file, "--method", "edd", "--json").stdout)
    [last, *_] = sorted(plan["operations"], key=lambda operation: operation["start"], reverse=True)
    pin = {key: last[key] for key in ("order", "operation", "centre", "machine")} | {"start": "2027-03-23T15:00+00:00"}
    saved.write_text(json.dumps(plan | {"imposed": {"pins": [pin]}}))
    again = json.loads(run("plan", shop_file, "--from-plan", saved, "--method", "forward", "--json").stdout)
    assert again["imposed"] == {"pins": [pin]}
    assert pin["start"] in [operation["start"] for operation in again["operations"]]
