import json
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from mcda.documents import Discrimination, RankOptions, parse_study
from mcda.engine import _run, _splitting, distil_credibility, rank_study
from tests.mcda import plain
from tests.mcda.studies import PIECEWISE, column, ranked, studies, study
from tests.outside import reference_file

METHODS = ["promethee", "promethee1", "electre3", "weighted-sum"]


def floats(values):
    return np.array(values, dtype=float)


@pytest.mark.parametrize(
    ("prefix", "method", "count"),
    [("promethee", "promethee", 4), ("electre3", "electre3", 10), ("weighted_sum", "weighted-sum", 1)],
)
def test_every_published_case_is_reproduced(prefix, method, count):
    paths = sorted(reference_file("data/mcda").glob(f"{prefix}_*.json"))
    assert len(paths) == count
    for path in paths:
        case = json.loads(path.read_text())
        if case["performances"]:
            document = {key: case[key] for key in ("alternatives", "criteria", "performances")}
            ranking = ranked(document, method, matrix=None if method == "weighted-sum" else [])
            found = ranking.columns | ranking.details.get("matrix", {})
        else:
            found = distil_credibility(case["parameters"]["credibility"])
        for key, expected in case["expected"].items():
            own = found[{"final_rank": "rank", "scores": "score"}.get(key, key.removesuffix("_sum"))]
            own = floats(own) * (len(case["alternatives"]) - 1 if key.endswith("_sum") else 1)
            assert own == pytest.approx(floats(expected), abs=case["tolerance"].get(key, 0)), (path.name, key)


@given(studies(most=14))
@settings(max_examples=300)
def test_flows_and_the_preference_matrix_are_those_of_the_definition(document):
    ranking, (plus, minus) = ranked(document, matrix=[]), plain.flows(document)
    assert ranking.columns["phi_plus"] == pytest.approx(floats(plus), abs=1e-13)
    assert ranking.columns["phi_minus"] == pytest.approx(floats(minus), abs=1e-13)
    assert floats(ranking.details["matrix"]["pi"]) == pytest.approx(floats(plain.pi_matrix(document)), abs=1e-13)


@given(studies(PIECEWISE))
@settings(max_examples=150)
def test_both_promethee_orders_tie_exactly_where_the_fractions_do(document):
    plus, minus = plain.flows(document)
    assert column(document) == plain.dense([a - b for a, b in zip(plus, minus, strict=True)])
    assert column(document, method="promethee1") == plain.undominated_layers(
        plain.dense(plus), plain.dense([-m for m in minus])
    )


@pytest.mark.parametrize(
    "thresholds",
    [{"q": 0.5, "p": 3}, {"q": {"alpha": 0.01}, "p": {"alpha": 0.3}}, {"p": {"alpha": 0.5}, "thresholds": "inverse"}],
)
def test_sorted_flows_stay_accurate_over_many_orders_of_magnitude(thresholds):
    chance = np.random.default_rng(1)
    rows = np.concatenate([10 ** chance.uniform(-6, 9, 1000), 1e9 + chance.uniform(0, 50, 500)])[:, None].tolist()
    ranking = ranked(study(rows, {"function": "linear", **thresholds}), matrix=[])
    pi = floats(ranking.details["matrix"]["pi"])
    assert ranking.columns["phi"] == pytest.approx((pi.sum(axis=1) - pi.sum(axis=0)) / 1499, abs=1e-12)


@given(studies())
@settings(max_examples=200)
def test_electre_is_that_of_the_definition(document):
    ranking, credibility = ranked(document, "electre3", matrix=[]), plain.credibility(document)
    assert floats(ranking.details["matrix"]["credibility"]) == pytest.approx(floats(credibility), abs=1e-9)
    assert {key: values.tolist() for key, values in ranking.columns.items()} == plain.electre_ranks(credibility)


@given(
    st.integers(0, 2**32),
    st.sampled_from([("-0.15", "0.3"), ("0", "0"), ("0", "0.05"), ("0.1", "0.1"), ("-0.5", "0.5")]),
)
@settings(max_examples=200)
def test_the_counted_distillation_equals_rescanning(seed, line):
    chance = random.Random(seed)
    count, steps, symmetry = chance.randint(1, 12), chance.choice([2, 10, 20, 100]), chance.choice([0, 0.8, 0.97])
    matrix = [[Fraction(chance.randint(0, steps), steps) for _ in range(count)] for _ in range(count)]
    for a in range(count):  # mostly equal pairs make the whole set tie, level after level
        for b in range(a):
            matrix[a][b] = matrix[b][a] if chance.random() < symmetry else matrix[a][b]
    found = distil_credibility(floats(matrix), Discrimination(alpha=float(line[0]), beta=float(line[1])))
    assert found == plain.electre_ranks(matrix, alpha=line[0], beta=line[1])


def test_a_difference_on_its_threshold_does_not_exceed_it():
    assert column(study([[0.4], [0.1]], {"function": "u_shape", "q": 0.3}), "phi") == [0, 0]
    assert column(study([[0.1 + 0.2], [0.3]])) == [1, 1]


@pytest.mark.parametrize("method", METHODS)
def test_degenerate_studies_work(method):
    assert column(study([[3, 4]]), method=method) == [1]
    assert column(study([[5, 2, 9], [5, 2, 1], [5, 1, 99]], {}, {}, {"weight": 0}), method=method) == [1, 1, 2]
    assert column(study([[None, 1], [None, 2]]), method=method) == [2, 1]


def test_scales_empty_cells_and_switches():
    rows = [["Good", 1], ["poor", 5], [None, 3], ["best", 4]]
    document = study(rows, {"scale": {"poor": 0, "good": 1, "best": 4}}, {"active": False})

    def scores(rule, **fields):
        document["criteria"][0]["missing"] = rule
        return column(document | fields, "score", "weighted-sum")

    assert scores("worst") == [0.25, 0, 0, 1]
    assert scores("mean") == scores("neutral") == pytest.approx([0.25, 0, 5 / 12, 1])
    assert scores("worst", excluded=["D"]) == [1, 0, 0]
    assert ranked(document).details["notes"] == ['An empty cell under "g1" counts as the worst in the column.']


@given(studies(), st.sampled_from(METHODS))
@settings(max_examples=40)
def test_a_group_is_one_criterion_for_each_member_and_viewpoint(document, method):
    own = {"g1": {"weight": 3, "function": "v_shape", "q": False, "p": 0.8, "v": False}}
    group = document | {"members": [{"name": "One", "weight": 3}, {"name": "Two", "criteria": own}]}
    second = [
        {key: value for key, value in (c | own.get(c["name"], {})).items() if value is not False}
        for c in document["criteria"]
    ]
    spelt_out = [
        c | {"name": f"{voice} {c['name']}", "weight": voice * c["weight"] / sum(other["weight"] for other in criteria)}
        for voice, criteria in ((3, document["criteria"]), (1, second))
        for c in criteria
    ]
    joint = ranked(group, method)
    doubled = document | {"criteria": spelt_out, "performances": [row * 2 for row in document["performances"]]}
    assert joint.columns["rank"].tolist() == column(doubled, method=method)
    alone = [column(document, method=method), column(document | {"criteria": second}, method=method)]
    assert [member["ranks"] for member in joint.details["members"]] == alone
    assert column(group, method=method, member="Two") == alone[1]


@pytest.mark.parametrize("method", ["promethee", "electre3"])
def test_blocks_give_the_result_of_the_whole_on_any_number_of_workers(method, monkeypatch):
    rows = np.random.default_rng(2).integers(0, 50, (450, 2)).tolist()
    document = parse_study(
        study(rows, {"function": "gaussian", "s": 9, "p": 5, "v": 30}, {"function": "v_shape", "p": 20})
    )
    options = {"method": method, "matrix": ["a7", "a3", "a9"], "smaa": {"samples": 3}}
    whole = rank_study(document, RankOptions(**options))
    monkeypatch.setattr(_splitting, "_effort_a_part", lambda total: 200_000)
    assert len(_run.Run(document, RankOptions(**options)).parts()) > 6
    one, three = (rank_study(document, RankOptions(**options, workers=workers)) for workers in (1, 3))
    assert one.as_json() == three.as_json()
    assert one.details == whole.details
    assert all(one.columns[key] == pytest.approx(values, abs=1e-13) for key, values in whole.columns.items())


@pytest.mark.parametrize(
    ("count", "criterion", "options", "words"),
    [
        (5_001, {}, {"method": "electre3"}, "the limit for ELECTRE III is 5,000"),
        (50_001, {"function": "gaussian", "s": 1}, {}, "the limit for the Gaussian function is 50,000"),
        (2_001, {}, {"matrix": []}, "name at most 2,000"),
        (5_000, {}, {"method": "electre3", "smaa": {"samples": 100_000}}, "hours of one core"),
    ],
)
def test_what_is_too_large_is_refused_before_any_work(count, criterion, options, words):
    document = parse_study(study([[n] for n in range(count)], criterion))
    with pytest.raises(InputError, match=words):
        _run.Run(document, RankOptions(**options))
