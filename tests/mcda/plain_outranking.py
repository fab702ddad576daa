"""ELECTRE I, IS, II, IV and TRI straight from their definitions, in exact fractions."""

from fractions import Fraction
from itertools import combinations, product

from tests.mcda.plain import _table, credibility, exact, lead, threshold


def _pairs(study, of_pair):
    rows, shares = _table(study)
    return [[of_pair(list(zip(study["criteria"], shares, a, b, strict=True))) for b in rows] for a in rows]


def majorities(study):
    return _pairs(study, lambda terms: sum(share for c, share, own, other in terms if not lead(c, other, own)))


def objections(study):
    columns = [[cell for cell in column if cell is not None] for column in zip(*_table(study)[0], strict=True)]
    spans = [max(column, default=0) - min(column, default=0) or 1 for column in columns]
    return _pairs(study, lambda terms: max(lead(c, b, a) / s for (c, _, a, b), s in zip(terms, spans, strict=True)))


def arrows_of(count, holds):
    return {(a, b) for a, b in product(range(count), repeat=2) if a != b and holds(a, b)}


def electre_1(study, concordance, discordance):
    c, d = majorities(study), objections(study)
    return arrows_of(len(c), lambda a, b: c[a][b] >= exact(concordance) and d[a][b] <= exact(discordance))


def electre_2(study):
    """The strong and the weak relation, at the default levels."""
    c = majorities(study)
    ahead = arrows_of(len(c), lambda a, b: c[a][b] >= c[b][a])
    strong = (electre_1(study, 0.85, 0.5) | electre_1(study, 0.75, 0.25)) & ahead
    return strong, electre_1(study, 0.65, 0.5) & ahead - strong


def electre_is(study, level):
    level = exact(level)
    without_vetoes = study | {"criteria": [criterion | {"v": None} for criterion in study["criteria"]]}
    concordance, terms = credibility(without_vetoes), _pairs(study, list)

    def vetoes(agreed, criterion, share, own, other):
        if not (d := lead(criterion, other, own)) or criterion.get("v") is None:
            return False
        q, p, v = (threshold(criterion, key, other, own) for key in "qpv")
        nearness = min(1, max(0, (1 - agreed - share) / (1 - level - share))) if level + share < 1 else 1
        return d > max(p, v - nearness * q)

    def holds(a, b):
        return concordance[a][b] >= level and not any(vetoes(concordance[a][b], *term) for term in terms[a][b])

    return arrows_of(len(terms), holds)


def electre_4(study):
    def counts(terms):
        gaps = [(lead(c, a, b), c, a, b) for c, _, a, b in terms if lead(c, a, b)]
        p = sum(d > threshold(c, "p", a, b) for d, c, a, b in gaps)
        i = sum(d <= threshold(c, "q", a, b) for d, c, a, b in gaps)
        vetoed = any(d > threshold(c, "v", a, b, d) for d, c, a, b in gaps)
        return p, len(gaps) - p - i, i, vetoed

    def degree(own, other):
        (p, q, i, _), (p2, q2, i2, vetoed) = own, other
        relations = [
            p2 + q2 == 0 and i2 < 1 + p + q + i,
            p2 == 0 and q2 <= p and q2 + i2 < 1 + p + q + i,
            p2 == 0 and q2 <= p + q,
            p2 == 0,
            p2 == 1 and 2 * p >= len(study["criteria"]) and not vetoed,
        ]
        return next((Fraction(5 - place, 5) for place, holds in enumerate(relations) if holds), 0)

    table = _pairs(study, counts)
    return [[degree(table[a][b], table[b][a]) for b in range(len(table))] for a in range(len(table))]


def electre_tri(study, cut):
    profiles = [list(row) for row in zip(*(criterion["profiles"] for criterion in study["criteria"]), strict=True)]
    sigma, found = credibility(study | {"performances": profiles + study["performances"]}), []
    for a in range(len(profiles), len(sigma)):
        reached = [h for h in range(len(profiles)) if sigma[a][h] >= exact(cut)]
        above = [h for h in range(len(profiles)) if sigma[h][a] >= exact(cut) and h not in reached]
        found.append((max(reached, default=-1) + 2, min(above, default=len(profiles)) + 1))
    return found


def cycles_of(count, arrows):
    reach = set(arrows) | {(a, a) for a in range(count)}
    for via, a, b in product(range(count), repeat=3):
        if (a, via) in reach and (via, b) in reach:
            reach.add((a, b))
    return {frozenset(b for b in range(count) if {(a, b), (b, a)} <= reach) for a in range(count)}


def kernels(count, arrows):
    """Every set of cycles that is stable inside and outside, found by trying them all."""
    nodes = cycles_of(count, arrows)

    def outranks(one, other):
        return one != other and any(pair in arrows for pair in product(one, other))

    sets = (own for size in range(1, len(nodes) + 1) for own in combinations(nodes, size))
    return [
        sorted(set().union(*own))
        for own in sets
        if all(any(outranks(inside, node) for inside in own) != (node in own) for node in nodes)
    ]
