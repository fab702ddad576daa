"""Stops that can be toured, but hardly where they are meant to be."""

from collections.abc import Iterator

import numpy as np

from dss.errors import quoted
from tours.documents._distances import distances
from tours.documents._tour import Tour

_FAR = 20  # times as far from the middle as most stops are
_FAR_KM = 1_000
_MOST_NAMED = 5


def doubts_about(tour: Tour) -> Iterator[str]:
    if tour.points is None or tour.costs is not None:
        return
    points = np.array(tour.points)
    if tour.distance == "euclidean" and points.shape[1] == 2 and len(points) > 2:
        is_fine = (np.round(points, 1) != points).mean() > 0.5
        if is_fine and np.ptp(points, axis=0).max() < 2 < np.abs(points).max() <= 180:
            yield "X and Y look like degrees, but are taken as a flat plane. If so, call them Longitude and Latitude."
    if tour.distance != "great-circle":
        return
    middle = np.median(points[points.any(axis=1)] if points.any() else points, axis=0)
    away = np.array([distances(np.array([middle, point]), tour.distance)[0, 1] for point in points])
    limit = max(_FAR_KM, _FAR * np.median(away))
    for at in np.flatnonzero(away > limit if len(points) > 2 else ~points.any(axis=1) & (away > _FAR_KM))[:_MOST_NAMED]:
        name, point = quoted(tour.stops[at]), points[at]
        if not point.any():
            yield f"The stop {name} is at 0, 0, in the sea off Africa. Its coordinates are probably missing."
            continue
        slips = {"Its latitude and longitude may be swapped.": point[::-1]}
        slips |= {
            f"Its {axis} may have the wrong sign.": point * sign
            for axis, sign in (("latitude", (-1, 1)), ("longitude", (1, -1)))
        }
        near = (
            cause
            for cause, meant in slips.items()
            if distances(np.array([middle, meant]), tour.distance)[0, 1] < limit / 2
        )
        yield f"The stop {name} is {away[at]:,.0f} km from the others. {next(near, 'Check its coordinates.')}"
