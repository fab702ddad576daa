"""Lists inside one cell: weekdays, and the operations that an operation follows."""

import csv
import re
from collections.abc import Collection, Sequence

from dss.errors import quoted
from planning.documents._shop import WEEKDAYS

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_GROUPS = {"weekdays": "mon-fri", "weekends?": "sat-sun", "daily|every day|all": "mon-sun"}
_NOTHING = ("none", "-", "[]")


def read_days(text: str) -> list[str]:
    """From "Mon, Tue", "mon-fri" or "weekdays"."""
    spelt = text.lower()
    if spelt in _NOTHING:
        return []
    for group, span in _DAY_GROUPS.items():
        spelt = re.sub(rf"\b({group})\b", span, spelt)
    days = []
    for part in re.findall(r"[^\s,;/+&.]+", re.sub(r"\.?\s*([-–—]|\bto\b)\s*", "-", spelt.replace(" and ", " "))):
        ends = [[i for i, name in enumerate(_DAY_NAMES) if name.startswith(word)] for word in part.split("-")]
        if len(ends) > 2 or any(len(matches) != 1 for matches in ends):
            raise ValueError(f"{quoted(text)} is not a list of weekdays; write it like Mon-Fri or Mon, Wed")
        [first], [last] = ends[0], ends[-1]
        days += [WEEKDAYS[(first + offset) % 7] for offset in range((last - first) % 7 + 1)]
    return list(dict.fromkeys(days))


def days_text(days: Sequence[str]) -> str:
    if len(days) > 2 and " ".join(days) in " ".join(WEEKDAYS):
        return f"{days[0].title()}-{days[-1].title()}"
    return ", ".join(day.title() for day in days) or "none"


def read_after(text: str, names: Collection[str]) -> list[str]:
    """Names with commas or semicolons between them, or "none". A name that holds either may stand in quotes."""
    if text.lower() in _NOTHING:
        return []
    splits = [
        [name.strip() for name in next(csv.reader([text], delimiter=mark, skipinitialspace=True))] for mark in ",;"
    ]
    known = [split for split in (*splits, [text]) if all(name in names for name in split)]
    return known[0] if known else [name for name in max(splits, key=len) if name]


def after_text(after: Sequence[str] | None) -> str:
    if after is None:
        return ""
    doubled = [name.replace('"', '""') for name in after]
    return ", ".join(f'"{n}"' if re.search('[,;"]', n) or n.lower() in _NOTHING else n for n in doubled) or "none"
