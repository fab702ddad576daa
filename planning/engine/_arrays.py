"""A shop as flat arrays for the kernels.

Each `first_x` array gives offsets: the xs of item i are `first_x[i]` up to `first_x[i + 1]`. An option is one centre
that can do an operation. A lane is one machine. The kernels take a centre's lanes to be alike, so a shop's centre
whose machines differ, by a breakdown or by what is imposed, reaches them as several.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.documents import Centre, Operation, Shop
from planning.documents._routes import predecessors, working_order
from planning.engine._working_time import FOREVER, Integers, ShopClock, Timeline, machine_timelines, office_timeline

NO_DUE_DATE = FOREVER
ALWAYS_OPEN = 0  # the timeline on which working time is elapsed time
OFFICE = 1  # the timeline of the shop's first calendar

_MOST_BUCKETS = 2**21

Flags = NDArray[np.bool_]


class Orders(NamedTuple):
    """Orders, with their operations numbered so that each comes after those it follows."""

    release: Integers
    due: Integers
    priority: Integers
    first_operation: Integers
    # per operation
    listed_at: Integers  # its position in the order's list in the document
    wait_after: Integers
    first_predecessor: Integers
    first_option: Integers
    locked: Flags  # to its place in a queue, by an imposed sequence or a pin
    pinned: Flags  # to start at its `not_before`
    # per predecessor
    predecessor: Integers
    # per option
    centre: Integers
    minutes: Integers
    family: Integers  # numbered within the centre; 0 needs no changeover
    not_before: Integers


class Centres(NamedTuple):
    timeline: Integers
    first_lane: Integers
    families: Integers
    first_changeover: Integers
    changeover: Integers  # a families × families matrix for each centre
    # per timeline
    first_span: Integers
    # per timeline and bucket of 2 ** bucket_bits minutes: the span from which to search
    span_by_minute: Integers
    span_by_worked: Integers
    bucket_bits: int
    # per span
    opens: Integers
    closes: Integers
    worked_before: Integers


def offsets(counts: Iterable[int]) -> Integers:
    return np.cumsum([0, *counts], dtype=np.int64)


def owners(first: Integers) -> Integers:
    """For offsets, the item that each entry belongs to."""
    return np.repeat(np.arange(len(first) - 1), np.diff(first))


def order_arrays(shop: Shop) -> Orders:
    clock = ShopClock(shop)
    centre_index = {centre.name: index for index, centre in enumerate(shop.centres)}
    families = {centre.name: families_of(centre) for centre in shop.centres}
    steps: list[Operation] = []
    listed_at: list[int] = []
    follows: list[list[int]] = []
    for order in shop.orders:
        links = predecessors(order.operations)
        positions = working_order(links)
        number = {position: len(steps) + rank for rank, position in enumerate(positions)}
        steps += [order.operations[position] for position in positions]
        follows += [[number[earlier] for earlier in links[position]] for position in positions]
        listed_at += positions
    option_counts = [len(step.minutes) for step in steps]
    centre = _integers(centre_index[name] for step in steps for name in step.minutes)
    minutes = _integers(minutes for step in steps for minutes in step.minutes.values())
    family = _integers(families[name].get(step.family, 0) for step in steps for name in step.minutes)
    # So that ties do not depend on the order of keys in JSON, which PostgreSQL does not keep.
    in_shop_order = np.lexsort([centre, np.repeat(np.arange(len(steps)), option_counts)])
    return Orders(
        release=_integers(max(0, clock.minute(order.release)) if order.release else 0 for order in shop.orders),
        due=_integers(clock.minute(order.due) if order.due else NO_DUE_DATE for order in shop.orders),
        priority=_integers(order.priority for order in shop.orders),
        first_operation=offsets(len(order.operations) for order in shop.orders),
        listed_at=_integers(listed_at),
        wait_after=_integers(step.wait_after for step in steps),
        first_predecessor=offsets(map(len, follows)),
        first_option=offsets(option_counts),
        locked=np.zeros(len(steps), np.bool_),
        pinned=np.zeros(len(steps), np.bool_),
        predecessor=_integers(earlier for before in follows for earlier in before),
        centre=centre[in_shop_order],
        minutes=minutes[in_shop_order],
        family=family[in_shop_order],
        not_before=np.zeros_like(centre),
    )


def centre_arrays(shop: Shop, orders: Orders, first_lane: Integers, horizon: int) -> Centres:
    """The centres that `first_lane` marks out, with their working time known up to `horizon`, and open after it."""
    timelines, of_lane = machine_timelines(shop, 0, horizon)
    timeline_of = of_lane[first_lane[:-1]]
    in_shop = owners(offsets(centre.machines for centre in shop.centres))[first_lane[:-1]]
    never_closes = [len(line.opens) == 1 and line.opens[0] == 0 for line in timelines]
    office = office_timeline(shop, int(orders.due.min(initial=0)), horizon)
    timelines = [Timeline(_integers([0]), _integers([FOREVER]), _integers([0])), office, *timelines]
    first_span = offsets(len(timeline.opens) for timeline in timelines)
    bucket_bits = max(5, (horizon * len(timelines) // _MOST_BUCKETS).bit_length())
    buckets = np.arange(0, horizon + 1, 1 << bucket_bits)
    by_minute = [np.searchsorted(line.closes, buckets, side="right") for line in timelines]
    by_worked = [np.searchsorted(line.worked_before, buckets, side="right") - 1 for line in timelines]
    opens, closes, worked_before = (np.concatenate(column) for column in zip(*timelines, strict=True))
    matrices = [changeover_matrix(centre) for centre in shop.centres]
    return Centres(
        timeline=_integers(ALWAYS_OPEN if never_closes[index] else index + 2 for index in timeline_of),
        first_lane=first_lane,
        families=_integers(len(matrix) for matrix in matrices)[in_shop],
        first_changeover=offsets(matrix.size for matrix in matrices)[in_shop],
        changeover=np.concatenate([matrix.ravel() for matrix in matrices]),
        first_span=first_span,
        span_by_minute=np.array(by_minute) + first_span[:-1, None],
        span_by_worked=np.array(by_worked) + first_span[:-1, None],
        bucket_bits=bucket_bits,
        opens=opens,
        closes=closes,
        worked_before=worked_before,
    )


def timeline_at(centres: Centres, index: int) -> Timeline:
    spans = slice(centres.first_span[index], centres.first_span[index + 1])
    return Timeline(centres.opens[spans], centres.closes[spans], centres.worked_before[spans])


def _integers(values: Iterable[int]) -> Integers:
    return np.fromiter(values, dtype=np.int64)


def families_of(centre: Centre) -> dict[str | None, int]:
    names = dict.fromkeys(name for changeover in centre.changeovers for name in (changeover.from_, changeover.to))
    return {name: number for number, name in enumerate(names, start=1)}


def changeover_matrix(centre: Centre) -> Integers:
    families = families_of(centre)
    matrix = np.zeros((len(families) + 1, len(families) + 1), dtype=np.int64)
    for changeover in centre.changeovers:
        matrix[families[changeover.from_], families[changeover.to]] = changeover.minutes
    return matrix
