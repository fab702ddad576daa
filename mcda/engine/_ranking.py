"""The result of a run."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic_core import to_json

from dss.documents import Json

_ROWS_A_PIECE = 20_000


@dataclass
class Ranking:
    """A column for each figure, with a value for each of `names`, since a large study has millions of them."""

    method: str
    names: list[str]  # the alternatives that are switched on, in the study's order
    columns: dict[str, NDArray[Any]]
    details: Json = field(default_factory=dict)  # the result's other keys

    @classmethod
    def from_json(cls, result: Json) -> Self:
        rows = result["alternatives"]
        columns = {key: np.array([row[key] for row in rows]) for key in rows[0] if key != "name"}
        details = {key: value for key, value in result.items() if key not in ("method", "alternatives")}
        return cls(result["method"], [row["name"] for row in rows], columns, details)

    def as_json(self) -> Json:
        return {"method": self.method, "alternatives": self.rows(np.arange(len(self.names)))} | self.details

    def json_pieces(self) -> Iterator[bytes]:
        """The text of `as_json`, without ever holding all its rows."""
        yield to_json({"method": self.method} | self.details)[:-1] + b',"alternatives":['
        for first in range(0, len(self.names), _ROWS_A_PIECE):
            rows = self.rows(np.arange(first, min(first + _ROWS_A_PIECE, len(self.names))))
            yield b"," * bool(first) + to_json(rows)[1:-1]
        yield b"]}"

    def best_first(self) -> NDArray[np.int64]:
        """Positions by rank; within a rank by net flow, median order, level or both rules, and then as in the study."""
        columns = self.columns
        finer = -columns["phi"] if self.method == "promethee1" else columns.get("median", columns.get("level"))
        if "category" in columns:
            finer = -columns["pessimistic"] - columns["optimistic"]
        return np.lexsort([self.columns["rank"]] if finer is None else [finer, self.columns["rank"]])

    def rows(self, positions: NDArray[np.int64]) -> list[Json]:
        keys, names = ["name", *self.columns], [self.names[position] for position in positions.tolist()]
        columns = (column[positions].tolist() for column in self.columns.values())
        return [dict(zip(keys, row, strict=True)) for row in zip(names, *columns, strict=True)]
