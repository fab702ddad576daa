"""The tour document, and the options of a run."""

from typing import Annotated, Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PrivateAttr, WithJsonSchema

from dss.documents import NUMBERS_ONLY, Detail, Document, Name, WholeDocument

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

MAX_STOPS = 3_000
MAX_MAGNITUDE = 1e12

Distance = Literal[
    "euclidean", "manhattan", "great-circle",
    "EUC_2D", "EUC_3D", "CEIL_2D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "ATT", "GEO",
]  # fmt: skip
Formulation = Literal["AP", "MTZ", "SUB", "CUT", "MFA", "MFA+", "MFD", "FGG3", "FGG4", "PQ", "PQ+CUT"]
FORMULATIONS: tuple[Formulation, ...] = get_args(Formulation)
FOR_LENGTH_ONLY = ("AP", "MTZ", "SUB", "CUT")

_Coordinate = Annotated[float, Field(ge=-MAX_MAGNITUDE, le=MAX_MAGNITUDE), NUMBERS_ONLY]
_Seconds = Annotated[float, Field(gt=0, le=3600), NUMBERS_ONLY]
_MATRIX = WithJsonSchema({"type": "array", "items": {"type": "array", "items": {"type": ["number", "null"]}}})


class Arc(Document):
    from_: Name = Field(alias="from")
    to: Name
    both_ways: bool = False


class Tour(WholeDocument):
    """Stops, the depot first, with `costs` or `points`. With both, the points only draw them."""

    name: Name | None = None
    stops: list[Name] = Field(min_length=1, max_length=MAX_STOPS)
    costs: Annotated[Any, _MATRIX] = Field(default=None, description="From row to column; null forbids the arc.")
    points: list[Annotated[list[_Coordinate], Field(max_length=3)]] | None = Field(default=None, max_length=MAX_STOPS)
    distance: Distance = Field(default="euclidean", description="For great-circle, points are latitude and longitude.")
    forbidden: list[Arc] = Field(default_factory=list, max_length=100_000)
    details: dict[Name, dict[Name, Detail]] = Field(default_factory=dict, description="By heading, and then by stop.")

    _matrix: Floats | None = PrivateAttr(default=None)


class TourOptions(Document):
    objective: Literal["length", "waiting"] = "length"
    count_return: bool = Field(default=False, description="The return to the depot is one more arrival to wait for.")
    depot: Name | None = Field(default=None, description="Where to start. By default the first stop.")
    open: bool = Field(default=False, description="Do not return. `free_start` and `end` imply it.")
    free_start: bool = False
    end: Name | None = None
    time_limit: _Seconds = 10
    seed: Annotated[int, Field(ge=0, le=2**63 - 1), NUMBERS_ONLY] = 0
    workers: Annotated[int, Field(ge=1, le=1024), NUMBERS_ONLY] | None = None
    bounds: bool = Field(default=False, description="Also solve every formulation that applies.")
    formulations: list[Formulation] = Field(default_factory=list, max_length=len(FORMULATIONS), description="Or these.")
    integer: bool = Field(default=False, description="Solve them in integers, and not as relaxations.")
    model_time_limit: _Seconds = Field(default=60, description="For each formulation.")

    @property
    def _is_open(self) -> bool:
        return self.open or self.free_start or self.end is not None
