"""Several names inside one cell."""

import csv
import re
from collections.abc import Collection, Iterable, Sequence

from dss.errors import quoted
from dss.tables._names import Spellings, folded
from dss.tables._table import Table, listed

_NOTHING = ("none", "-", "[]")


def read_names(text: str, names: Collection[str]) -> list[str]:
    """Names with commas or semicolons between them, or "none". A name that holds either may stand in quotes."""
    if text.lower() in _NOTHING:
        return []
    splits = [
        [name.strip() for name in next(csv.reader([text], delimiter=mark, skipinitialspace=True))] for mark in ",;"
    ]
    known = [split for split in (*splits, [text]) if all(name in names for name in split)]
    return known[0] if known else [name for name in max(splits, key=len) if name]


def names_text(names: Sequence[str] | None) -> str:
    if names is None:
        return ""
    doubled = [name.replace('"', '""') for name in names]
    return ", ".join(f'"{n}"' if re.search('[,;"]', n) or n.lower() in _NOTHING else n for n in doubled) or "none"


def split_lists(table: Table, cells: Iterable[str | None], known: Spellings, noun: str) -> dict[str, list[str]]:
    """Those of a column's texts that are plainly lists, such as "Lathe 1, 2", but not "Ryobi 4/0" or "Cut/Fold"."""
    texts = dict.fromkeys(filter(None, cells))
    alone, lists = Spellings(texts), {}
    for text in (text for text in texts if text not in known):
        names = [own for own in map(str.strip, re.split(r"[,;|/]| or | ou | oder ", text)) if own]
        stem = re.sub(r"\d+$", "", names[0]) if names else ""
        names = list(dict.fromkeys(stem + own if own.isdigit() else own for own in names))
        are_alike = len({folded(own).rstrip("0123456789") for own in names}) == 1 and not re.search(r"\d/\d", text)
        is_sure = are_alike or all(own in known or own in alone for own in names)
        if len(names) > 1 and (is_sure or not re.search(r"\S/\S", text)):
            lists[text] = names
            (table.note if is_sure else table.warn)(
                f"{quoted(text)} is read as a choice among the {noun} {listed(names)}"
            )
    return lists
