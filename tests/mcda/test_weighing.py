"""Weights are found again from the judgements that they would give, and bad judgements are named."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from mcda.documents import Viewpoint, parse_study
from mcda.engine import find_weights
from tests.mcda.studies import column, study

TABLE = [[0, 10, 4, 1], [10, 0, 0, 0], [5, 5, 10, 10]]
few = settings(max_examples=20)


def found(method, judgements, document=None):
    document = (document or study(TABLE)) | {"judgements": {method.replace("-", "_"): judgements}}
    return find_weights(parse_study(document), Viewpoint(method=method))


def shares(answer):
    return [row["share"] for row in answer["weights"]]


def ratios(*triples):
    return [{"first": first, "second": second, "ratio": ratio} for first, second, ratio in triples]


def weights_scale(*triples):
    differences = [{"better": better, "worse": worse, "difference": size} for better, worse, size in triples]
    return [{"order": ["g1", "g2", "g3", "g4"], "differences": differences}]


def trades(*triples):
    return [{"criterion": criterion, "against": against, "level": level} for criterion, against, level in triples]


@few
@given(st.lists(st.integers(1, 9), min_size=4, max_size=4), st.booleans())
def test_consistent_ratios_give_their_weights_even_with_pairs_left_out(weights, whole):
    pairs = combinations(range(4), 2) if whole else pairwise(range(4))
    answer = found("ahp", ratios(*((f"g{a + 1}", f"g{b + 1}", weights[a] / weights[b]) for a, b in pairs)))
    assert shares(answer) == pytest.approx(np.divide(weights, sum(weights)))
    assert (answer["nodes"][0]["consistency_ratio"], bool(answer["notes"])) == (pytest.approx(0, abs=1e-9), not whole)


def test_priorities_multiply_down_the_hierarchy():
    document = study(TABLE, {"group": "Cost > Running"}, {"group": "Cost > Running"}, {"group": "Cost"}, {})
    answer = found("ahp", ratios(("Cost", "g4", 3), ("g3", "Running", 2), ("g1", "g2", 4)), document)
    assert shares(answer) == pytest.approx([0.2, 0.05, 0.5, 0.25])


@pytest.mark.parametrize("slip", list(combinations(range(4), 2)))
def test_the_one_ratio_that_slipped_is_the_one_to_look_at_again(slip):
    weights = [8, 4, 2, 1]
    true = {(a, b): weights[a] / weights[b] for a, b in combinations(range(4), 2)}
    answer = found("ahp", ratios(*((f"g{a + 1}", f"g{b + 1}", r) for (a, b), r in (true | {slip: 1 / 7}).items())))
    first, second = (f"g{at + 1}" for at in slip)
    expected = {"first": first, "second": second, "ratio": 1 / 7, "implied": true[slip]}
    assert answer["nodes"][0]["revisit"] == pytest.approx(expected)
    assert f'"{second}" is 7 times as important as "{first}"' in answer["notes"][-1]


@few
@given(st.lists(st.integers(1, 6), min_size=4, max_size=4))
def test_a_macbeth_scale_keeps_the_order_of_the_differences(steps):
    scores, names = [sum(steps[at:]) for at in range(5)], ["g1", "g2", "g3", "g4", None]
    judged = {(a, b): min(6, 1 + (scores[a] - scores[b]) // 3) for a, b in combinations(range(5), 2)}
    scale = [*shares(found("macbeth", weights_scale(*((names[a], names[b], d) for (a, b), d in judged.items())))), 0]
    for ((a, b), one), ((c, d), other) in combinations(sorted(judged.items(), key=lambda own: own[1]), 2):
        assert one == other or 0 < scale[a] - scale[b] < scale[c] - scale[d]


def test_macbeth_names_only_the_judgements_in_conflict_and_what_would_mend_them():
    judged = [("g1", "g2", "strong"), ("g2", "g3", "weak"), ("g3", "g4", 1), ("g4", None, 2), ("g1", "g3", "moderate")]
    with pytest.raises(InputError, match="these 2 judgements cannot all hold") as refusal:
        found("macbeth", weights_scale(*judged))
    assert [problem.path[-1] for problem in refusal.value.problems[1:]] == [0, 4]
    assert "would hold if it were strong or very strong or extreme" in refusal.value.problems[2].message


@pytest.mark.parametrize("seed", range(4))
def test_uta_gives_back_the_ranking_of_an_additive_mind(seed):
    rows = np.random.default_rng(seed).uniform(0, 10, (8, 3))
    best_first = np.argsort(-rows @ [0.5, -0.3, 0.2])
    document = study(rows, {}, {"direction": "min"}, {})
    uta = {"ranking": [[document["alternatives"][at]] for at in best_first], "delta": 1e-4}
    answer = found("uta", uta, document)
    assert (answer["total_error"], answer["agreement"]) == (0, 1)
    assert np.argsort(column(document, "rank", "weighted-sum", settings=answer["settings"])).tolist() == list(
        best_first
    )
    assert all(own["low"] <= share <= own["high"] for own, share in zip(answer["ranges"], shares(answer), strict=True))


def test_uta_favours_no_column_for_its_place():
    ranking = {"ranking": [["A"], ["B"], ["C"]]}
    assert shares(found("uta", ranking, study([[9] * 4, [5] * 4, [1] * 4]))) == pytest.approx([0.25] * 4)
    rows = np.random.default_rng(1).uniform(0, 9, (5, 6))
    assert shares(found("uta", ranking, study(rows)))[::-1] == pytest.approx(
        shares(found("uta", ranking, study(rows[:, ::-1])))
    )


def test_uta_says_which_pair_no_function_can_explain():
    answer = found("uta", {"ranking": [["C"], ["B"], ["A"]]}, study([[5, 5], [4, 4], [9, 0]]))
    assert answer["total_error"] > 0
    assert '"B" above "A", though the first is better on no criterion' in answer["notes"][0]


def test_trade_offs_make_the_two_alternatives_of_each_answer_tie():
    answer = found("trade-off", trades(("g2", "g1", 5), ("g3", "g1", 2), ("g4", "g2", 6)))
    assert shares(answer) == pytest.approx([0.5, 0.25, 0.1, 0.15])
    pair = study([[0, 10, 0, 0], [5, 0, 0, 0]])
    assert column(pair, "rank", "weighted-sum", settings=answer["settings"]) == [1, 1]


def test_a_trade_off_with_a_slipped_digit_is_queried():
    (note,) = found("trade-off", trades(("g2", "g1", 50), ("g3", "g1", 2), ("g4", "g1", 3)))["notes"]
    assert 'check them: "g2" is worth' in note


def test_trade_offs_that_disagree_are_named():
    (note,) = found("trade-off", trades(("g2", "g1", 5), ("g3", "g1", 2), ("g4", "g1", 3), ("g3", "g2", 9)))["notes"]
    assert ('"g3" is worth "g2"' in note, "g4" in note) == (True, False)


@pytest.mark.parametrize(
    ("method", "judgements", "message"),
    [
        ("ahp", [], "there are none yet"),
        ("ahp", ratios(("g1", "g2", 2), ("g2", "g3", 2)), 'nothing yet links "g4"'),
        ("ahp", ratios(("g1", "g2", 2), ("g2", "g1", 2)), 'contradicts an earlier one, that "g1" is 2 times'),
        ("ahp", ratios(("g1", "g22", 2)), 'did you mean "g2"'),
        ("macbeth", weights_scale(("g1", "g2", 1), ("g2", "g3", 1), ("g3", "g4", 1)), "links having no improvement"),
        ("macbeth", weights_scale(("g2", "g1", 1)), '"g2" does not stand before "g1"'),
        ("macbeth", weights_scale(("g1", "g2", "stronk")), 'did you mean "strong"'),
        ("macbeth", [{"order": ["g1", "g2"]}], 'lacks "g3", "g4"'),
        ("uta", {"ranking": [["A"], ["B", "A"]]}, '"A" is ranked twice'),
        ("uta", {"ranking": [["A", "B"]]}, "one ranked above the other"),
        ("trade-off", trades(("g2", "g1", 5)), 'no answer yet links "g3", "g4"'),
        ("trade-off", trades(("g2", "g1", -1)), "-1 is worse than 0"),
        ("trade-off", trades(("g2", "g1", 0), ("g3", "g2", 4)), "cannot both hold"),
    ],
)
def test_incomplete_or_contradictory_judgements_are_named(method, judgements, message):
    with pytest.raises(InputError, match=message):
        found(method, judgements)
