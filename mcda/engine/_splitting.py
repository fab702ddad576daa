"""Cuts a run's work into parts, by its size alone. Each part has its `effort`; see `Model.effort`."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from dss.documents import Json
from mcda.documents._options import SAMPLES_A_STREAM
from mcda.engine._model import GAUSSIAN, Model, S
from mcda.engine._sliders import Slider
from mcda.engine._smaa import Sampler
from mcda.engine._stability import effort_of

_EFFORT_OF_HANDING_OUT = 2e7
_LEAST_EFFORT = 4e7
_EFFORT_A_COMPARISON = {"credibility": 2.0, "matrix": 10.0}
_MOST_SAMPLE_BLOCKS = 32  # unless there are more streams; each block returns a whole table


def _effort_a_part(total: float) -> float:
    """Small parts cost more to hand out, and large ones leave workers idle at the end. This evens the two."""
    return max(_LEAST_EFFORT, math.sqrt(total * _EFFORT_OF_HANDING_OUT))


def gaussian_blocks(model: Model) -> Iterator[Json]:
    """Several small terms make a part, or a large one makes several. If all is little, the merge does it."""
    terms, of_one = np.flatnonzero(model.terms.shape == GAUSSIAN).tolist(), 5.0 * model.count**2
    wanted = _effort_a_part(of_one * len(terms))
    together, blocks = max(1, int(wanted // of_one)), math.ceil(of_one / wanted)
    # Row i has i pairs, so blocks of equal work end at square roots.
    edges = np.round(model.count * np.sqrt(np.linspace(0, 1, blocks + 1))).astype(int).tolist()
    for start in range(0, len(terms) if of_one * len(terms) > wanted else 0, together):
        group = terms[start : start + together]
        digest = _digest_of(model, group)
        for first, last in pairwise(edges):
            block = {"kind": "gaussian", "terms": group, "first": first, "last": last}
            yield block | {"effort": of_one * len(group) / blocks, "key": f"{digest}-{first}-{last}"}


def _digest_of(model: Model, group: list[int]) -> str:
    """Of all that these terms' sums depend on, which their weights are not."""
    terms, digest = model.terms.only(group), hashlib.sha256()
    for array in (group, model.values[terms.column], terms.slope[:, S], terms.constant[:, S], terms.at_better):
        digest.update(np.asarray(array).tobytes())
    return digest.hexdigest()[:40]


def row_blocks(model: Model, kind: str, count: int) -> Iterator[Json]:
    of_row = _EFFORT_A_COMPARISON[kind] * max(1, count) * len(model.criteria)
    rows = max(1, int(_effort_a_part(of_row * count) // of_row))
    for first, last in pairwise([*range(0, count, rows), count]):
        yield {"kind": kind, "first": first, "last": last, "effort": of_row * (last - first)}


def slider_blocks(model: Model, sliders: Sequence[Slider]) -> Iterator[Json]:
    """Each block ranks the study once before it begins, so none is smaller than that."""
    efforts = [effort_of(model, slider) for slider in sliders]
    first, effort, wanted = 0, 0.0, max(model.effort, _effort_a_part(sum(efforts)))
    for last, of_slider in enumerate(efforts, start=1):
        effort += of_slider
        if effort > wanted or last == len(efforts):
            yield {"kind": "stability", "first": first, "last": last, "effort": effort + model.effort}
            first, effort = last, 0.0


def sample_blocks(sampler: Sampler) -> Iterator[Json]:
    samples, of_one = sampler.wanted.samples, sampler.effort_a_sample
    size = max(_effort_a_part(of_one * samples) / of_one, samples / _MOST_SAMPLE_BLOCKS)
    for number, before in enumerate(range(0, samples, SAMPLES_A_STREAM)):
        count = min(SAMPLES_A_STREAM, samples - before)
        blocks = max(1, int(count / size)) if sampler.ranks_anew else 1
        for first, last in pairwise(count * block // blocks for block in range(blocks + 1)):
            yield {"kind": "smaa", "number": number, "first": first, "last": last, "effort": of_one * (last - first)}
