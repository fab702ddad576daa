"""When the operations of an imposed queue should run, given where an earlier plan has them."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from planning.engine._arrays import Flags
from planning.engine._working_time import FOREVER, Integers


class Slots(NamedTuple):
    """For the operations of a queue, in its machine's working time."""

    not_before: Integers
    end_by: Integers  # for what follows to keep its time


def slots_in_queue(
    starts: Integers, ends: Integers, minutes: Integers, rooms: Integers, is_settled: Flags, head: int
) -> Slots:
    """`starts` and `ends` are the earlier plan's, and `is_settled` marks those that it has on this machine too.

    The longest run that is still in order keeps its times. The others are fitted in just ahead of their followers,
    which moves what is before them only as far as it must, and never the `head` operations that are unchanged.
    """
    keeps_time = _longest_rising(starts, is_settled)
    starts = np.where(is_settled, starts, np.maximum(starts, np.maximum.accumulate(ends * keeps_time) + rooms))
    before = np.cumsum(minutes + rooms) - minutes  # work and changeovers ahead of each start
    caps = np.where(keeps_time | ~is_settled, starts, FOREVER)
    latest = np.minimum.accumulate((caps - before)[::-1])[::-1] + before
    earliest = before + (ends[head - 1] - before[head - 1] - minutes[head - 1] if head else 0)
    wanted = np.where(np.arange(len(starts)) < head, starts, np.maximum(latest, earliest))
    return Slots(np.minimum(starts, wanted), wanted + minutes)


def _longest_rising(values: Integers, is_eligible: Flags) -> Flags:
    """Marks a longest subsequence of the eligible values that never falls, by patience sorting."""
    tops: list[int] = []
    top_index: list[int] = []
    previous = {}
    for index, value in zip(np.flatnonzero(is_eligible).tolist(), values[is_eligible].tolist(), strict=True):
        pile = bisect_right(tops, value)
        previous[index] = top_index[pile - 1] if pile else -1
        tops[pile : pile + 1], top_index[pile : pile + 1] = [value], [index]
    marked, index = np.zeros(len(values), np.bool_), top_index[-1] if top_index else -1
    while index >= 0:
        marked[index], index = True, previous[index]
    return marked
