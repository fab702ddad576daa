"""The document, field by field. What ties the fields together is checked in `_parsing`."""

from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator, Field, StrictFloat

from dss.documents import NUMBERS_ONLY, Document, Name, Text, WholeDocument
from fitting.documents import _limits as limits

Method = Literal["exact", "dogleg", "steihaug", "scaled", "cauchy", "newton", "bfgs"]
Loss = Literal["squares", "huber", "cauchy"]

METHODS: dict[Method, str] = {
    "exact": "Exact step",
    "dogleg": "Dogleg",
    "steihaug": "Steihaug",
    "scaled": "Scaled quasi-Newton",
    "cauchy": "Cauchy step",
    "newton": "Newton, line search",
    "bfgs": "BFGS, line search",
}


class ReadyModel(NamedTuple):
    label: str
    parameters: tuple[str, str]
    formula: str  # with {x}, and {0} and {1} for the parameters
    summary: str


READY_MODELS = {
    "setup-and-rate": ReadyModel(
        "Set-up plus run rate", ("setup", "rate"), "{0} + {x}/{1}", "A fixed time, and then so many in a unit of time."
    ),
    "learning-curve": ReadyModel(
        "Learning curve",
        ("first", "ratio"),
        "{0}*{x}^log2({1})",
        "Whenever the count doubles, the time is multiplied by the ratio.",
    ),
    "power-law": ReadyModel("Power law", ("factor", "power"), "{0}*{x}^{1}", "A straight line on logarithmic axes."),
    "saturation": ReadyModel(
        "Saturation",
        ("limit", "half"),
        "{0}*{x}/({1} + {x})",
        "It rises towards a limit, and is halfway there at half.",
    ),
}

Column = Annotated[
    list[StrictFloat | None],
    Field(max_length=limits.MAX_ROWS, fail_fast=True),
    BeforeValidator(lambda cells: cells.tolist() if hasattr(cells, "tolist") else cells),
]
Positive = Annotated[float, Field(gt=0, le=1e100), NUMBERS_ONLY]


class Fit(WholeDocument):
    """Either a `formula` to minimise, or a `model` to fit to `data`."""

    name: Text | None = None
    formula: str | None = Field(default=None, description="Such as 100*(y-x^2)^2 + (1-x)^2.")
    model: str | None = Field(default=None, description=f"Such as y ~ a*exp(-b*x), or {', '.join(READY_MODELS)}.")
    start: dict[Name, StrictFloat] = Field(
        default_factory=dict, max_length=limits.MAX_UNKNOWNS, description="Without any, they are guessed."
    )
    data: dict[Name, Column] | None = Field(
        default=None,
        max_length=limits.MAX_COLUMNS,
        description="By column. A row with a null that is used is left out.",
    )
    x: Name | None = Field(default=None, description="The column by which a ready model explains.")
    y: Name | None = Field(default=None, description="The column that a ready model explains.")


class FitOptions(Document):
    """The first five are for minimising, and the loss for fitting."""

    method: Method = "exact"
    compare: list[Method] = Field(default_factory=list, max_length=len(METHODS), description="To run beside it.")
    mu: Annotated[float, Field(ge=0, le=1e100), NUMBERS_ONLY] = Field(
        default=0, description="A line search goes by H + μI."
    )
    radius: Positive | None = Field(default=None, description="A trust region's first; by default the start's length.")
    tolerance: Annotated[float, Field(ge=1e-15, le=0.1), NUMBERS_ONLY] = Field(
        default=1e-8, description="A gain below its square is negligible."
    )
    loss: Loss = "squares"
    loss_scale: Positive | None = Field(default=None, description="Of an ordinary residual; by default estimated.")
    iterations: Annotated[int, Field(ge=1, le=limits.MAX_ITERATIONS), NUMBERS_ONLY] = 2_000
    time_limit: Annotated[float, Field(gt=0, le=3600), NUMBERS_ONLY] = Field(
        default=60, description="Seconds, for each method."
    )

    @property
    def methods(self) -> list[Method]:
        return list(dict.fromkeys([self.method, *self.compare]))
