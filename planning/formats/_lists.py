"""The operations that an operation follows, as a list inside one cell."""

import csv
import re
from collections.abc import Collection, Sequence

_NOTHING = ("none", "-", "[]")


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
