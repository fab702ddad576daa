"""Small studies for tests. The random ones have tenths for values and thresholds, so ties and edges are common."""

from hypothesis import strategies as st

from mcda.documents import RankOptions, parse_study
from mcda.engine import rank_study

PIECEWISE = ["usual", "u_shape", "v_shape", "level", "linear"]


def study(rows, *criteria, **fields):
    """Alternatives are called A, B, ... and criteria g1, g2, ..."""
    criteria = criteria or [{}] * len(rows[0])
    names = [chr(ord("A") + n) if len(rows) <= 26 else f"a{n}" for n in range(len(rows))]
    named = [{"name": f"g{n}", **criterion} for n, criterion in enumerate(criteria, start=1)]
    return {"alternatives": names, "criteria": named, "performances": rows, **fields}


def ranked(document, method="promethee", **options):
    return rank_study(parse_study(document), RankOptions(method=method, **options))


def column(document, key="rank", method="promethee", **options):
    return ranked(document, method, **options).columns[key].tolist()


@st.composite
def _criterion(draw, functions, weights):
    q, p, v = sorted(draw(st.lists(st.integers(0, 12), min_size=3, max_size=3)))
    thresholds = {"q": q / 10, "p": p / 10, "v": v / 10, "s": 0.7}
    if draw(st.booleans()):
        slopes = sorted(draw(st.lists(st.sampled_from([0, 0.1, 0.25, 0.5]), min_size=3, max_size=3)))
        thresholds |= {key: {"alpha": alpha, "beta": thresholds[key]} for key, alpha in zip("qpv", slopes, strict=True)}
        thresholds |= {"s": {"alpha": 0.2, "beta": 0.1}, "thresholds": draw(st.sampled_from(["direct", "inverse"]))}
    if draw(st.booleans()):
        del thresholds["v"]
    chosen = {"function": functions, "direction": ["max", "min"], "weight": weights}
    return thresholds | {key: draw(st.sampled_from(values)) for key, values in chosen.items()}


@st.composite
def studies(draw, functions=(*PIECEWISE, "gaussian"), most=9, gaps=True):
    criteria = [draw(_criterion(functions, [1, 2, 0.5] + [0] * bool(n))) for n in range(draw(st.integers(1, 4)))]
    cell = st.sampled_from([*(tenths / 10 for tenths in range(25)), *[None] * gaps])
    rows = st.lists(st.lists(cell, min_size=len(criteria), max_size=len(criteria)), min_size=1, max_size=most)
    return study(draw(rows), *criteria)
