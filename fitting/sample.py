"""A made-up table to fit, and a well-known valley to go down."""

import random
from typing import Literal

from fitting.documents import Fit, parse_fit

__all__ = ["sample_fit"]


def sample_fit(kind: Literal["learning", "valley"] = "learning") -> Fit:
    """The make-ready times of a crew on a new press, with one bad day; or Rosenbrock's function."""
    if kind == "valley":
        valley = {"formula": "100*(y - x^2)^2 + (1 - x)^2", "start": {"x": -1.2, "y": 1}}
        return parse_fit({"name": "Rosenbrock’s valley"} | valley)
    chance, jobs = random.Random(1996), list(range(1, 49))
    minutes = [round(95 * job**-0.26 + chance.gauss(0, 2.5)) + 38 * (job == 31) for job in jobs]
    data = {"job": jobs, "minutes": minutes}
    return parse_fit({"name": "Make-readies on the new press", "model": "learning-curve", "data": data})
