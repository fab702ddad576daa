"""Runs that last some seconds, and what the library gives for them without any server."""

from functools import cache
from typing import NamedTuple

import numpy as np

from mcda.documents import RankOptions, parse_study
from mcda.engine import rank_study
from planning.documents import PlanOptions, parse_shop
from planning.engine import plan_shop
from tests.mcda.studies import study
from tests.planning.shops import busy_shop


class Work(NamedTuple):
    request: tuple[str, dict, dict]
    result: dict


def _ranking(count, width, criterion, options):
    document = study(np.random.default_rng(6).uniform(0, 9, (count, width)).round(3).tolist(), *[criterion] * width)
    return Work(("studies", document, options), rank_study(parse_study(document), RankOptions(**options)).as_json())


@cache
def gaussian():
    """Dozens of short parts, whose sums would show one that was missed or added twice."""
    return _ranking(7000, 8, {"function": "gaussian", "s": 2}, {})


@cache
def electre():
    return _ranking(1200, 30, {"q": 1, "p": 3, "v": 8.5}, {"method": "electre3"})


@cache
def quick():
    return _ranking(5, 2, {}, {})


@cache
def search():
    """One long part."""
    options = {"iterations": 150_000, "seed": 3, "restarts": 1}
    return Work(("shops", busy_shop(), options), plan_shop(parse_shop(busy_shop()), PlanOptions(**options)).as_json())


def endless():
    return "shops", busy_shop(), {"time_limit": 3600}
