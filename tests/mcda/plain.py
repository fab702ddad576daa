"""The methods straight from their definitions, in exact fractions, as an oracle for the kernels."""

import math
from fractions import Fraction


def exact(number):
    return Fraction(str(number))


def threshold(criterion, key, better, worse, default=0):
    given = criterion.get(key)
    if given is None:
        return default
    if not isinstance(given, dict):
        return exact(given)
    at = better if criterion.get("thresholds") == "inverse" else worse
    return exact(given["alpha"]) * at + exact(given.get("beta", 0))


def lead(criterion, one, other):
    """By how much one performance is better than another; 0 if it is not, or if either is missing."""
    if one is None or other is None:
        return 0
    return max(0, (one - other) * (-1 if criterion.get("direction") == "min" else 1))


def preference(criterion, one, other):
    if not (d := lead(criterion, one, other)):
        return 0
    q, p, s = (threshold(criterion, key, one, other) for key in "qps")
    match criterion.get("function", "usual"):
        case "usual":
            return 1
        case "u_shape":
            return int(d > q)
        case "v_shape":
            return 1 if d >= p else d / p
        case "level":
            return 1 if d > p else Fraction(1, 2) if d > q else 0
        case "linear":
            return 0 if d <= q else 1 if d >= p else (d - q) / (p - q)
    return 1 - math.exp(-d * d / (2 * s * s))


def _table(study):
    weights = [exact(criterion.get("weight", 1)) for criterion in study["criteria"]]
    rows = [[None if cell is None else exact(cell) for cell in row] for row in study["performances"]]
    return rows, [weight / sum(weights) for weight in weights]


def pi_matrix(study):
    rows, shares = _table(study)
    terms = list(enumerate(zip(study["criteria"], shares, strict=True)))
    return [[sum(share * preference(c, a[j], b[j]) for j, (c, share) in terms) for b in rows] for a in rows]


def flows(study):
    pi = pi_matrix(study)
    others = max(1, len(pi) - 1)
    return [sum(row) / Fraction(others) for row in pi], [
        sum(column) / Fraction(others) for column in zip(*pi, strict=True)
    ]


def credibility(study):
    rows, shares = _table(study)

    def of_pair(a, b):
        concordance, discordances = 0, []
        for criterion, share, own, other in zip(study["criteria"], shares, a, b, strict=True):
            if not (d := lead(criterion, other, own)):
                concordance += share
                continue
            q = threshold(criterion, "q", other, own)
            p, v = threshold(criterion, "p", other, own, q), threshold(criterion, "v", other, own, None)
            concordance += share * (1 if d <= q else 0 if d >= p else (p - d) / (p - q))
            discordances.append(0 if v is None or d <= p else 1 if d >= v else (d - p) / (v - p))
        return concordance * math.prod((1 - D) / (1 - concordance) for D in discordances if concordance < D)

    return [[of_pair(a, b) for b in rows] for a in rows]


def distillation(matrix, pick, alpha="-0.15", beta="0.3"):
    """The classes in the order in which they are found, rescanning the matrix for each."""

    def s(x):
        return exact(alpha) * x + exact(beta)

    left, classes = list(range(len(matrix))), []
    while left:
        group = left
        level = max((matrix[a][b] for a in group for b in group if a != b), default=0)
        while len(group) > 1 and level > 0:
            level = max(
                (matrix[a][b] for a in group for b in group if a != b and matrix[a][b] < level - s(level)), default=0
            )
            wins = [
                (a, b)
                for a in group
                for b in group
                if matrix[a][b] > level and matrix[a][b] - matrix[b][a] > s(matrix[a][b])
            ]
            score = {x: sum(a == x for a, _ in wins) - sum(b == x for _, b in wins) for x in group}
            group = [x for x in group if score[x] == pick(score.values())]
        classes.append(group)
        left = [x for x in left if x not in group]
    return classes


def electre_ranks(matrix, **discrimination):
    def ranks(classes):
        return [next(rank for rank, group in enumerate(classes, 1) if x in group) for x in range(len(matrix))]

    down, up = (
        ranks(distillation(matrix, max, **discrimination)),
        ranks(distillation(matrix, min, **discrimination)[::-1]),
    )
    final = undominated_layers(down, up)
    median = dense([(-rank, -a - b) for rank, a, b in zip(final, down, up, strict=True)])
    return {"rank": final, "descending": down, "ascending": up, "median": median}


def undominated_layers(first, second):
    places, ranks, layer = list(zip(first, second, strict=True)), {}, 0
    while left := [x for x in range(len(places)) if x not in ranks]:
        layer += 1
        beaten = {
            x for x in left for y in left if places[y] != places[x] and first[y] <= first[x] and second[y] <= second[x]
        }
        ranks |= dict.fromkeys(set(left) - beaten, layer)
    return [ranks[x] for x in range(len(places))]


def dense(scores):
    return [1 + len({other for other in scores if other > score}) for score in scores]
