"""What calamine does not tell about a sheet, or tells too late."""

import re
from dataclasses import dataclass, field

from dss.tables._sheet import BrokenCell

Position = tuple[int, int]

DATE_WITH_TIME_FORMAT = 22  # built in, so no workbook spells it out


@dataclass
class SheetFacts:
    rows: int = 0  # of the rectangle from A1 to the farthest values, which calamine would allocate
    columns: int = 0
    unpacked: int = 0  # bytes, with repeated and shared text counted each time that it is used
    counts_from_1904: bool = False
    hidden_rows: frozenset[int] = frozenset()  # from 1
    broken: dict[Position, BrokenCell] = field(default_factory=dict)
    shown_with_time: list[Position] = field(default_factory=list)  # calamine makes a bare date of a midnight

    def reach(self, rows: int, columns: int) -> None:
        self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)


def shows_date_and_time(number_format: str) -> bool:
    code = re.sub(r'"[^"]*"|\[[^]]*]', "", number_format[:255]).lower()
    return "h" in code and "d" in code
