"""The ELECTRE methods that choose and sort, and II and IV, against their definitions."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dss.errors import InputError
from mcda.documents import Viewpoint, parse_study
from mcda.engine import compare_methods, explain_pair
from mcda.engine._graphs import choose
from mcda.sample import sample_study
from tests.mcda import plain
from tests.mcda import plain_outranking as defined
from tests.mcda.studies import column, ranked, studies, study

LEVELS = st.sampled_from([0.5, 0.6, 0.75, 0.8, 1])
few = settings(max_examples=60)


def arrows(matrix):
    return {(a, b) for a, b in np.argwhere(matrix).tolist() if a != b}


def assert_chooses(ranking, expected):
    assert arrows(ranking.details["matrix"]["outranks"]) == expected
    assert [np.flatnonzero(ranking.columns["kernel"]).tolist()] == defined.kernels(len(ranking.names), expected)


@few
@given(studies(most=7), LEVELS, st.sampled_from([0, 0.25, 0.5, 1]))
def test_electre_1(document, concordance, discordance):
    cuts = {"concordance": concordance, "discordance": discordance}
    assert_chooses(ranked(document | {"cuts": cuts}, "electre1", matrix=[]), defined.electre_1(document, **cuts))


@few
@given(studies(most=7), LEVELS)
def test_electre_is(document, level):
    ranking = ranked(document | {"cuts": {"concordance": level}}, "electre-is", matrix=[])
    assert_chooses(ranking, defined.electre_is(document, level))


@few
@given(st.sets(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=14))
def test_any_graph_has_one_kernel_once_its_cycles_are_contracted(pairs):
    matrix = np.array([[(a, b) in pairs for b in range(8)] for a in range(8)])
    found = choose(matrix)
    assert [np.flatnonzero(found["kernel"]).tolist()] == defined.kernels(8, arrows(matrix))
    assert {frozenset(np.flatnonzero(found["node"] == node)) for node in found["node"]} == defined.cycles_of(8, pairs)


@few
@given(studies())
def test_electre_2_keeps_every_strong_outranking_that_is_on_no_cycle(document):
    ranking, (strong, weak) = ranked(document, "electre2", matrix=[]), defined.electre_2(document)
    matrix, cycles = ranking.details["matrix"], defined.cycles_of(len(ranking.names), strong)
    assert (arrows(matrix["strongly"]), arrows(matrix["outranks"])) == (strong, strong | weak)
    for a, b in strong:
        for key in ("descending", "ascending", "rank"):
            lead = ranking.columns[key][b] - ranking.columns[key][a]
            assert lead == 0 if any({a, b} <= cycle for cycle in cycles) else lead > 0


@few
@given(studies())
def test_electre_4(document):
    ranking, expected = ranked(document, "electre4", matrix=[]), defined.electre_4(document)
    assert np.array(ranking.details["matrix"]["credibility"]) == pytest.approx(np.array(expected, dtype=float))
    assert {key: own.tolist() for key, own in ranking.columns.items()} == plain.electre_ranks(expected)


@few
@given(studies(), st.integers(1, 4), LEVELS, st.randoms())
def test_electre_tri(document, count, cut, chance):
    for criterion in document["criteria"]:
        drawn = [chance.randrange(25) / 10 for _ in range(count)]
        criterion["profiles"] = sorted(drawn, reverse=criterion["direction"] == "min")
    columns = ranked(document | {"cuts": {"credibility": cut}}, "electre-tri").columns
    assert list(zip(columns["pessimistic"], columns["optimistic"], strict=True)) == defined.electre_tri(document, cut)


def test_a_long_table_is_sorted_as_its_rows_are_alone():
    rows, criterion = np.random.default_rng(2).uniform(0, 9, (9000, 3)), {"q": 0.5, "p": 1, "v": 4, "profiles": [3, 6]}
    whole = column(study(rows, *[criterion] * 3), "category", "electre-tri")
    assert whole[::450] == column(study(rows[::450], *[criterion] * 3), "category", "electre-tri")


@pytest.mark.parametrize(
    ("criterion", "fields", "message"),
    [
        ({"profiles": [5, 2]}, {}, "and so rise"),
        ({"profiles": ["good"]}, {}, "has no scale"),
        ({"profiles": [1]}, {"categories": ["a", "b", "c"]}, "3 categories need 2"),
        ({}, {"cuts": {"credibility": 0.2}}, "at least 0.5"),
        ({}, {"cuts": {"weak": 0.9}}, "medium"),
        ({}, {"categories": ["only"]}, "at least 2 entries"),
        ({}, {"scenarios": [{"name": "x", "cuts": {"weak": 0.9}}]}, r"scenarios.0..cuts.weak"),
        ({"profiles": [1]}, {"scenarios": [{"name": "x", "categories": list("abc")}]}, r'"x".: has 1, but 3'),
    ],
)
def test_levels_that_make_no_sense_are_refused(criterion, fields, message):
    with pytest.raises(InputError, match=message):
        ranked(study([[1], [2]], criterion, **fields), "electre-tri")


def test_profiles_that_nobody_set_are_guessed_and_the_result_says_so():
    ranking = ranked(study([[n] for n in range(6)]), "electre-tri")
    assert ranking.columns["category"].tolist() == [1, 1, 2, 2, 3, 3]
    assert "g1" in ranking.details["notes"][0]


def test_the_reason_for_no_outranking_names_the_criterion():
    document = parse_study(study([[9, 9, 9, 0], [8, 8, 8, 9]]))
    assert "g4" in explain_pair(document, "A", "B", Viewpoint(method="electre1"))["summary"].partition("outrank")[2]


def test_methods_stand_side_by_side_and_their_disputes_are_real():
    comparison = compare_methods(sample_study())
    ranks = {row["name"]: row["ranks"] for row in comparison["alternatives"]}
    methods = [own["method"] for own in comparison["methods"]]
    for at, method in enumerate(methods):
        assert [ranks[name][at] for name in sample_study().alternatives] == column(
            sample_study().as_json(), method=method
        )
    assert comparison["disputes"]
    for dispute in comparison["disputes"]:
        leads = dict(zip(methods, np.subtract(ranks[dispute["second"]], ranks[dispute["first"]]), strict=True))
        assert min(leads[m] for m in dispute["for_first"]) > 0 > max(leads[m] for m in dispute["for_second"])
