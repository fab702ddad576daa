import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from dss.jobs.models import Job, Part
from dss.jobs.services import submit, wait_for
from mcda.documents import RankOptions, parse_study
from mcda.engine import _splitting, rank_study
from mcda.sample import sample_study
from mcda.services.questions import QUESTIONS
from tests.jobs.inline import run_here
from tests.mcda.studies import study
from tests.planning.api.test_desk import finished

ROOT = "/api/v1/studies/"


@pytest.fixture
def url(api):
    return f"{ROOT}{api.post(f'{ROOT}sample/').json()['id']}/"


def test_a_document_comes_back_and_is_not_overwritten_unseen(api, url):
    read = api.get(f"{url}document/")
    assert read.json() == sample_study().as_json()
    statuses = [
        api.put(f"{url}document/", study([[1]]), headers={"If-Match": read["ETag"]}).status_code for _ in range(2)
    ]
    assert statuses == [200, 412]
    assert api.post(f"{url}ranking/").json()["alternatives"][0]["name"] == "A"


@pytest.mark.parametrize("method", ["promethee", "promethee1", "electre3", "weighted-sum"])
def test_a_run_and_a_question_give_what_the_library_gives(api, url, method):
    options = {"method": method, "stability": {"top": 2}, "smaa": {"samples": 260}, "scenario": "Tight budget"}
    expected = rank_study(sample_study(), RankOptions(**options)).as_json()
    assert finished(api, api.post(f"{url}runs/", options))["result"] == expected
    assert api.post(f"{url}ranking/", options).json() == expected


def test_blocks_of_pairs_run_on_the_pool_and_their_arrays_are_cleared(api, workers):
    document = study(np.random.default_rng(4).uniform(0, 9, (1200, 30)).round(2).tolist(), *[{"q": 1, "p": 3}] * 30)
    started = api.post(f"{ROOT}{api.post(ROOT, document).json()['id']}/runs/", {"method": "electre3"})
    wait_for(job := Job.objects.get(pk=started.json()["id"]), 120)
    job.refresh_from_db()
    assert job.result == rank_study(parse_study(document), RankOptions(method="electre3")).as_json()
    assert list(Part.objects.values_list("arrays", flat=True)) == [None] * 3


@pytest.mark.parametrize(
    ("change", "blocks_run"),
    [
        ({"criteria": {"g1": {"weight": 5}}}, 1),
        ({"criteria": {"g1": {"s": 3}}}, 2),
        ({"criteria": {"g1": {"s": {"alpha": 0.1, "beta": 2}}}}, 2),
        ({"criteria": {"g3": {"active": False}}}, 1),
        ({"excluded": ["a5"]}, 6),
        (None, 6),
    ],
)
def test_a_run_works_out_only_what_changed_and_gives_what_a_first_run_would(api, monkeypatch, change, blocks_run):
    monkeypatch.setattr(_splitting, "_effort_a_part", lambda total: 5000)
    document = study(np.random.default_rng(4).uniform(0, 9, (40, 3)).tolist(), *[{"function": "gaussian", "s": 2}] * 3)
    url = f"{ROOT}{api.post(ROOT, document).json()['id']}/runs/"
    for options in ({}, {"settings": change} if change else {}):
        run_here(job := Job.objects.get(pk=api.post(url, options).json()["id"]))
    assert len(api.get(f"/api/v1/jobs/{job.pk}/parts/").json()["attempts"]) == blocks_run
    job.refresh_from_db()
    assert job.result == rank_study(parse_study(document), RankOptions(**options)).as_json()


def test_a_run_that_an_earlier_release_queued_is_finished(workspace, user):
    document = study([[1], [2], [4], [8]], {"function": "gaussian", "s": 2})
    options = {"smaa": {"samples": 9}}
    parts = [{"kind": "gaussian", "term": 0, "first": a, "last": b} for a, b in ((0, 3), (3, 4))]
    payload = {"document": document, "options": options, "parts": [*parts, {"kind": "smaa", "number": 0}]}
    run_here(job := submit(workspace, user, "rank", "Old", payload))
    job.refresh_from_db()
    expected = rank_study(parse_study(document), RankOptions(**options)).as_json()
    for found, wanted in zip(job.result["alternatives"], expected["alternatives"], strict=True):
        assert (found["phi"], found["acceptability"]) == (pytest.approx(wanted["phi"]), wanted["acceptability"])


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_question_is_answered_and_refuses_what_is_unknown(api, url, name):
    about = {
        "profile": {"alternative": "Old Mill Press"},
        "explanation": {"first": "Old Mill Press", "second": "Harbour Litho"},
        "questionnaire": {"method": "uta"},
        "weights": {
            "method": "uta",
            "settings": {"judgements": {"uta": {"ranking": [["Old Mill Press"], ["Harbour Litho"]]}}},
        },
    }
    for viewpoint in (
        {},
        {"member": "Marketing"},
        {"group": False, "settings": {"criteria": {"Price": {"active": False}}}},
    ):
        answer = api.post(f"{url}{name}/", viewpoint | about.get(name, {}))
        assert answer.status_code == 200
        assert b"Old Mill Press" in answer.content or name in ("flows", "stability")
    assert "unknown member" in api.post(f"{url}{name}/", {"member": "Nobody"} | about.get(name, {})).json()["detail"]


def test_one_criterion_s_flows_can_be_asked_for_alone(api, url):
    moved = {"group": False, "settings": {"criteria": {"Carbon": {"p": 3000}}}}
    before, after = (api.post(f"{url}flows/", body).json()["flows"] for body in ({"group": False}, moved))
    assert [new["name"] for old, new in zip(before, after, strict=True) if old != new] == ["Carbon"]
    assert api.post(f"{url}flows/", moved | {"only": ["Carbon"]}).json()["flows"] == [after[6]]


def test_a_bad_run_starts_no_job(api, url):
    for options in (
        {"method": "topsis"},
        {"matrix": ["Nobody"]},
        {"smaa": {"ranges": {"Purchasing": {"weight": [2, 1]}}}},
    ):
        assert api.post(f"{url}runs/", options).status_code == 400
    assert not Job.objects.exists()


def test_import_and_export_keep_names_as_text(api):
    table = SimpleUploadedFile("offers.csv", b"Offer,<b>Price</b>\n=1+1,3\n<script>x</script>,4\n")
    made = api.post(f"{ROOT}import/", {"file": table}, format="multipart").json()
    assert "more is taken to be better" in made["notes"][0]
    report = api.post(f"{ROOT}{made['id']}/export/?file=report.html", {"method": "electre3"}).text
    assert ("<script>" in report, "<b>" in report, "&lt;script&gt;x" in report) == (False, False, True)
    assert '"\'=1+1"' in api.get(f"{ROOT}{made['id']}/export/?file=ranking.csv").text


def test_a_scenario_that_every_member_overrules_is_noted(api, url):
    def notes(**asked):
        return " ".join(api.post(f"{url}ranking/", asked).json().get("notes", []))

    assert 'settings for "Price" go unused' in notes(scenario="Tight budget")
    assert "go unused" not in notes(scenario="Tight budget", group=False) + notes(scenario="Launch date is fixed")
    refusal = api.post(f"{url}stability/", {"sliders": [["Price", "weight"]]}).json()
    assert 'set "group" to false' in refusal["errors"][0]["message"]
