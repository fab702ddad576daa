"""A quick way through a long CSV of plain numbers. Its head and tail are read as any sheet, the rest by NumPy."""

import io
import re

import numpy as np

from dss.errors import InputError
from dss.tables import File, ReadOptions, cell_text, read_sheets
from mcda.documents import Study
from mcda.formats._cells import SETTINGS
from mcda.formats._grid import GridReader
from mcda.formats._sheets import SheetGrid

_FEWEST_BYTES = 500_000
_LINES_AT_EACH_END = 50
_SETTING_LABELS = {label.casefold() for labels in SETTINGS.values() for label in labels.split(", ")}


def read_large_csv(file: File, options: ReadOptions, name: str) -> tuple[Study, list[str]] | None:
    """None if the file is small or at all unusual. The ordinary way then reads it, or names its fault."""
    data = file.data
    if len(data) < _FEWEST_BYTES or options.decimal == "comma" or options.encoding:
        return None
    head, tail = 0, len(data)
    for _ in range(_LINES_AT_EACH_END):
        head, tail = data.find(b"\n", head) + 1, data.rfind(b"\n", 0, max(0, tail))
    body = data[head : tail + 1] if 0 < head < tail else b""
    try:
        [ends] = read_sheets([File(file.name, data[:head] + data[tail + 1 :])])
        if not body or ends.delimiter != "," or ends.guessed_encoding or b'"' in body:
            return None
        found = SheetGrid(ends)
        width, reader = len(found.columns), GridReader(found.grid, "point", None)
        names = [cell_text(name.decode()) for name in re.findall(rb"(?m)^([^,\n]*),", body)]
        document, above = reader.document(), found.rows_up_to(_LINES_AT_EACH_END)
        is_plain = found.columns == list(range(1, len(found.headings))) and body.count(b",") == len(names) * width
        if not is_plain or not 0 < above < len(found.grid.rows) or any("scale" in c for c in document["criteria"]):
            return None
        if not _SETTING_LABELS.isdisjoint(map(str.casefold, names)):
            return None
        numbers = np.loadtxt(io.BytesIO(body), delimiter=",", usecols=found.columns, comments=None, ndmin=2)
        known, alternatives = np.array(document["performances"], dtype=float), document["alternatives"]
        document["alternatives"] = [*alternatives[:above], *names, *alternatives[above:]]
        document["performances"] = np.concatenate([known[:above], numbers, known[above:]])
        del numbers, body
        return reader.checked({"name": name} | document), found.grid.notes
    except (InputError, ValueError):
        return None
