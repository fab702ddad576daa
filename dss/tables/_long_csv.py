"""A quick way through a long CSV of plain numbers. Its two ends are read as any sheet, and the rest by NumPy."""

import io
import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from dss.tables._reading import Reading
from dss.tables._sheet import File, cell_text
from dss.tables._sources import is_workbook
from dss.tables._table import Table
from dss.tables._totals import may_label_totals

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Result = TypeVar("Result")

FEWEST_BYTES = 200_000
_LINES_AT_EACH_END = 50


class LongCsv:
    """Whatever is at all unusual raises ValueError. The ordinary way then reads the file, or names its fault."""

    def __init__(self, file: File) -> None:
        data, head, tail = file.data, 0, len(file.data)
        for _ in range(_LINES_AT_EACH_END):
            head, tail = data.find(b"\n", head) + 1, data.rfind(b"\n", 0, max(0, tail))
        if not 0 < head < tail or data[:100].lstrip()[:1] == b"{" or data.find(b'"', head, tail) >= 0:
            raise ValueError("not a plain CSV")
        self.ends, self._body = (
            File(file.name, data[:head] + data[tail + 1 :]),
            data[head - 1 : tail],
        )  # each of its lines after a break
        self._rows = self._body.count(b"\n")

    def numbers(self, table: Table, known: Mapping[int, Sequence[Any]]) -> "NDArray[np.float64]":
        """Some columns, whose values at the ends are `known` by position. It frees the text, so it comes last."""
        import numpy as np

        above, ends = self._rows_above(table), np.array(list(known.values()), dtype=float).T
        body = np.loadtxt(io.BytesIO(self._body), delimiter=",", usecols=list(known), comments=None, ndmin=2)
        sums, self._body = body.sum(axis=0), b""
        if len(body) != self._rows or not np.isfinite(sums).all() or np.isnan(ends).any() or any(table.units.values()):
            raise ValueError("not plain numbers")
        if np.isclose(sums + ends[:-1].sum(axis=0), ends[-1], rtol=1e-4).any():
            raise ValueError("perhaps a row of totals")
        return np.concatenate([ends[:above], body, ends[above:]])

    def texts(self, table: Table, position: int) -> list[str]:
        """Every row of a column."""
        above, ends = self._rows_above(table), list(map(cell_text, table.cells(position)))
        texts = re.findall("\n" + "[^,\n]*," * position + "([^,\r\n]*)", self._body.decode())
        if may_label_totals(joined := ",".join(texts)) or len(texts) != self._rows:
            raise ValueError("perhaps a row of totals")
        is_clean = joined.isascii() and joined.isprintable() and " ," not in f"{joined}," and ", " not in f",{joined}"
        return [*ends[:above], *(texts if is_clean else map(cell_text, texts)), *ends[above:]]

    def _rows_above(self, table: Table) -> int:
        sheet, above = table.sheet, sum(number <= _LINES_AT_EACH_END for number, _ in table.rows)
        is_plain = sheet.delimiter == "," and not (sheet.guessed_encoding or sheet.is_turned or table.problems)
        if not is_plain or any(warning.row for warning in table.warnings) or not 0 < above < len(table.rows):
            raise ValueError("not a plain table")
        if not table.rows_unseen and self._body.count(b",") != self._rows * (len(table.headings) - 1):
            raise ValueError("rows of other lengths")
        table.rows_unseen = self._rows
        return above


def read_quickly(files: Sequence[File], reading: Reading, read: Callable[[LongCsv, Reading], Result]) -> Result | None:
    """None, with the reading left as it was, unless the files are one long CSV and `read` finds it plain."""
    options = reading.options
    is_changed = options.only or any(choice.only or choice.cells for choice in options.sheets.values())
    if len(files) != 1 or len(files[0].data) < FEWEST_BYTES or is_workbook(files[0]):
        return None
    if is_changed or options.decimal == "comma" or options.encoding:
        return None
    try:
        result = read(LongCsv(files[0]), trial := Reading(options))
    except ValueError:
        return None
    vars(reading).update(vars(trial))
    return result
