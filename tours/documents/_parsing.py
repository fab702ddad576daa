"""Validates a tour document as a whole."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from dss.documents import parse, problem_at
from dss.errors import InputError, Location, Problem, quoted, suggestion
from tours.documents._distances import distances
from tours.documents._tour import MAX_MAGNITUDE, Floats, Tour

Faults = Iterator[tuple[Location, str]]

_MOST_FAULTS = 200


def parse_tour(data: object) -> Tour:
    """Raises InputError, with the place and cause of each fault. An array may stand for `costs`."""
    tour = parse(Tour, data)
    if isinstance(tour.costs, np.ndarray) and tour.costs.dtype.kind in "fiu":
        tour.costs = np.where(tour.costs == np.inf, np.array(None), tour.costs).tolist()
    if problems := [_placed(tour, data, *fault) for fault in islice(_faults(tour), _MOST_FAULTS)]:
        raise InputError(problems)
    return tour


def matrix_of(tour: Tour) -> Floats:
    """Infinite on the diagonal, and where an arc is forbidden. It must not be changed."""
    if tour._matrix is None:
        given = np.array(tour.points if tour.costs is None else tour.costs, float)
        matrix = distances(given, tour.distance) if tour.costs is None else np.where(np.isnan(given), np.inf, given)
        np.fill_diagonal(matrix, np.inf)
        number = {name: at for at, name in enumerate(tour.stops)}
        for arc in tour.forbidden:
            matrix[number[arc.from_], number[arc.to]] = np.inf
            if arc.both_ways:
                matrix[number[arc.to], number[arc.from_]] = np.inf
        tour._matrix = matrix
    return tour._matrix


def no_such_stop(name: str, stops: list[str]) -> str:
    return f"there is no stop called {quoted(name)}{suggestion(name, stops)}"


def _placed(tour: Tour, data: object, path: Location, message: str) -> Problem:
    problem = problem_at(data, path, message)
    stops = [tour.stops[at] for at in path[1:] if isinstance(at, int) and at < len(tour.stops)]
    if path[0] == "costs" and stops:
        return Problem(message, f"{problem.place} (from {' to '.join(map(quoted, stops))})", path)
    return problem


def _faults(tour: Tour) -> Faults:
    first: dict[str, int] = {}
    for at, name in enumerate(tour.stops):
        if first.setdefault(name, at) != at:
            yield ("stops", at), f"another stop is called {quoted(name)}"
    if tour.costs is not None:
        yield from _matrix_faults(tour.costs, len(tour.stops))
    elif tour.points is None:
        yield ("costs",), "is required, unless there are points"
    if tour.points is not None:
        yield from _point_faults(tour, tour.points)
    for at, arc in enumerate(tour.forbidden):
        for key, name in (("from", arc.from_), ("to", arc.to)):
            if name not in first:
                yield ("forbidden", at, key), no_such_stop(name, tour.stops)


def _matrix_faults(rows: Any, count: int) -> Faults:
    if not isinstance(rows, list):
        yield ("costs",), "must be a list of rows, in square brackets"
        return
    if len(rows) != count:
        yield ("costs",), f"has {len(rows):,} rows, and there are {count:,} stops"
    for at, row in enumerate(rows[:count]):
        if not isinstance(row, list):
            yield ("costs", at), "must be a list, in square brackets"
        elif len(row) != count:
            yield ("costs", at), f"has {len(row):,} values, and there are {count:,} stops"
        elif not _is_plain(row):
            for column, cost in enumerate(row):
                if cost is not None and type(cost) not in (int, float):
                    yield ("costs", at, column), f"must be a number, or null to forbid the arc, not {quoted(cost)}"
                elif cost is not None and not abs(cost) <= (1e300 if column == at else MAX_MAGNITUDE):
                    yield ("costs", at, column), f"must lie within ±{MAX_MAGNITUDE:g}; write null to forbid the arc"


def _is_plain(row: list[Any]) -> bool:
    """The quick check, which a NaN fails too."""
    return set(map(type, row)) <= {int, float} and max(map(abs, row)) <= MAX_MAGNITUDE and math.isfinite(sum(row))


def _point_faults(tour: Tour, points: list[list[float]]) -> Faults:
    if len(points) != len(tour.stops):
        yield ("points",), f"has {len(points):,} points, and there are {len(tour.stops):,} stops"
    is_free = tour.distance in ("euclidean", "manhattan")
    size = 3 if tour.distance.endswith("3D") or (is_free and points and len(points[0]) == 3) else 2
    for at, point in enumerate(points):
        if len(point) != size:
            yield ("points", at), f"must have {size} coordinates, not {len(point)}"
        elif tour.distance == "great-circle":
            for axis, (name, most) in enumerate((("latitude", 90), ("longitude", 360))):
                if abs(point[axis]) > most:
                    yield ("points", at, axis), f"is a {name}, and must lie within ±{most}, not at {point[axis]:g}"
