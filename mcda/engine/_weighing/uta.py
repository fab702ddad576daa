"""UTA (Jacquet-Lagrèze and Siskos), in its UTASTAR form: the value functions that best give back a ranking.

The unknowns are the value gained over each piece of each function, and each ranked alternative's errors both ways.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from dss.errors import quoted
from mcda.documents._judgements import Pieces, Uta
from mcda.documents._limits import MAX_PIECES, MAX_REFERENCES
from mcda.documents._parsing import unknown
from mcda.documents._study import Floats
from mcda.engine._weighing.table import Found, Table, listed, refusal

_ROUNDING = 1e-7
_SLACK = 1e-13


def weigh_by_uta(table: Table, uta: Uta) -> Found:
    """Post-optimality gives each criterion the least and the most weight that it can have, and takes the mean."""
    ranked = _ranked(table, uta)
    ranks, edges = np.array([rank for rank, _ in ranked.values()]), _edges(table, uta)
    performances = _performances(table, [row for _, row in ranked.values()])
    covered = np.hstack([_covered(table, name, own, performances[name]) for name, own in edges.items()])
    owner = np.repeat(np.arange(len(edges)), [len(own) - 1 for own in edges.values()])
    programme = _Programme(covered, ranks, uta.delta)
    least_error = float(programme.errors @ programme.solve(programme.errors))
    belongs = np.equal.outer(np.arange(len(edges)), owner).astype(float)
    aims = (sign * np.pad(own, (0, 2 * len(ranks))) for own in belongs for sign in (1, -1))
    extremes = np.array([programme.evenest(aim, least_error + uta.tolerance)[: len(owner)] for aim in aims]).clip(0)
    gains, weights = extremes.mean(axis=0), extremes @ belongs.T
    found = Found(dict(zip(edges, (belongs @ gains).tolist(), strict=True)))
    for number, (name, own) in enumerate(edges.items()):
        values = np.append(0, np.cumsum(gains[owner == number]))
        values = values / values[-1] if values[-1] > _ROUNDING else np.linspace(0, 1, len(own))
        found.value_functions[name] = sorted(np.column_stack([own, values]).tolist())
    totals = covered @ gains
    pairs = list(combinations(range(len(ranks)), 2))
    missed = [
        (one, other) for one, other in pairs if not _is_kept(ranks[other] > ranks[one], totals[one] - totals[other])
    ]
    found.details = {
        "total_error": least_error if least_error > _ROUNDING else 0.0,
        "agreement": 1 - len(missed) / len(pairs),
        "references": [
            {"name": n, "rank": int(r), "value": float(v)} for n, r, v in zip(ranked, ranks, totals, strict=True)
        ],
        "ranges": [
            {"name": n, "low": float(w.min()), "high": float(w.max())} for n, w in zip(edges, weights.T, strict=True)
        ],
    }
    found.notes += _remarks(list(ranked), ranks.tolist(), covered, missed)
    return found


class _Programme:
    def __init__(self, covered: Floats, ranks: NDArray[np.int64], delta: float) -> None:
        count, pieces = covered.shape
        steps = -np.diff(np.hstack([covered, np.eye(count), -np.eye(count)]), axis=0)
        self.errors = np.append(np.zeros(pieces), np.ones(2 * count))
        is_a_tie = np.diff(ranks) == 0
        self.falls, self.delta = steps[~is_a_tie], delta
        self.equal = np.vstack([steps[is_a_tie], 1 - self.errors])  # the last row makes the weights sum to 1

    def solve(self, aim: Floats, most_error: float | None = None) -> Floats:
        from scipy.optimize import linprog

        rows, most = -self.falls, np.full(len(self.falls), -self.delta)
        if most_error is not None:
            rows, most = np.vstack([rows, self.errors]), np.append(most, most_error)
        solved = linprog(aim, rows, most, self.equal, np.eye(len(self.equal))[-1])
        if not solved.success:
            raise refusal(("uta",), f"could not be solved: {solved.message}")
        return np.asarray(solved.x)

    def evenest(self, aim: Floats, most_error: float) -> Floats:
        """The shortest of the optima, by Lawson and Hanson's least distance. A corner would favour some columns."""
        from scipy.optimize import nnls

        corner, totals = self.solve(aim, most_error), np.eye(len(self.equal))[-1]
        rows = np.vstack([np.eye(len(aim)), self.falls, self.equal, -self.equal, -self.errors, -aim])
        least = np.r_[np.zeros(len(aim)), [self.delta] * len(self.falls), totals, -totals, -most_error, -aim @ corner]
        system, target = np.vstack([rows.T, least - _SLACK]), np.eye(len(aim) + 1)[-1]
        rest = system @ nnls(system, target, maxiter=100 * len(rows))[0] - target
        shortest = -rest[:-1] / min(rest[-1], -_SLACK)
        return np.asarray(shortest if (rows @ shortest >= least - _ROUNDING / 100).all() else corner)


def _ranked(table: Table, uta: Uta) -> dict[str, tuple[int, int]]:
    """Each one's rank, and its row in the study. It may be switched off, and so serve only as an example."""
    rows, ranked = {name: row for row, name in enumerate(table.study.alternatives)}, dict[str, tuple[int, int]]()
    for rank, names in enumerate(uta.ranking):
        for at, name in enumerate(names):
            if name not in rows or name in ranked:
                cause = f"{quoted(name)} is ranked twice" if name in rows else unknown("alternative", name, rows)
                raise refusal(("uta", "ranking", rank, at), cause)
            ranked[name] = rank + 1, rows[name]
    if len(uta.ranking) < 2:
        raise refusal(("uta", "ranking"), "needs at least two alternatives, one ranked above the other")
    if len(ranked) > MAX_REFERENCES:
        raise refusal(("uta", "ranking"), f"has {len(ranked):,} alternatives; the limit is {MAX_REFERENCES}")
    if (len(uta.ranking) - 1) * uta.delta > 1:
        raise refusal(("uta", "delta"), f"is too large for {len(uta.ranking)} ranks, whose values lie between 0 and 1")
    return ranked


def _edges(table: Table, uta: Uta) -> dict[str, Floats]:
    """Of each function's pieces, from the worst performance to the best. A scale has a piece for each step."""
    for name in uta.criteria:
        table.is_on(name, ("uta", "criteria", name))
    edges = {}
    for name, criterion in table.criteria.items():
        own, column = uta.criteria.get(name, Pieces()), table.columns[name]
        least, most = own.bounds or (np.fmin.reduce(column), np.fmax.reduce(column))
        if own.bounds and least >= most:
            raise refusal(("uta", "criteria", name, "bounds"), "must be the least performance and then a greater one")
        if least < most:
            levels = [number for number in criterion.levels.values() if least < number < most]
            even = np.linspace(least, most, (own.segments or uta.segments) + 1)
            rising = np.unique([least, *levels, most] if criterion.scale and not own.segments else even)
            edges[name] = rising if criterion.direction == "max" else rising[::-1]
    if not edges:
        raise refusal(("uta",), "the alternatives differ on no criterion")
    if (pieces := sum(map(len, edges.values())) - len(edges)) > MAX_PIECES:
        raise refusal(("uta", "segments"), f"come to {pieces:,} over all the criteria; the limit is {MAX_PIECES}")
    return edges


def _performances(table: Table, rows: list[int]) -> dict[str, Floats]:
    return {c.name: values for c, values in zip(table.study.criteria, table.study._values[:, rows], strict=True)}


def _covered(table: Table, name: str, edges: Floats, performances: Floats) -> Floats:
    """The share of each piece that each performance has passed. An empty cell counts as in the weighted sum."""

    def shares(values: Floats) -> Floats:
        floor, ceiling = np.zeros(len(edges) - 1), np.ones(len(edges) - 1)
        floor[0], ceiling[-1] = -np.inf, np.inf
        return np.asarray(((values[:, None] - edges[:-1]) / np.diff(edges)).clip(floor, ceiling))

    covered, criterion, column = shares(performances), table.criteria[name], table.columns[name]
    if (empty := np.isnan(performances)).any():
        known = column[~np.isnan(column)] if not np.isnan(column).all() else edges[:1]
        worst = known.min() if criterion.direction == "max" else known.max()
        stand_ins = {"worst": [worst], "mean": [known.mean()]}.get(criterion.missing, known)
        covered[empty] = shares(np.asarray(stand_ins)).mean(axis=0)
    return covered


def _is_kept(is_above: bool, lead: float) -> bool:
    return bool(lead > _ROUNDING if is_above else abs(lead) <= _ROUNDING)


def _remarks(names: list[str], ranks: list[int], covered: Floats, missed: list[tuple[int, int]]) -> Iterator[str]:
    def words(pairs: list[tuple[int, int]]) -> str:
        sides = (
            (names[one], "above" if ranks[one] < ranks[other] else "level with", names[other]) for one, other in pairs
        )
        return listed(f"{quoted(one)} {relation} {quoted(other)}" for one, relation, other in sides)

    beaten = [
        (one, other) for one, other in missed if ranks[one] < ranks[other] and (covered[one] <= covered[other]).all()
    ]
    if beaten:
        each = "in each case " * (len(beaten) > 1)
        yield f"You rank {words(beaten)}, though {each}the first is better on no criterion."
    if others := [pair for pair in missed if pair not in beaten]:
        yield f"The functions that fit best do not put {words(others)}. Look at these again, or allow more pieces."
