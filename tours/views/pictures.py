"""What a tour's pages draw."""

import math
from typing import NamedTuple

import numpy as np

from dss.documents import Json, details_of
from tours.documents import Tour
from tours.documents._distances import degrees_of_geo
from tours.documents._parsing import matrix_of
from tours.documents._tour import FOR_LENGTH_ONLY

_MOST_STOPS_OF_A_MATRIX = 450


class _Box(NamedTuple):
    column: int
    row: int


_MEANINGS = {
    "AP": "Assignment",
    "MTZ": "Positions of the stops",
    "SUB": "No subtours",
    "CUT": "An arc into every set",
    "MFA": "One flow",
    "MFA+": "One flow, tightened",
    "MFD": "A flow to each stop",
    "FGG3": "Arcs by their flow",
    "FGG4": "One arc for each flow",
    "PQ": "Flow falls by one at each stop",
    "PQ+CUT": "The same, with no subtours",
}
_BOXES = {
    "AP": _Box(0, 1), "MTZ": _Box(1, 2), "MFA": _Box(1, 1), "MFA+": _Box(2, 1), "FGG3": _Box(2, 0), "FGG4": _Box(3, 0),
    "PQ": _Box(4, 0), "MFD": _Box(3, 1), "SUB": _Box(4, 1), "CUT": _Box(4, 2), "PQ+CUT": _Box(5, 0),
}  # fmt: skip
# The second is at least as strong as the first, or just as strong.
_WEAKER = [("AP", "MFA"), ("AP", "MTZ"), ("MFA", "MFA+"), ("FGG3", "FGG4"), ("FGG4", "PQ"), ("MFA+", "MFD")]
_WEAKER += [("PQ", "PQ+CUT"), ("SUB", "PQ+CUT"), ("MTZ", "CUT")]
_EQUAL = [("MFA+", "FGG3"), ("MFD", "SUB"), ("SUB", "CUT")]
_WIDTH, _HEIGHT, _ACROSS, _DOWN = 104, 46, 146, 78


def of_stops(tour: Tour) -> Json:
    """Points, with a degree of longitude as long as it is there; or else the matrix, unless it is too large."""
    if tour.points:
        points = np.array(tour.points)[:, :2]
        if tour.distance in ("great-circle", "GEO"):
            latitude, longitude = (degrees_of_geo(points) if tour.distance == "GEO" else points).T
            eastward = (longitude - longitude[0] + 180) % 360 - 180
            points = np.column_stack([eastward * math.cos(math.radians(latitude.mean())), latitude])
        return {
            "names": tour.stops,
            "points": points.tolist(),
            "details": [details_of(tour.details, own) for own in tour.stops],
        }
    if len(tour.stops) > _MOST_STOPS_OF_A_MATRIX:
        return {"names": tour.stops}
    matrix = matrix_of(tour)
    return {"names": tour.stops, "costs": np.where(np.isfinite(matrix), matrix, np.array(None)).tolist()}


def of_result(tour: Tour, result: Json) -> Json:
    number = {name: at for at, name in enumerate(tour.stops)}
    models = {
        model["name"]: [(number[arc["from"]], number[arc["to"]], arc["value"]) for arc in model["arcs"]]
        for model in result.get("formulations", [])
        if "arcs" in model
    }
    found = {key: result[key] for key in ("cost", "lower_bound", "curve", "seconds")}
    return {"found": found | {"order": [number[name] for name in result["tour"]]}, "models": models}


def of_comparison(result: Json) -> Json:
    models = {model["name"]: model | {"meaning": _MEANINGS[model["name"]]} for model in result["formulations"]}
    for model in models.values():
        model["gap_words"] = f"{model['gap']:.2%}" if "gap" in model else ""
    shown = [name for name in _BOXES if result["objective"] == "length" or name not in FOR_LENGTH_ONLY]
    left = min(_BOXES[name].column for name in shown)
    corners = {name: ((_BOXES[name].column - left) * _ACROSS + 1, _BOXES[name].row * _DOWN + 1) for name in shown}
    arrows = [
        {"path": _line(corners[one], corners[other]), "is_equality": (one, other) in _EQUAL}
        for one, other in _WEAKER + _EQUAL
        if one in corners and other in corners
    ]
    boxes = [{"name": name, "x": x, "y": y, "model": models.get(name)} for name, (x, y) in corners.items()]
    width, height = (
        max(ends) + size + 1 for ends, size in zip(zip(*corners.values(), strict=True), (_WIDTH, _HEIGHT), strict=True)
    )
    return {
        "models": list(models.values()),
        "diagram": {"boxes": boxes, "arrows": arrows, "width": width, "height": height},
    }


def _line(start: tuple[int, int], end: tuple[int, int]) -> str:
    """From side to side, or within a column from bottom to top."""
    if start[0] == end[0]:
        top, bottom = sorted([start[1], end[1]])
        return f"M{start[0] + _WIDTH / 2} {top + _HEIGHT + 2}V{bottom - 2}"
    arrival = end[1] + _HEIGHT / 2 + (start[1] - end[1]) / 6
    return f"M{start[0] + _WIDTH + 2} {start[1] + _HEIGHT / 2}L{end[0] - 2} {arrival}"
