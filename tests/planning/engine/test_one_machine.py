import random
from itertools import permutations

import numpy as np
import pytest

from planning.documents import GeneratorOptions, SequenceOptions, parse_job_list
from planning.engine import generate_job_list, sequence_jobs
from planning.engine._one_machine.machine import line_of, machine_of
from planning.engine._one_machine.swaps import swap_pairs
from planning.formats import read_job_list
from tests.outside import reference_file

METHODS = ["best", "descent", "restarts", "annealing", "tabu"]
# Madureira and Pinho de Sousa (1996)
EXAMPLE = {
    "jobs": [
        {"name": str(n), "duration": p, "due": d, "weight": w}
        for n, p, d, w in zip(range(1, 6), (2, 4, 1, 3, 3), (5, 7, 11, 9, 8), (1, 6, 2, 3, 2), strict=True)
    ]
}


def solved(document, **options):
    return sequence_jobs(parse_job_list(document), SequenceOptions(**options))


def plain_cost(document, jobs, objective):
    setups = {(entry.get("from"), entry["to"]): entry["duration"] for entry in document.get("changeovers", [])}
    time, family, done, lateness = 0, None, set(), []
    for job in jobs:
        if not done.issuperset(job.get("after", [])):
            return float("inf")
        time = max(time + setups.get((family, job.get("family")), 0), job.get("release", 0)) + job["duration"]
        family = job.get("family", "no family")
        done.add(job["name"])
        lateness.append((time - job["due"], job.get("weight", 1)))
    return {
        "tardiness": sum(weight * max(0, late) for late, weight in lateness),
        "late-jobs": sum(weight for late, weight in lateness if late > 0),
        "max-lateness": max(late for late, _ in lateness),
    }[objective]


def random_list(seed, size=7):
    """Every third is bare; the others have releases, changeovers and precedences."""
    chance, document = random.Random(seed), {"jobs": []}
    for number in range(size):
        job = {
            "name": str(number),
            "duration": chance.randint(0, 40) / 4,
            "due": chance.randint(-3, 4 * size),
            "weight": chance.randint(0, 5),
        }
        if seed % 3:
            job |= {
                "release": chance.choice([0, 7, 15]),
                "after": [str(n) for n in range(number) if chance.random() < 0.1],
            }
            job |= {"family": chance.choice("abc")} if number % 4 else {}
        document["jobs"].append(job)
    chance.shuffle(document["jobs"])
    if seed % 3:
        sources = [{}, {"from": "a"}, {"from": "b"}]
        document["changeovers"] = [
            {**source, "to": to, "duration": chance.randint(0, 6)} for source in sources for to in "abc"
        ]
    return document


def test_the_papers_example():
    machine, edd = machine_of(parse_job_list(EXAMPLE), "tardiness"), np.array([0, 1, 4, 3, 2])
    neighbours = [np.concatenate([edd[:i], edd[[i + 1, i]], edd[i + 2 :]]) for i in range(4)]
    assert [line_of(machine, jobs).cost for jobs in (edd, *neighbours)] == [15, 16, 25, 12, 14]
    one_step = solved(EXAMPLE, method="descent", reach=1, sample=1, iterations=1)
    assert (one_step.sequence, one_step.cost) == (list("12453"), 12)


def test_the_papers_neighbourhood_sizes():
    assert [len(swap_pairs(jobs, jobs // 4)) for jobs in (20, 30)] == [85, 182]


@pytest.mark.parametrize(("start", "expected"), [("edd", "12543"), ("spt", "31452"), ("ratio", "24513")])
def test_starting_rules(start, expected):
    assert "".join(solved(EXAMPLE, method="descent", start=start, target=1000).sequence) == expected


@pytest.mark.parametrize("objective", ["tardiness", "late-jobs", "max-lateness"])
@pytest.mark.parametrize("seed", range(12))
def test_best_agrees_with_brute_force(seed, objective):
    document = random_list(seed)
    optimum = min(plain_cost(document, jobs, objective) for jobs in permutations(document["jobs"]))
    assert solved(document, objective=objective, iterations=100).cost == pytest.approx(optimum)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("seed", "size"), [(0, 1), (1, 2), (3, 25), (4, 25), (5, 40)])
def test_every_method_gives_a_valid_sequence_its_true_cost_and_repeats(method, seed, size):
    document = random_list(seed, size)
    result, by_name = solved(document, method=method, iterations=30), {job["name"]: job for job in document["jobs"]}
    assert sorted(result.sequence) == sorted(by_name)
    assert result.cost == pytest.approx(plain_cost(document, [by_name[name] for name in result.sequence], "tardiness"))
    assert result == solved(document, method=method, iterations=30)


@pytest.mark.parametrize("improvement", ["best", "first"])
def test_a_full_descent_ends_where_no_swap_improves(improvement):
    document = random_list(3, 15)
    result = solved(document, method="descent", sample=1, reach=3, improvement=improvement)
    jobs = [next(job for job in document["jobs"] if job["name"] == name) for name in result.sequence]
    for first, second in swap_pairs(15, 3):
        swapped = [*jobs[:first], jobs[second], *jobs[first + 1 : second], jobs[first], *jobs[second + 1 :]]
        assert plain_cost(document, swapped, "tardiness") >= result.cost - 1e-9


@pytest.mark.parametrize("tabu_on", ["pairs", "jobs"])
def test_the_tabu_list_leads_out_of_local_optima(tabu_on):
    def total(**options):
        lists = (generate_job_list(GeneratorOptions(jobs=20, seed=seed)).as_json() for seed in range(10))
        return sum(solved(jobs, method="tabu", sample=1, reach=2, iterations=300, **options).cost for jobs in lists)

    assert total(tabu_on=tabu_on) < total(tabu_length=0)


def test_a_comparison_gives_the_papers_statistics():
    result = sequence_jobs(generate_job_list(), SequenceOptions(compare=["descent", "tabu"]))
    descent, tabu = result.comparison
    assert (len(descent.costs), descent.best, descent.worst) == (12, min(descent.costs), max(descent.costs))
    assert descent.mean_of_best_three_quarters == pytest.approx(sum(sorted(descent.costs)[:9]) / 9)
    assert result.cost == tabu.best <= tabu.mean < descent.mean
    assert tabu.curve[0][1] > tabu.curve[-1][1] == pytest.approx(tabu.mean)


def test_a_stopped_comparison_counts_only_whole_runs():
    options = SequenceOptions(compare=["tabu", "descent"], runs=4, workers=1)
    [tabu] = sequence_jobs(generate_job_list(), options, report=lambda done, cost: done > 2.5 / 8).comparison
    assert len(tabu.costs) == 2


def test_the_generator_keeps_to_its_ranges():
    jobs = generate_job_list(GeneratorOptions(jobs=500, longest=4, heaviest=3, alpha=0.5)).jobs
    assert ({job.duration for job in jobs}, {job.weight for job in jobs}) == ({1, 2, 3, 4}, {1, 2, 3})
    assert 0.45 < max(job.due for job in jobs) / sum(job.duration for job in jobs) <= 0.5


@pytest.mark.parametrize(("instance", "optimum"), [(1, 913), (2, 1225), (3, 537), (4, 2094)])
def test_published_optima_of_or_library(instance, optimum):
    job_list = read_job_list(reference_file("data/orlib_wt/wt40.txt"), jobs=40, instance=instance)
    assert sequence_jobs(job_list, SequenceOptions(iterations=300)).cost == optimum
