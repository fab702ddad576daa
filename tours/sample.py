"""Two made-up tours: a van's round, and the ink changes on a press."""

from typing import Literal

from tours.documents import Tour, parse_tour

__all__ = ["sample_tour"]

_KILOMETRES = {
    "Print works": (0, 0), "City library": (2.1, 3.4), "Town hall": (3.0, 2.6), "Opera house": (3.9, 4.1),
    "University": (6.8, 6.2), "Science park": (9.4, 7.5), "Hospital": (7.7, 3.1), "Airport": (12.2, 1.4),
    "Trade fair": (9.8, -1.9), "Harbour office": (4.6, -4.4), "Fish market": (2.2, -3.6), "Brewery": (-2.4, -2.9),
    "Stadium": (-5.6, -0.8), "Garden centre": (-7.3, 3.2), "Secondary school": (-3.1, 4.9), "Museum": (0.7, 6.3),
    "Railway station": (5.2, 0.7), "Bookshop": (1.6, 1.9),
}  # fmt: skip
# How dark each job's ink is, its sheet, and whether it is varnished.
_JOBS = {
    "Clean press": (0, "B2", False), "Yellow flyers": (1, "B2", False), "Orange menus": (2, "B1", True),
    "Red posters": (4, "B1", False), "Pink invitations": (2, "B2", True), "Green labels": (5, "B2", True),
    "Blue catalogue": (6, "B1", True), "Sky-blue leaflets": (3, "B2", False), "Brown cartons": (7, "B1", False),
    "Navy letterheads": (8, "B2", False), "Black booklets": (9, "B1", False), "Grey forms": (5, "B2", False),
}  # fmt: skip


def sample_tour(kind: Literal["round", "press"] = "round") -> Tour:
    if kind == "round":
        points = [list(point) for point in _KILOMETRES.values()]
        return parse_tour({"name": "Tuesday’s deliveries", "stops": list(_KILOMETRES), "points": points})
    costs = [[_minutes(before, after) for after in _JOBS.values()] for before in _JOBS.values()]
    return parse_tour({"name": "Ink changes on the two-colour press", "stops": list(_JOBS), "costs": costs})


def _minutes(before: tuple[int, str, bool], after: tuple[int, str, bool]) -> int:
    """Going lighter needs a wash-up."""
    lighter = before[0] - after[0]
    ink = 12 + 4 * lighter if lighter > 0 else 5 - lighter
    return 0 if before is after else ink + 14 * (before[1] != after[1]) + 9 * (before[2] != after[2])
