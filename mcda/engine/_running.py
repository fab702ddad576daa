"""Runs a study's parts on this machine."""

from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from dss.errors import InputError
from dss.progress import Report, ignore_progress
from dss.threads import cores, run_on_threads
from mcda.documents import Discrimination, RankOptions, Study, parse_study
from mcda.documents._limits import MAX_ELECTRE_ALTERNATIVES
from mcda.engine._ranking import Ranking


def rank_study(study: Study, options: RankOptions | None = None, *, report: Report = ignore_progress) -> Ranking:
    """Rank a study that `parse_study` gave. Raises InputError if the options do not suit it."""
    from mcda.engine._run import Run  # here, so that a process that only stores studies does not pay for Numba

    run = Run(study, options or RankOptions())
    tasks = [partial(run.run_part, part) for part in run.parts()]
    if len(tasks) == 1:
        return run.merge([tasks[0](report)], report)
    return run.merge(run_on_threads(tasks, run.options.workers or cores(), report, lambda _: False), report)


def distil_credibility(credibility: ArrayLike, discrimination: Discrimination | None = None) -> dict[str, list[int]]:
    """ELECTRE III's `rank`, `descending`, `ascending` and `median` from a credibility matrix of your own."""
    from mcda.engine._methods import from_credibility
    from mcda.engine._pairs import CERTAIN

    matrix, line = np.asarray(credibility, dtype=float), discrimination or Discrimination()
    if matrix.ndim != 2 or not 0 < len(matrix) == matrix.shape[1] <= MAX_ELECTRE_ALTERNATIVES:
        raise InputError.at("credibility", f"must be a square matrix of at most {MAX_ELECTRE_ALTERNATIVES:,} rows")
    if not ((matrix >= 0) & (matrix <= 1)).all():
        raise InputError.at("credibility", "must hold numbers from 0 to 1")
    columns = from_credibility(np.round(matrix * CERTAIN).astype(np.int32, order="C"), (line.alpha, line.beta))
    return {key: column.tolist() for key, column in columns.items()}


@cache
def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    from mcda.engine._explaining import explain_pair

    criteria = [{"name": "a"}, {"name": "b", "function": "gaussian", "s": 1}]
    study = parse_study({"alternatives": ["x", "y"], "criteria": criteria, "performances": [[1, 2], [2, 1]]})
    for method in ("promethee", "electre3", "electre4", "electre-is", "electre-tri"):
        rank_study(study, RankOptions(method=method, matrix=[]))
    explain_pair(study, "x", "y")
