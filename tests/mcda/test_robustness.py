from copy import deepcopy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcda.documents import Viewpoint, parse_study
from mcda.engine import explain_pair, gaia_plane, partial_order, profile_of
from mcda.engine._pictures import spread_of
from mcda.sample import sample_study
from tests.mcda import plain
from tests.mcda.studies import column, ranked, studies, study


def with_value(document, name, key, value):
    changed = deepcopy(document)
    next(criterion for criterion in changed["criteria"] if criterion["name"] == name)[key] = value
    return changed


def lead_holds(document, method, leaders, first_ranks=None):
    ranks = dict(zip(document["alternatives"], column(document, method=method), strict=True))
    is_ahead = all(ranks[one] < ranks[other] for one in leaders for other in ranks if other not in leaders)
    return is_ahead and (not first_ranks or all(ranks[name] == first_ranks[name] for name in leaders))


@given(studies(), st.sampled_from(["promethee", "weighted-sum"]), st.integers(1, 3), st.booleans())
@settings(max_examples=80)
def test_the_lead_holds_just_inside_an_exact_interval_and_not_just_outside(document, method, top, in_order):
    ranking = ranked(document, method, stability={"top": top, "in_order": in_order, "sliders": [["g1", "weight"]]})
    first_ranks = in_order and dict(zip(ranking.names, ranking.columns["rank"].tolist(), strict=True))
    leaders, [interval] = ranking.details["stability"].values()
    low, high, step = interval["low"], interval["high"] or 1e3, 1e-6

    def holds_at(weight):
        return lead_holds(with_value(document, "g1", "weight", weight), method, leaders, first_ranks)

    assert interval["exact"]
    assert low <= interval["value"] <= high
    assert high - low < 2 * step or (holds_at(low + step) and holds_at(high - step))
    assert low < 2 * step or not holds_at(low - step)
    assert interval["high"] is None or not holds_at(high + step)


@pytest.mark.parametrize("method", ["promethee", "promethee1", "electre3"])
def test_a_sampled_interval_ends_within_a_fine_step_of_a_change(method):
    rows = np.random.default_rng(5).uniform(0, 10, (16, 3)).round(1).tolist()
    document = study(rows, *[{"function": "linear", "q": 0, "p": 3}] * 3)
    leaders, intervals = ranked(document, method, stability={"top": 4}).details["stability"].values()
    ends = [
        (i, side)
        for i in intervals
        for side in ("low", "high")
        if not i["exact"] and i[side] and i["key"] in ("weight", "p")
    ]
    assert ends
    for interval, side in ends:
        beyond = interval[side] + interval["searched_to"] / 640 * (1 if side == "high" else -1)
        nearby = [
            lead_holds(with_value(document, interval["name"], interval["key"], value), method, leaders)
            for value in np.linspace(interval[side], beyond, 9).tolist()
        ]
        assert nearby[0]
        assert not all(nearby)


def test_acceptabilities_are_the_chances_that_geometry_gives():
    # With w the first share, the scores are w, 1 - w and 0.6: C wins for w between 0.4 and 0.6.
    document = study([[1, 0], [0, 1], [0.6, 0.6]])
    shares = column(document, "acceptability", "weighted-sum", smaa={"any_weights": True, "samples": 4000})
    assert np.array(shares) == pytest.approx(np.array([[0.4, 0.1, 0.5], [0.4, 0.1, 0.5], [0.2, 0.8, 0]]), abs=0.025)


@pytest.mark.parametrize("method", ["promethee", "electre3"])
def test_a_threshold_is_drawn_from_its_own_range(method):
    # A leads by 3, which counts only while q, drawn from 0 to 4, is less; otherwise they tie.
    document = study([[3], [0]], {"function": "u_shape", "q": 1})
    smaa = {"weights": 0, "thresholds": 0, "ranges": {"g1": {"q": [0, 4]}}, "samples": 1000}
    assert np.array(column(document, "acceptability", method, smaa=smaa)) == pytest.approx(
        np.array([[1, 0], [0.25, 0.75]]), abs=0.04
    )


@given(studies(), st.sampled_from(["promethee", "electre3"]))
@settings(max_examples=30)
def test_without_spread_every_draw_is_the_ranking_and_with_it_each_has_a_rank(document, method):
    fixed = ranked(document, method, smaa={"weights": 0, "thresholds": 0, "samples": 2})
    assert fixed.columns["mean_rank"].tolist() == fixed.columns["rank"].tolist()
    loose = ranked(document, method, smaa={"weights": 1, "thresholds": 1, "samples": 10})
    assert loose.columns["acceptability"].sum(axis=1) == pytest.approx(1)


@given(studies(most=6), st.sampled_from(["promethee", "weighted-sum", "electre3"]))
@settings(max_examples=60)
def test_the_reasons_add_up_to_the_difference(document, method):
    document = document | {"alternatives": [*document["alternatives"], "Z"]}
    document["performances"] = [*document["performances"], [1.2] * len(document["criteria"])]
    why = explain_pair(parse_study(document), "A", "Z", Viewpoint(method=method))
    key = "score" if method == "weighted-sum" else "phi"
    gap = (
        why["concordance"][0] - why["concordance"][1]
        if method == "electre3"
        else why["first"][key] - why["second"][key]
    )
    assert sum(row["contribution"] for row in why["criteria"]) == pytest.approx(gap, abs=1e-12)
    assert why["first"]["rank"] <= why["second"]["rank"]


def test_a_veto_is_named():
    document = study([[9, 9, 0], [8, 8, 9]], {}, {}, {"p": 2, "v": 5})
    why = explain_pair(parse_study(document), "A", "B", Viewpoint(method="electre3"))
    assert why["vetoes"] == [{"criterion": "g3", "against": "A", "discordance": 1}]
    assert why["summary"].startswith("B (rank 1) is above A (rank 2)")
    assert why["summary"].endswith("g3 vetoes the case for A.")


def test_a_profile_s_flows_make_up_the_net_flow_by_criterion_and_by_group():
    ranking = ranked(sample_study().as_json())
    profile = profile_of(sample_study(), ranking.names[2])
    for rows in (profile["criteria"], profile["groups"]):
        assert sum(row["share"] * row["flow"] for row in rows) == pytest.approx(ranking.columns["phi"][2])


def test_the_gaia_plane_is_the_best_of_two_dimensions():
    rows = np.random.default_rng(3).integers(0, 9, (7, 4)).tolist()
    net = np.array([np.subtract(*plain.flows(study([[row[j]] for row in rows]))) for j in range(4)], dtype=float).T
    left, sizes, right = np.linalg.svd(net, full_matrices=False)
    plane = gaia_plane(parse_study(study(rows)))
    points, axes = (np.array([[p["x"], p["y"]] for p in plane[key]]) for key in ("alternatives", "criteria"))
    assert plane["quality"] == pytest.approx((sizes[:2] ** 2).sum() / (sizes**2).sum())
    assert points @ axes.T == pytest.approx(left[:, :2] * sizes[:2] @ right[:2])


@given(studies(), st.sampled_from(["promethee1", "electre3"]))
@settings(max_examples=60)
def test_the_graph_s_paths_are_exactly_the_preferences(document, method):
    ranking = ranked(document, method, matrix=[])
    graph = partial_order(ranking)
    node_of = {name: number for number, node in enumerate(graph["nodes"]) for name in node["names"]}

    def reaches(one, other, without=None):
        steps = [b for a, b in graph["arrows"] if a == one and [a, b] != without]
        return other in steps or any(reaches(step, other) for step in steps)

    for one, row in zip(ranking.names, ranking.details["matrix"]["relations"], strict=True):
        for other, relation in zip(ranking.names, row, strict=True):
            assert (reaches(node_of[one], node_of[other]), node_of[one] == node_of[other]) == (
                relation == "P",
                relation == "I",
            )
    assert not any(reaches(*arrow, without=arrow) for arrow in graph["arrows"])


def test_suggested_thresholds_follow_the_differences():
    # Between two even draws from 0 to 1, a share 1 - (1 - d)² of the differences is within d.
    suggested = spread_of(parse_study(study([[n / 999] for n in range(1000)])), 0)["suggested"]
    expected = [1 - (1 - share) ** 0.5 for share in (0.1, 0.5, 0.6, 0.95)]
    assert [suggested[key] for key in "qspv"] == pytest.approx(expected, abs=0.01)
