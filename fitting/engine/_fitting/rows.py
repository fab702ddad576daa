"""The rows of a table that a model can use."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dss.errors import InputError
from fitting.documents import Fit
from fitting.documents._parsing import Model, model_of
from fitting.engine._expression import Expression
from fitting.engine._fitting.residuals import Residuals


class Rows(NamedTuple):
    model: Model
    numbers: NDArray[Any]  # in the data, from 1
    left_out: int
    residuals: Residuals


def usable_rows(fit: Fit) -> Rows:
    """Raises InputError if there is none, or if what is observed cannot be worked out."""
    data = fit.data or {}
    model = model_of(fit, data)
    columns = {name: np.array(data[name], dtype=float) for name in model.columns}
    is_whole = ~np.logical_or.reduce([np.isnan(column) for column in columns.values()])
    if not is_whole.any():
        raise InputError.at("data", f"no row has all of {', '.join(columns)}")
    columns, numbers = {name: column[is_whole] for name, column in columns.items()}, np.flatnonzero(is_whole) + 1
    left, nothing = Expression(model.observed), np.empty(0)
    with np.errstate(all="ignore"):
        observed = left.over(nothing, columns, len(numbers))
        for at in np.flatnonzero(~np.isfinite(observed)).tolist():
            raise InputError.at(
                f"data row {numbers[at]:,}", left.trouble(left.values(nothing, columns, slice(at, at + 1)))
            )
    residuals = Residuals(Expression(model.explaining, model.parameters), columns, observed)
    return Rows(model, numbers, len(is_whole) - len(numbers), residuals)
