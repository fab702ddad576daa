"""Every method gives the same from the library, the command and REST, and through each view and file."""

import json

import pytest
from click.testing import CliRunner

from dss.cli import main
from dss.tables import File, Reading
from mcda.documents import parse_study
from mcda.documents._methods import METHODS
from mcda.formats._grid import grid_of
from mcda.formats._importing import import_study
from mcda.services.editing import TypedStudy, save_typed, typed_study
from mcda.services.pictures import PICTURES
from mcda.services.studies import create_study
from tests.mcda.studies import ranked, study
from tests.planning.api.test_desk import finished

CRITERION = {"q": 1, "p": 3, "v": 8, "profiles": [3, 6]}
DIFFERENCES = [{"better": "g1", "worse": "g2", "difference": 2}, {"better": "g2", "difference": "strong"}]
JUDGEMENTS = {
    "ahp": [{"first": "g1", "second": "g2", "ratio": 3}],
    "macbeth": [{"order": ["g1", "g2"], "differences": DIFFERENCES}],
    "uta": {"ranking": [["C"], ["A"], ["D"]]},
    "trade_off": [{"criterion": "g2", "against": "g1", "level": 5}],
}
DOCUMENT = study(
    [[9, 1], [1, 9], [7, 6], [2, None], [4, 4]],
    CRITERION | {"weight": 3},
    CRITERION | {"value_function": [[0, 0], [4, 0.8], [9, 1]]},
    judgements=JUDGEMENTS,
    categories=["Out", "Maybe", "In"],
    scenarios=[{"name": "Strict", "cuts": {"concordance": 0.9, "credibility": 0.9}}],
)


@pytest.fixture
def rank(tmp_path):
    (path := tmp_path / "study.json").write_text(json.dumps(DOCUMENT))
    return lambda *arguments: CliRunner().invoke(main, ["rank", str(path), *map(str, arguments)])


@pytest.fixture
def url(api):
    return f"/api/v1/studies/{api.post('/api/v1/studies/', DOCUMENT).json()['id']}/"


@pytest.mark.parametrize("method", METHODS)
def test_a_method_answers_alike_at_every_door(api, url, rank, signed_in, method):
    assert json.loads(rank("--method", method, "--json").stdout) == ranked(DOCUMENT, method).as_json()
    assert " C " in rank("--method", method).stdout
    options = {"method": method, "scenario": "Strict", "stability": {}, "smaa": {"samples": 20}}
    assert finished(api, api.post(f"{url}runs/", options))["result"] == ranked(DOCUMENT, **options).as_json()
    for file in ("study.xlsx", "ranking.csv", "report.html"):
        assert api.post(f"{url}export/?file={file}", {"method": method}).status_code == 200
    about = {"profile": {"alternative": "D"}, "why": {"first": "A", "second": "D"}}
    for picture in PICTURES:
        asked, page = {"method": method} | about.get(picture, {}), url.removeprefix("/api/v1")
        assert signed_in.post(f"{page}show/{picture}", asked, "application/json").status_code == 200, picture


def test_flags_and_a_settings_file_are_laid_over_the_study(rank, tmp_path):
    (path := tmp_path / "settings.json").write_text('{"criteria": {"g1": {"profiles": [1, 2]}}}')
    flags = ["--cut", "credibility=0.9", "--cut", "rule=optimistic", "--categories", "a, b, c", "--settings", path]
    settings = {"cuts": {"credibility": 0.9, "rule": "optimistic"}, "categories": list("abc")}
    expected = ranked(DOCUMENT, "electre-tri", settings=settings | json.loads(path.read_text()))
    assert json.loads(rank("--method", "electre-tri", "--json", *flags).stdout) == expected.as_json()
    refused = rank("--cut", "concordence=0.8")
    assert (refused.exit_code, 'did you mean "concordance"' in refused.stderr) == (2, True)


def test_methods_are_compared_alike_by_the_command_and_rest(api, url, rank):
    comparison = json.loads(rank("--compare", "--json").stdout)
    assert comparison == api.post(f"{url}method-comparison/").json()
    assert {own["method"] for own in comparison["methods"]} == set(METHODS) - {"electre-tri"}


def test_found_weights_become_a_scenario(api, url):
    settings = api.post(f"{url}weights/", {"method": "macbeth"}).json()["settings"]
    keeping = {"into": "scenario", "name": "Mine", "is_new": True, "viewpoint": {"settings": settings}}
    assert api.post(f"{url}kept-settings/", keeping).status_code == 200
    kept = api.post(f"{url}ranking/", {"method": "weighted-sum", "scenario": "Mine"}).json()
    assert kept["alternatives"] == ranked(DOCUMENT, "macbeth").as_json()["alternatives"]


def test_profiles_and_value_functions_come_back_from_the_workbook(api, url):
    again = import_study([File("study.xlsx", api.get(f"{url}export/").content)], Reading())
    own = api.get(f"{url}document/").json()["criteria"]
    for key in ("profiles", "value_function"):
        assert [getattr(criterion, key) for criterion in again.criteria] == [criterion.get(key) for criterion in own]


def test_judgements_and_scenarios_follow_an_edit_of_the_grid(workspace):
    ratios = [{"first": a, "second": b, "ratio": 2} for a, b in (("g1", "g3"), ("g1", "g2"))]
    own = {"g2": {"value_function": [[0, 0], [9, 1]], "weight": 3}, "g3": {"profiles": [1, 2]}}
    criteria = [{"group": "g1"}, {"group": "g1"}, {"profiles": [3, 4]}]
    document = study(
        [[1, 2, 3], [4, 5, 6]], *criteria, judgements={"ahp": ratios}, scenarios=[{"name": "x", "criteria": own}]
    )
    typed = typed_study("", grid_of(document))
    typed["criteria"][0] |= {"name": "Price", "group": "Money"}
    typed["criteria"][1] |= {"group": "Money", "direction": "min"}
    typed["criteria"][2] |= {"profiles": "3; 4; 5"}
    saved = save_typed(workspace, create_study(workspace, parse_study(document)), TypedStudy(**typed), None).document
    assert [(own["first"], own["second"]) for own in saved["judgements"]["ahp"]] == [("Money", "g3"), ("Price", "g2")]
    assert saved["scenarios"][0]["criteria"] == {"g2": {"weight": 3}, "g3": {}}
