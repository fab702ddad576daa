"""A made-up study to try ranking on."""

from typing import Any

from mcda.documents import Study, parse_study

__all__ = ["sample_study"]

_QUALITY = ["fair", "good", "very good", "excellent"]
_CRITERIA: list[dict[str, Any]] = [
    {"name": "Price", "unit": "€", "direction": "min", "group": "Cost", "weight": 30, "function": "linear"},
    {"name": "Payment terms", "unit": "days", "group": "Cost", "weight": 5, "function": "u_shape", "q": 14, "p": 30},
    {"name": "Lead time", "unit": "days", "direction": "min", "group": "Service", "weight": 15, "function": "v_shape"},
    {"name": "On-time record", "unit": "%", "group": "Service", "weight": 15, "function": "linear", "q": 1, "p": 6},
    {
        "name": "Sample quality",
        "scale": _QUALITY,
        "group": "Quality",
        "weight": 15,
        "function": "level",
        "q": 0,
        "p": 1,
    },
    {
        "name": "Colour error",
        "unit": "ΔE",
        "direction": "min",
        "group": "Quality",
        "weight": 10,
        "function": "gaussian",
    },
    {"name": "Carbon", "unit": "kg CO₂e", "direction": "min", "group": "Footprint", "weight": 6, "function": "linear"},
    {"name": "Certified paper", "scale": ["no", "yes"], "group": "Footprint", "weight": 4},
]
_MORE_THRESHOLDS: dict[str, dict[str, Any]] = {
    "Price": {"q": {"alpha": 0.02}, "p": {"alpha": 0.12}, "v": {"alpha": 0.3}},
    "Lead time": {"q": 1, "p": 5, "v": 12},
    "On-time record": {"v": 14},
    "Colour error": {"q": 0.3, "p": 1.2, "s": 0.8},
    "Carbon": {"q": 200, "p": 1200},
}
_CATEGORIES = ["Declined", "In reserve", "Preferred"]
_PROFILES: dict[str, list[Any]] = {
    "Price": [17_000, 15_000],
    "Payment terms": [14, 30],
    "Lead time": [15, 11],
    "On-time record": [88, 94],
    "Sample quality": ["good", "very good"],
    "Colour error": [3, 2],
    "Carbon": [6_500, 5_000],
    "Certified paper": ["no", "yes"],
}
_QUOTES: dict[str, list[Any]] = {
    "Harbour Litho": [14_200, 30, 9, 96, "very good", 1.8, 5_100, "yes"],
    "Northgate Web": [11_900, 30, 14, 91, "good", 2.9, 6_400, "yes"],
    "Old Mill Press": [16_800, 45, 11, 98, "excellent", 1.1, 4_300, "yes"],
    "Quickturn Digital": [17_500, 14, 4, 97, "good", 2.4, 5_600, "no"],
    "Riverside Colour": [13_400, 60, 10, 89, "very good", 2.0, None, "yes"],
    "Greenleaf Print": [15_100, 30, 12, 95, "very good", 1.9, 3_200, "yes"],
    "Online trade printer": [10_900, 0, 8, 86, "fair", 3.6, 6_000, "no"],
    "Overseas broker": [9_600, 60, 28, 82, "good", 2.7, 8_900, "no"],
    "Town Printworks": [14_900, 30, 7, 93, "good", 2.3, 4_900, "yes"],
}
_SCENARIOS = {"Tight budget": {"Price": 60}, "Launch date is fixed": {"Lead time": 35, "On-time record": 30}}
_MEMBERS = {
    "Purchasing": {"Price": 55, "Payment terms": 15},
    "Marketing": {"Price": 10, "Sample quality": 35, "Colour error": 25},
    "Sustainability": {"Price": 15, "Carbon": 40, "Certified paper": 20},
}


def sample_study() -> Study:
    """Nine printers' quotes for a catalogue, as a print buyer would weigh them."""

    def with_weights(entries: dict[str, dict[str, int]]) -> list[dict[str, Any]]:
        return [
            {"name": name, "criteria": {criterion: {"weight": weight} for criterion, weight in weights.items()}}
            for name, weights in entries.items()
        ]

    return parse_study(
        {
            "name": "Quotes for 20,000 catalogues",
            "alternatives": list(_QUOTES),
            "criteria": [
                criterion | _MORE_THRESHOLDS.get(criterion["name"], {}) | {"profiles": _PROFILES[criterion["name"]]}
                for criterion in _CRITERIA
            ],
            "categories": _CATEGORIES,
            "performances": list(_QUOTES.values()),
            "scenarios": with_weights(_SCENARIOS),
            "members": with_weights(_MEMBERS),
        }
    )
