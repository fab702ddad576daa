"""The formulations: what the paper proves of them, and their files."""

import math
from itertools import combinations

import highspy
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from tests.tours.plain import document, held_karp, matrices, random_costs, solved
from tests.tours.test_solving import instance, published
from tours.documents import TourOptions, parse_tour
from tours.documents._tour import FORMULATIONS
from tours.engine import formulation_file, solve_tour
from tours.engine._instance import instance_of
from tours.engine._models import solving
from tours.engine._models.formulations import size_of

KINDS = ["whole", "symmetric", "plane", "families"]
OBJECTIVES = st.sampled_from([{}, {"objective": "waiting"}, {"objective": "waiting", "count_return": True}])


@settings(max_examples=30)
@given(matrices(3, 8, KINDS, (0, 0, 0.15)), OBJECTIVES, st.sampled_from([{}, {"depot": "s2"}]))
def test_every_dominance_and_equality_holds(costs, objective, depot):
    assume((best := held_karp(costs, **objective, **depot)) < math.inf)
    bounds = solved(costs, bounds=True, **objective, **depot)["bounds"] | {"best": best}
    chains = ["MFA MFA+ FGG3 MFA+ FGG4 PQ PQ+CUT best", "MFA+ MFD best"]
    if not objective:
        chains += ["AP MFA", "AP MTZ SUB CUT MFD SUB PQ+CUT"]
    assert len(bounds) == (8 if objective else 12)
    for chain in map(str.split, chains):
        assert min(np.diff([bounds[name] for name in chain])) > -1e-6, chain


@settings(max_examples=10)
@given(matrices(3, 6, KINDS, (0, 0.15)), OBJECTIVES, st.sampled_from([{}, {"free_start": True}]))
def test_in_integers_each_gives_the_best_tour(costs, objective, shape):
    assume(not ("count_return" in objective and shape) and (best := held_karp(costs, **objective, **shape)) < math.inf)
    values = solved(costs, bounds=True, integer=True, **objective, **shape)["bounds"]
    assert values.pop("AP", best) <= best + 1e-6
    assert values == dict.fromkeys(
        set(FORMULATIONS[1:]) - ({"MTZ", "SUB", "CUT"} if objective else set()), pytest.approx(best)
    )


@settings(max_examples=15)
@given(matrices(6, 8, KINDS, [0]))
def test_the_cuts_found_by_flows_are_as_good_as_all_of_them(costs):
    size = len(costs)
    tails, heads = np.nonzero(1 - np.eye(size))
    degrees = [ends == node for ends in (tails, heads) for node in range(size)]
    sets = [nodes for count in range(2, size - 1) for nodes in combinations(range(size), count)]
    inside = [np.isin(tails, nodes) & np.isin(heads, nodes) for nodes in sets]
    plain = linprog(
        np.array(costs)[tails, heads], inside, [len(nodes) - 1 for nodes in sets], degrees, np.ones(2 * size)
    )
    assert solved(costs, formulations=["SUB"])["bounds"]["SUB"] == pytest.approx(plain.fun)


def test_pq_and_mfd_do_not_dominate_each_other_and_the_depot_matters():
    tours = [random_costs(seed, 7, "whole") for seed in range(12)]
    runs = [
        solved(costs, formulations=["PQ", "MFD"], **goal)["bounds"]
        for costs in tours
        for goal in ({}, {"objective": "waiting"})
    ]
    assert min(run["PQ"] - run["MFD"] for run in runs) < -0.1 < 0.1 < max(run["PQ"] - run["MFD"] for run in runs)
    costs, names = random_costs(1, 8, "plane"), ["MFA", "MFA+", "FGG4", "PQ", "MFD"]
    by_depot = [solved(costs, formulations=names, depot=f"s{depot}")["bounds"] for depot in range(8)]
    assert [np.ptp([bounds[name] for bounds in by_depot]) > 1e-6 for name in names] == [True] * 4 + [False]


@pytest.mark.parametrize("name", FORMULATIONS)
def test_the_size_is_known_before_it_is_built(name):
    problem = instance_of(parse_tour(document(random_costs(2, 7, "whole", 0.2))), TourOptions())
    built = solving._built(name, problem, False).problem
    assert size_of(name, problem) == (built.numVariables(), built.numConstraints())


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_of_cost_does_not_matter(factor):
    costs = random_costs(1, 8, "plane")
    plain, scaled = (solved(np.array(costs) * unit, bounds=True)["bounds"] for unit in (1, factor))
    assert {name: value / factor for name, value in scaled.items()} == pytest.approx(plain)


def test_a_model_that_is_too_large_is_skipped_with_its_size():
    found = solved(random_costs(0, 70, "whole"), formulations=["AP", "PQ"])
    assert list(found["bounds"]) == ["AP"]
    assert found["formulations"][1] == {
        "name": "PQ",
        "status": "too large",
        "variables": 69 * 68 * 68 + 138,
        "constraints": 4901,
    }


def test_a_fractional_solution_enters_and_leaves_each_stop_once():
    [model] = solved(random_costs(1, 8, "plane"), formulations=["FGG4"])["formulations"]
    assert any(0.01 < arc["value"] < 0.99 for arc in model["arcs"])
    for end in ("from", "to"):
        sums = [sum(arc["value"] for arc in model["arcs"] if arc[end] == f"s{stop}") for stop in range(8)]
        assert sums == pytest.approx([1] * 8, abs=1e-4)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize(("name", "integer"), [("CUT", False), ("PQ+CUT", False), ("MFA+", False), ("MTZ", True)])
def test_a_file_read_back_has_the_same_value(tmp_path, name, integer, suffix):
    costs, highs = random_costs(1, 8, "plane"), highspy.Highs()
    text = formulation_file(parse_tour(document(costs)), TourOptions(formulations=[name], integer=integer), suffix)
    (path := tmp_path / f"model.{suffix}").write_bytes(text)
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(
        solved(costs, formulations=[name], integer=integer)["bounds"][name]
    )


def test_tsplibs_assignment_and_subtour_bounds():
    """The two largest are left to the benchmark."""
    rows = [
        row for row in published("tsplib") if row["computed_subtour_bound"] and not row["instance"].startswith("rbg")
    ]
    assert len(rows) == 13
    for row in rows:
        options = TourOptions(formulations=["AP", "SUB"], time_limit=0.01, model_time_limit=600, workers=1)
        expected = {"AP": float(row["computed_assignment_bound"]), "SUB": float(row["computed_subtour_bound"])}
        assert solve_tour(instance(row["instance"]), options)["bounds"] == pytest.approx(expected, abs=1e-4), row
