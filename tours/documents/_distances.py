"""Costs from points. The types in capitals are TSPLIB's, and round as Reinelt defines them."""

import numpy as np

from tours.documents._tour import Distance, Floats

_EARTH_KILOMETRES = 6371.0088  # the mean radius
_TSPLIB_EARTH, _TSPLIB_PI = 6378.388, 3.141592


def distances(points: Floats, kind: Distance) -> Floats:
    if kind == "great-circle":
        return _great_circle(np.radians(points))
    if kind == "GEO":
        return _tsplib_geo(points)
    total = np.zeros((len(points), len(points)))
    for axis in points.T:
        step = np.abs(axis[:, None] - axis)
        if kind.startswith("MAX"):
            np.maximum(total, step, out=total)
        else:
            total += step if kind.lower().startswith("man") else step * step
    if not kind.lower().startswith(("man", "max")):
        np.sqrt(total / 10 if kind == "ATT" else total, out=total)
    if kind.islower():
        return total
    return np.ceil(total) if kind in ("CEIL_2D", "ATT") else np.floor(total + 0.5)


def _great_circle(angles: Floats) -> Floats:
    latitude, longitude = angles.T
    across = np.outer(np.cos(latitude), np.cos(latitude)) * np.sin((longitude[:, None] - longitude) / 2) ** 2
    haversine = np.sin((latitude[:, None] - latitude) / 2) ** 2 + across
    kilometres: Floats = 2 * _EARTH_KILOMETRES * np.arcsin(np.sqrt(np.minimum(1, haversine)))
    return kilometres


def degrees_of_geo(points: Floats) -> Floats:
    """TSPLIB writes degrees and minutes as DDD.MM."""
    degrees: Floats = np.trunc(points) + 5 * (points - np.trunc(points)) / 3
    return degrees


def _tsplib_geo(points: Floats) -> Floats:
    latitude, longitude = (_TSPLIB_PI * degrees_of_geo(points) / 180).T
    along = np.cos(longitude[:, None] - longitude)
    cosine = (
        (1 + along) * np.cos(latitude[:, None] - latitude) - (1 - along) * np.cos(latitude[:, None] + latitude)
    ) / 2
    kilometres: Floats = np.floor(_TSPLIB_EARTH * np.arccos(np.clip(cosine, -1, 1)) + 1)
    return kilometres
