"""Saaty's analytic hierarchy process, over the study's groups of criteria."""

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from dss.documents import Json, problem_at
from dss.errors import InputError, quoted
from mcda.documents import Criterion
from mcda.documents._judgements import Path, Ratio
from mcda.documents._limits import MAX_JUDGED
from mcda.documents._parsing import unknown
from mcda.documents._study import Floats
from mcda.engine._weighing.table import Found, Table, islands, listed, names, refusal

# The mean consistency index of random judgements on 3, 4, ... things, as Saaty tabulates it.
_RANDOM_INDEX = (0.52, 0.89, 1.11, 1.25, 1.35, 1.40, 1.45, 1.49, 1.52, 1.54, 1.56, 1.58, 1.59)
_ACCEPTABLE = 0.1

Judged = dict[tuple[int, int], float]  # by the places of two siblings, the earlier first


class Node(NamedTuple):
    path: Path  # empty for the goal
    children: list[str]

    @property
    def where(self) -> str:
        return f"within {quoted(self.path[-1])}" if self.path else "at the top"


def hierarchy_of(criteria: Iterable[Criterion]) -> list[Node]:
    """Parents first. A group called "Cost > Running" stands within "Cost"."""
    paths = [criterion.path for criterion in criteria]
    children: dict[Path, dict[str, None]] = {}
    for path in paths:
        for depth, name in enumerate(path):
            children.setdefault(path[:depth], {})[name] = None
    nodes = [Node(path, list(own)) for path, own in children.items()]
    for path in (path for path in paths if path in children):
        raise InputError.at(f"criterion {quoted(path[-1])}", "has the name of a group beside it; rename one of them")
    for node in (node for node in nodes if len(node.children) > MAX_JUDGED):
        cause = f"{len(node.children)} stand side by side {node.where}, and AHP compares up to {MAX_JUDGED}"
        raise InputError.at("criteria", f"{cause}; put them in groups")
    return nodes


def weigh_by_ahp(table: Table, ratios: Sequence[Ratio]) -> Found:
    """A criterion's weight is the product of the priorities on the way down to it."""
    nodes, found = hierarchy_of(table.criteria.values()), Found(details={"nodes": []})
    judged, share = _by_node(table, nodes, ratios), dict[Path, float]({(): 1.0})
    if gaps := [gap for node, own in zip(nodes, judged, strict=True) if (gap := _gap(node, own))]:
        raise InputError(problem_at(None, ("judgements", "ahp"), gap) for gap in gaps)
    for node, own in zip(nodes, judged, strict=True):
        described = _describe(node, own)
        share |= {(*node.path, child["name"]): share[node.path] * child["priority"] for child in described["children"]}
        found.details["nodes"] += [described] * (len(node.children) > 1)
        found.notes += _remarks(node, own, described)
    found.weights = {name: share[criterion.path] for name, criterion in table.criteria.items()}
    return found


def priorities(count: int, judged: Judged) -> tuple[Floats, float]:
    """The principal eigenvector and its eigenvalue. A pair that is not judged adds 1 to both diagonals (Harker)."""
    matrix = count * np.eye(count)
    for (one, other), ratio in judged.items():
        matrix[one, other], matrix[other, one] = ratio, 1 / ratio
        matrix[[one, other], [one, other]] -= 1
    values, vectors = np.linalg.eig(matrix)
    principal = vectors[:, values.real.argmax()].real
    return principal / principal.sum(), float(values.real.max())


def _by_node(table: Table, nodes: Sequence[Node], ratios: Sequence[Ratio]) -> list[Judged]:
    """Judgements on what is switched off are passed over."""
    judged: list[Judged] = [{} for _ in nodes]
    known = {name for criterion in table.study.criteria for name in criterion.path}
    in_use = {name for node in nodes for name in node.children}
    for index, given in enumerate(ratios):
        pair, path = {given.first, given.second}, ("ahp", index)
        for name in sorted(pair - known):
            raise refusal(path, unknown("criterion or group", name, known))
        if len(pair) == 1:
            raise refusal(path, f"compares {quoted(given.first)} with itself")
        homes = [(node, own) for node, own in zip(nodes, judged, strict=True) if pair <= set(node.children)]
        if not homes and pair <= in_use:
            raise refusal(path, f"{quoted(given.first)} and {quoted(given.second)} do not stand in the same group")
        for node, own in homes:
            one, other = map(node.children.index, (given.first, given.second))
            key, ratio = ((one, other), given.ratio) if one < other else ((other, one), 1 / given.ratio)
            if abs(own.setdefault(key, ratio) / ratio - 1) > 0.02:
                raise refusal(path, f"contradicts an earlier one, that {_words(node, *key, own[key])}")
    return judged


def _gap(node: Node, judged: Judged) -> str | None:
    joined, *apart = ([node.children[at] for at in island] for island in islands(len(node.children), judged))
    if not apart:
        return None
    loose = names(name for island in apart for name in island)
    return f"{node.where}, nothing yet links {loose} to {names(joined)}"


def _describe(node: Node, judged: Judged) -> Json:
    count = len(node.children)
    vector, eigenvalue = priorities(count, judged)
    ratio = max(0.0, eigenvalue - count) / (count - 1) / _RANDOM_INDEX[count - 3] if count > 2 else 0.0
    children = [{"name": name, "priority": own} for name, own in zip(node.children, vector.tolist(), strict=True)]
    described = {"path": list(node.path), "children": children, "eigenvalue": eigenvalue, "consistency_ratio": ratio}
    return described | ({"revisit": _to_revisit(node, judged)} if ratio > 1e-9 else {})


def _to_revisit(node: Node, judged: Judged) -> Json:
    """The judgement without which the rest agree best, and what they would make it."""
    count = len(node.children)
    without = {pair: {key: ratio for key, ratio in judged.items() if key != pair} for pair in judged}
    rest = {pair: priorities(count, others) for pair, others in without.items() if len(islands(count, others)) == 1}
    one, other = pair = min(rest, key=lambda pair: round(rest[pair][1], 9))
    implied = float(np.clip(rest[pair][0][one] / rest[pair][0][other], 1 / 9, 9))
    return {"first": node.children[one], "second": node.children[other], "ratio": judged[pair], "implied": implied}


def _remarks(node: Node, judged: Judged, described: Json) -> Iterable[str]:
    children = node.children
    if missing := [pair for pair in combinations(range(len(children)), 2) if pair not in judged]:
        pairs = listed(f"{quoted(children[one])} with {quoted(children[other])}" for one, other in missing)
        yield f"Not compared, and so inferred from the rest: {pairs}."
    above = {pair if ratio > 1 else pair[::-1] for pair, ratio in judged.items() if ratio != 1}
    circles = (trio for trio in permutations(range(len(children)), 3) if {trio[:2], trio[1:], trio[::-2]} <= above)
    if circle := next(circles, None):
        yield f"These go round in a circle: {' over '.join(quoted(children[at]) for at in (*circle, circle[0]))}."
    if described["consistency_ratio"] > _ACCEPTABLE:
        revisit = described["revisit"]
        pair = children.index(revisit["first"]), children.index(revisit["second"])
        yield (
            f"The judgements {node.where} disagree: their consistency ratio is {described['consistency_ratio']:.2f}, "
            f"and {_ACCEPTABLE} is the usual limit. Look again at the one that "
            f"{_words(node, *pair, revisit['ratio'])}; the others imply that {_words(node, *pair, revisit['implied'])}."
        )


def _words(node: Node, one: int, other: int, ratio: float) -> str:
    greater, lesser = (quoted(node.children[at]) for at in ((one, other) if ratio >= 1 else (other, one)))
    times = f"{max(ratio, 1 / ratio):.2g}"
    return f"{greater} is {'' if times == '1' else f'{times} times '}as important as {lesser}"
