"""The reference cases of the methods that choose, sort and weigh, and of ELECTRE II and IV."""

import numpy as np
import pytest

from tests.mcda.cases import case_named, table_of, upper_cells
from tests.mcda.studies import ranked


def assert_near(own, expected, tolerance):
    """Where the source shows a value."""
    expected = np.array(expected, dtype=float)
    shown = ~np.isnan(expected)
    assert np.array(own, dtype=float)[shown] == pytest.approx(expected[shown], abs=tolerance)


def test_electre_1():
    case = case_named("electre1_cebrian2009")
    given = case["parameters"]
    cuts = {"concordance": given["c"], "discordance": given["d"], "normalisation": given["normalisation"]}
    details = ranked(table_of(case, cuts=cuts), "electre1", matrix=[]).details
    assert details["kernel"] == case["expected"]["kernel"]
    for key in ("concordance", "discordance"):
        assert_near(details["matrix"][key], case["expected"][key], case["tolerance"][key])


def test_electre_is():
    case = case_named("electre_is_trzaskalik_5_12")
    ranking = ranked(table_of(case, cuts={"concordance": case["parameters"]["s"]}), "electre-is", matrix=[])
    arrows = np.argwhere(ranking.details["matrix"]["outranks"])
    assert [[ranking.names[a], ranking.names[b]] for a, b in arrows if a != b] == case["expected"]["edges"]
    assert ranking.columns["level"].tolist() == case["expected"]["levels"]


@pytest.mark.parametrize("normalisation", ["none", "range"])
def test_electre_2(normalisation):
    case = case_named("electre2_wang_triantaphyllou")
    keys = ["weak", "medium", "strong", "low_discordance", "high_discordance"]
    cuts = dict(zip(keys, case["parameters"]["c"] + case["parameters"]["d"], strict=True))
    columns = ranked(table_of(case, cuts=cuts | {"normalisation": normalisation}), "electre2").columns
    assert {key: columns[key].tolist() for key in case["expected"]} == case["expected"]


def test_electre_4():
    case = case_named("electre4_jelectre_guide")
    ranking = ranked(table_of(case), "electre4", matrix=[])
    assert_near(ranking.details["matrix"]["credibility"], case["expected"]["credibility"], 0)
    for key in ("descending", "ascending"):
        assert ranking.columns[key].tolist() == case["expected"][key]


@pytest.mark.parametrize("name", ["decisiondeck_six_cars", "trzaskalik_5_15"])
def test_electre_tri(name):
    case = case_named(f"electre_tri_{name}")
    document = table_of(case, cuts={"credibility": case["parameters"]["lambda"]})
    for criterion, *profiles in zip(document["criteria"], *case["parameters"]["profiles"], strict=True):
        criterion["profiles"] = profiles
    ranking = ranked(document, "electre-tri", matrix=[])
    matrix = ranking.details["matrix"]
    found = ranking.columns | {"sigma_a_b": matrix["over_profiles"], "sigma_b_a": matrix["under_profiles"]}
    for key, expected in case["expected"].items():
        assert_near(found[key], expected, case["tolerance"].get(key, 0))


def test_ahp():
    case = case_named("ahp_saaty2008_drinks")
    names = case["alternatives"]
    cells = upper_cells(names, case["parameters"]["pairwise"])
    document = {
        "alternatives": ["x"],
        "criteria": [{"name": name} for name in names],
        "performances": [[1] * len(names)],
    }
    document["judgements"] = {"ahp": [{"first": a, "second": b, "ratio": ratio} for a, b, ratio in cells]}
    found = ranked(document, "ahp").details["weighing"]
    own = {"weights": [row["share"] for row in found["weights"]], **found["nodes"][0]}
    for key, expected in case["expected"].items():
        assert own[key] == pytest.approx(expected, abs=case["tolerance"][key])


@pytest.mark.parametrize("name", ["4_2", "4_3_display", "4_3_mass"])
def test_macbeth(name):
    case = case_named(f"macbeth_trzaskalik_{name}")
    names, given = case["alternatives"], case["parameters"]
    differences = [{"better": a, "worse": b, "difference": d} for a, b, d in upper_cells(names, given["judgements"])]
    scale = {"criterion": "g", "order": names, "differences": differences}
    document = {
        "alternatives": names,
        "criteria": [{"name": "g", "scale": names[::-1]}],
        "performances": [[n] for n in names],
    }
    document["judgements"] = {"macbeth": [scale | {"good": given["anchor_100"], "neutral": given["anchor_0"]}]}
    ranking = ranked(document, "macbeth")
    own = {"scale": 100 * ranking.columns["score"], "basic_scale": ranking.details["weighing"]["scales"][0]["basic"]}
    for key, expected in case["expected"].items():
        assert_near(own[key], expected, case["tolerance"][key])


def test_uta():
    case = case_named("uta_cars_1982")
    given = case["parameters"]
    ranking = [[name] for _, name in sorted(zip(given["reference_rank"], case["alternatives"], strict=True))]
    pieces = {c["name"]: {"bounds": c["bounds"], "segments": c["segments"]} for c in case["criteria"]}
    judgements = {"uta": {"ranking": ranking, "criteria": pieces, "delta": given["delta"]}}
    found = ranked(table_of(case, judgements=judgements), "uta")
    assert found.details["weighing"]["total_error"] == pytest.approx(case["expected"]["total_error"], abs=1e-6)
    assert found.columns["rank"].tolist() == case["expected"]["rank"]
