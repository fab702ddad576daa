"""Tables 1 and 2 of Gouveia and Pires (1996): mean gaps over five tours of 20 stops, and the paper's in brackets"""

import sys
from functools import cache

import numpy as np

from benchmarks.common import heading, row
from tours.documents import TourOptions, parse_tour
from tours.documents._tour import Floats
from tours.engine import solve_tour

_STOPS, _TOURS = 20, 5
_MODELS = ["MFA", "MFA+", "FGG4", "PQ", "MFD"]
_PAPER = {
    ("length", "asymmetric"): (0.018, 0.017, 0.017, 0.012, 0.008),
    ("length", "symmetric"): (0.080, 0.076, 0.075, 0.072, 0.000),
    ("length", "Euclidean"): (0.089, 0.083, 0.081, 0.075, 0.001),
    ("waiting", "asymmetric"): (0.716, 0.610, 0.070, 0.022, 0.556),
    ("waiting", "symmetric"): (0.752, 0.653, 0.230, 0.164, 0.572),
    ("waiting", "Euclidean"): (0.670, 0.618, 0.134, 0.096, 0.520),
}


def main() -> None:
    for title, is_of_the_bound in (("Over the bound", True), ("Over the optimum", False)):
        heading(title, *_MODELS)
        for (objective, kind), papers in _PAPER.items():
            pairs = np.array([_solved(objective, kind, seed) for seed in range(_TOURS)])
            optima, bounds = pairs[:, :1], pairs[:, 1:]
            gaps = ((optima - bounds) / (bounds if is_of_the_bound else optima)).mean(axis=0)
            cells = (f"{abs(gap):.3f} ({paper:.3f})" for gap, paper in zip(gaps, papers, strict=True))
            row(f"{objective.capitalize()}, {kind}", *cells)
        print()


@cache
def _solved(objective: str, kind: str, seed: int) -> list[float]:
    """The optimum, and each bound."""
    tour = parse_tour({"stops": list(map(str, range(_STOPS))), "costs": _costs(kind, seed)})
    found = solve_tour(tour, TourOptions.model_validate({"objective": objective, "formulations": _MODELS}))
    if not found["optimal"]:
        sys.exit(f"The {kind} tour of seed {seed} was not proven")
    return [found["cost"], *(found["bounds"][name] for name in _MODELS)]


def _costs(kind: str, seed: int) -> Floats:
    """The paper does not say how it drew its own."""
    chance = np.random.default_rng(seed)
    points, drawn = chance.uniform(0, 100, (_STOPS, 2)), chance.integers(1, 101, (_STOPS, _STOPS)).astype(float)
    if kind == "Euclidean":
        drawn = np.linalg.norm(points[:, None] - points, axis=2).round()
    return drawn if kind == "asymmetric" else np.triu(drawn) + np.triu(drawn, 1).T
