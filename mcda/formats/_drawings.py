"""Where things go in the pictures that the server draws, which the page and the printed report share."""

import math
from collections import defaultdict
from statistics import fmean

from dss.documents import Json
from mcda.documents import Criterion
from mcda.documents._levels import level_of

NODE_WIDTH, NODE_HEIGHT, _ACROSS, _DOWN = 168, 34, 186, 70
PLANE = 460  # the side of the GAIA plane
_MOST_LETTERS = 24
_MOST_POINTS = 60
_LABELS_APART = 0.07  # of the longest axis


def graph_layout(order: Json) -> Json:
    """Layers from the top down, with each node under the mean of those that point to it."""
    layers, above = defaultdict(list), defaultdict(list)
    for number, node in enumerate(order["nodes"]):
        layers[node["layer"]].append(number)
    for better, worse in order["arrows"]:
        above[worse].append(better)
    width, places = _ACROSS * max(map(len, layers.values())) + _ACROSS // 2, dict[int, tuple[float, float]]()
    for layer, numbers in sorted(layers.items()):
        numbers.sort(key=lambda number: fmean(places[other][0] for other in above[number]) if above[number] else 0)
        for place, number in enumerate(numbers):
            places[number] = width / 2 + _ACROSS * (place - (len(numbers) - 1) / 2), _DOWN * (layer - 1) + NODE_HEIGHT
    nodes = [
        {
            "x": places[n][0] - NODE_WIDTH / 2,
            "y": places[n][1] - NODE_HEIGHT / 2,
            "label": _label(node["names"]),
            "chosen": node["layer"] == 1,
            **node,
        }
        for n, node in enumerate(order["nodes"])
    ]
    paths = [_arrow(places[better], places[worse], width) for better, worse in order["arrows"]]
    weak = [_arrow(places[better], places[worse], width) for better, worse in order.get("weak_arrows", ())]
    size = {"width": width, "height": _DOWN * (len(layers) - 1) + 2 * NODE_HEIGHT, "box": (NODE_WIDTH, NODE_HEIGHT)}
    return size | {"nodes": nodes, "paths": paths, "weak_paths": weak, "left_out": order["left_out"]}


def _label(names: list[str]) -> str:
    more = f" +{len(names) - 1}" if len(names) > 1 else ""
    room = _MOST_LETTERS - len(more)
    return (names[0] if len(names[0]) <= room else f"{names[0][: room - 1]}…") + more


def _arrow(start: tuple[float, float], end: tuple[float, float], width: float) -> str:
    """One that skips a layer bows outwards, to pass beside the nodes between."""
    (x1, y1), (x2, y2) = (start[0], start[1] + NODE_HEIGHT / 2), (end[0], end[1] - NODE_HEIGHT / 2 - 2)
    bow = 0.0 if y2 - y1 < _DOWN else 0.7 * _ACROSS * (1 if x1 + x2 >= width else -1) * (abs(x1 - x2) < _ACROSS)
    return f"M{x1:.0f} {y1:.0f}C{x1 + bow:.0f} {y1 + 20:.0f} {x2 + bow:.0f} {y2 - 20:.0f} {x2:.0f} {y2:.0f}"


def orders_layout(rows: list[Json]) -> Json:
    """ELECTRE II's direct ranks across and its inverse ranks down, in percent of the square."""
    last, names = max(max(row["descending"], row["ascending"]) for row in rows), defaultdict(list)
    for row in rows:
        names[row["descending"], row["ascending"]].append(row["name"])
    place = {rank: round(100 * (rank - 0.5) / last, 2) for rank in range(1, last + 1)}
    points = [{"x": place[x], "y": place[y], "label": _label(own), "names": own} for (x, y), own in names.items()]
    return {"points": points, "ticks": list(place.items())[:: 1 + last // 12]}


def function_layout(criterion: Criterion, points: list[list[float]]) -> Json:
    """A value function in a box of 100 by 50."""
    (left, *_, right), values = zip(*points, strict=True)
    low, high = min(values), max(values)
    drawn = [f"{100 * (x - left) / (right - left):.2f},{50 * (high - y) / (high - low or 1):.2f}" for x, y in points]
    return {"criterion": criterion, "points": " ".join(drawn), "ends": [level_of(criterion, x) for x in (left, right)]}


def with_axis_labels(plane: Json) -> Json:
    """Criteria whose axes end close together share one `label`, and the others of them get none."""
    axes = [axis | {"label": ""} for axis in plane["criteria"]]
    near = _LABELS_APART * max(math.hypot(axis["x"], axis["y"]) for axis in axes)
    for axis in axes:
        first = next(
            o for o in axes if o is axis or (o["label"] and math.dist((o["x"], o["y"]), (axis["x"], axis["y"])) < near)
        )
        first["label"] += f"{', ' * bool(first['label'])}{axis['name']}"
    return plane | {"criteria": axes}


def plane_layout(plane: Json, best_first: list[str]) -> Json:
    """Alternatives and axes are each scaled to fill the square."""

    def placed(points: list[Json]) -> list[Json]:
        scale = 0.4 * PLANE / (max(abs(point[key]) for point in points for key in "xy") or 1)
        return [
            point | {"x": round(PLANE / 2 + scale * point["x"]), "y": round(PLANE / 2 - scale * point["y"])}
            for point in points
        ]

    shown = set(best_first[:_MOST_POINTS])
    *criteria, decision = placed([*with_axis_labels(plane)["criteria"], plane["decision"]])
    alternatives = placed([point for point in plane["alternatives"] if point["name"] in shown])
    return plane | {
        "side": PLANE,
        "centre": PLANE // 2,
        "alternatives": alternatives,
        "criteria": criteria,
        "decision": decision,
    }
