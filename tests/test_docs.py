"""The manual's examples work, and its public surface is the real one."""

import importlib
import json
import os
import re
import subprocess
import sys
from typing import get_args

import pytest

from dss.cli import main
from dss.tables import File, Reading, ReadOptions
from fitting.documents import FitOptions, parse_fit
from fitting.engine import run_fit
from mcda.documents import RankOptions, parse_study
from mcda.engine import rank_study
from mcda.formats._importing import import_study
from planning.documents import Edit, PlanOptions, SequenceOptions, parse_edit, parse_job_list, parse_shop
from planning.engine import edit_plan, plan_shop, sequence_jobs
from queueing.documents import Queue, QueueOptions, parse_queue
from queueing.engine import run_queue
from tests.filling import DOCUMENTS
from tests.outside import ROOT
from tests.processes import Server
from tours.documents import Tour, TourOptions, parse_tour
from tours.engine import solve_tour


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def first_example(name):
    return json.loads(re.search(r"```json\n(.*?)```", page(name), re.DOTALL)[1])


def test_the_example_shop_is_planned():
    assert len(plan_shop(parse_shop(first_example("shop-document.md")), PlanOptions(method="edd")).operations) == 4


def test_the_example_edit_is_made_and_every_kind_is_described():
    shop = parse_shop(first_example("shop-document.md"))
    _, plan = edit_plan(shop, plan_shop(shop, PlanOptions(method="edd")), parse_edit(first_example("desk.md")))
    assert plan.operations[2].start == "2027-03-15T13:00+00:00"
    kinds = [get_args(edit.model_fields["kind"].annotation)[0] for edit in get_args(Edit)]
    assert [kind for kind in kinds if f"`{kind}`" not in page("desk.md")] == []


def test_the_example_job_list_is_sequenced():
    assert sequence_jobs(parse_job_list(first_example("one-machine.md"))).sequence == ["Menu", "Poster"]


def test_the_example_study_and_table_are_ranked():
    assert rank_study(parse_study(first_example("study-document.md"))).columns["rank"].tolist() == [2, 1, 3]
    rows = re.search(r"\| Printer.*?\n\n", page("ranking.md"), re.DOTALL)[0].splitlines()
    text = "\n".join(row.strip("|").replace("|", "\t") for row in rows if "---" not in row)
    study = import_study([File("table.tsv", text.encode())], Reading(ReadOptions(decimal="point")))
    assert (study.performances[0], study.criteria[0].p.alpha) == ([14200, 9, "silk"], 0.12)


@pytest.mark.parametrize("method", ["ahp", "macbeth", "uta", "trade-off"])
def test_the_example_judgements_weigh_the_example_study(method):
    options = RankOptions(method=method, settings=first_example("weights.md"))
    weights = rank_study(parse_study(first_example("study-document.md")), options).details["weighing"]["weights"]
    assert sum(own["share"] for own in weights) == pytest.approx(1)


def test_the_example_queue_is_analysed_and_rostered():
    queue = parse_queue(first_example("queue-document.md"))
    assert run_queue(queue)["rule"] in " ".join(page("queues.md").split())
    assert run_queue(queue, QueueOptions(method="roster"))["covered"]


def test_the_example_tour_is_solved():
    assert solve_tour(parse_tour(first_example("tour-document.md")), TourOptions(open=True))["cost"] == 18.5


def test_the_example_model_is_fitted():
    assert run_fit(parse_fit(first_example("fit-document.md")))["parameters"]["setup"]["value"] == pytest.approx(
        29, abs=1
    )


def test_the_rest_example_runs(tmp_path):
    program = re.search(r"```python\n(.*?)```", page("api.md"), re.DOTALL)[1]
    with Server(tmp_path) as server:
        given = {
            "MAKEREADY_API": f"{server.url}/api/v1/",
            "MAKEREADY_TOKEN": server.run("token", "robot"),
            "no_proxy": "*",
        }
        subprocess.run([sys.executable, "-c", program], env=os.environ | given, check=True)
    assert set(re.findall(r'run\("(\w+)"', program)) == set(DOCUMENTS)


def test_every_link_leads_somewhere():
    for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
            target = path.parent / name if name else path
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8")) if anchor else []
            assert target.exists(), (path.name, name)
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", own).lower().replace(" ", "-") for own in headings
            ], anchor


@pytest.mark.parametrize("area", ["planning", "mcda", "queueing", "tours", "fitting"])
@pytest.mark.parametrize("module", ["documents", "engine", "formats", "sample"])
def test_every_exported_name_is_listed(area, module):
    exported = importlib.import_module(f"{area}.{module}").__all__
    assert [name for name in exported if f"`{name}`" not in page("interfaces.md")] == []


def test_every_command_and_option_is_described():
    assert [name for name in main.list_commands(None) if f"`makeready {name}" not in page("interfaces.md")] == []
    for options, name in (
        (PlanOptions, "shop-document.md"),
        (SequenceOptions, "one-machine.md"),
        (RankOptions, "study-document.md"),
        (QueueOptions, "queue-document.md"),
        (Queue, "queue-document.md"),
        (TourOptions, "tour-document.md"),
        (Tour, "tour-document.md"),
        (FitOptions, "fit-document.md"),
    ):
        assert [key for key in options.model_fields if f"`{key}`" not in page(name) + "`format_version`"] == []
