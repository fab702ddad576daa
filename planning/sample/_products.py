"""The sample's product templates."""

from typing import Any

from dss.documents import Json

Speed = tuple[int, int] | int  # set-up minutes and units an hour, or a fixed time


def _step(name: str, speeds: dict[str, Speed], **details: Any) -> Json:
    rates = {
        centre: {"setup": speed} if isinstance(speed, int) else {"setup": speed[0], "per_hour": speed[1]}
        for centre, speed in speeds.items()
    }
    return {"name": name, "rates": rates, **details}


_PREFLIGHT = _step("Preflight", {"Preflight": 40})
_PROOF = _step("Proof", {"Colour proofer": 25}, wait_after=240)  # the customer's approval
_PLATES = _step("Plates", {"Platesetter B1": 30, "Platesetter B2": 40})


def _print(b1_rate: int, family: str = "CMYK", name: str = "Print", **details: Any) -> Json:
    speeds: dict[str, Speed] = {"Offset B1": (40, b1_rate), "Offset B2": (30, b1_rate * 6 // 10)}
    return _step(name, speeds, family=family, wait_after=180, **details)  # the ink dries


def _cut(rate: int, name: str = "Cut") -> Json:
    return _step(name, {"Guillotine 115": (10, rate), "Guillotine 92": (10, rate * 3 // 4)})


def _fold(rate: int) -> Json:
    return _step("Fold", {"Folder B1": (30, rate), "Folder B2": (25, rate * 3 // 4)})


def _pack(rate: int) -> Json:
    return _step("Pack", {"Packing": (15, rate)})


ROUTES = {
    "Brochure": [
        _PREFLIGHT,
        _PROOF,
        _step("Impose", {"Imposition": 35}),
        _PLATES,
        _print(2200),
        _cut(7000),
        _fold(2400),
        _step("Stitch", {"Saddle stitcher": (35, 2600)}),
        _pack(4000),
    ],
    "Leaflet": [_PREFLIGHT, _PLATES, _print(14000), _cut(25000), _fold(11000), _pack(20000)],
    "Paperback": [
        _step("Typeset", {"Design studio": 240}),
        _step("Proof", {"Plotter": 60}, wait_after=480),
        _step("Plates", {"Platesetter B1": 90, "Platesetter B2": 120}),
        _step("Print text", {"Offset 2-colour": (60, 420)}, wait_after=120),
        _fold(600),
        _step("Gather", {"Collator": (30, 900)}),
        _print(6000, name="Print cover", after=["Plates"]),
        _step("Laminate cover", {"Laminator": (15, 1500)}, family="Matt"),
        _step("Bind", {"Perfect binder": (45, 450)}, after=["Gather", "Laminate cover"], wait_after=240),
        _cut(1500, "Trim"),
        _pack(1200),
    ],
    "Carton": [
        _step("Artwork", {"Design studio": 150}),
        _PROOF,
        _PLATES,
        _print(7000, "Spot"),
        _step("Coat", {"UV coater": (25, 9000)}),
        _step("Die-cut", {"Die cutter": (75, 3200)}),
        _step("Glue", {"Carton gluer": (45, 6000)}),
        _pack(9000),
    ],
    "Business cards": [
        _step("Artwork", {"Design studio": 45}),
        _step("Print", {"Digital colour": (10, 4000)}),
        _step("Laminate", {"Laminator": (15, 6000)}, family="Gloss"),
        _cut(5000),
        _pack(10000),
    ],
    "Invitation": [
        _step("Artwork", {"Design studio": 90}),
        _PROOF,
        _PLATES,
        _print(3000, "Metallic"),
        _step("Foil", {"Foil press": (60, 500)}),
        _cut(3000),
        _step("Print envelopes", {"Envelope press": (30, 1500)}, after=["Plates"]),
        _step("Insert", {"Hand finishing": (10, 300)}, after=["Cut", "Print envelopes"]),
        _pack(3000),
    ],
    "Poster": [_PREFLIGHT, _PROOF, _step("Print", {"Wide format": (15, 40)}, wait_after=60), _cut(300), _pack(200)],
    "Manual": [
        _PREFLIGHT,
        _step("Print", {"Digital mono": (10, 70), "Digital colour": (10, 55)}),
        _cut(600),
        _step("Punch", {"Paper drill": (15, 250)}),
        _step("Bind", {"Wire binder": (20, 110)}),
        _pack(500),
    ],
    "Newsletter": [
        _PREFLIGHT,
        _step("Impose", {"Imposition": 50}),
        _step("Plates", {"Platesetter B1": 60}),
        _step("Print", {"Web press": (60, 9000)}),
        _step("Stitch", {"Saddle stitcher": (35, 8000)}),
        _step("Mail", {"Mailing line": (30, 7000)}),
    ],
}

# How many of 120 orders are for each product, and in what quantities.
DEMAND = {
    "Brochure": (28, [1500, 2000, 3000, 5000, 7500, 10000]),
    "Leaflet": (22, [5000, 10000, 20000, 30000, 50000]),
    "Paperback": (12, [500, 750, 1000, 1500, 2500]),
    "Carton": (14, [5000, 8000, 12000, 20000]),
    "Business cards": (14, [1000, 2000, 4000]),
    "Invitation": (7, [300, 500, 1200]),
    "Poster": (9, [25, 50, 100, 200]),
    "Manual": (8, [100, 200, 400]),
    "Newsletter": (6, [15000, 25000, 40000]),
}
