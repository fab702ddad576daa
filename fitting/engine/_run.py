"""A document and options in, and a result out."""

import math
from typing import Any

import numpy as np

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report, ignore_progress
from fitting.documents import Fit, FitOptions
from fitting.engine._fitting.running import fit_model
from fitting.engine._minimising.running import minimise_by, side_by_side

_FOR_A_FORMULA = ("method", "compare", "mu", "radius", "tolerance")
_FOR_A_MODEL = ("loss", "loss_scale")


def run_fit(fit: Fit, options: FitOptions | None = None, report: Report = ignore_progress) -> Json:
    """Minimises the document's formula, or fits its model. Unless it has `converged`, `message` says why."""
    options = options or FitOptions()
    return merge(fit, [run_part(fit, options, part, report) for part in parts_of(fit, options)])


def parts_of(fit: Fit, options: FitOptions) -> list[str]:
    """The methods to run. Raises InputError if the options are for the other kind of document."""
    misplaced, purpose = (_FOR_A_MODEL, "fitting a model") if fit.formula else (_FOR_A_FORMULA, "minimising a formula")
    for key in (key for key in misplaced if getattr(options, key) != getattr(FitOptions(), key)):
        raise InputError.at(key, f"is only for {purpose}")
    return list(options.methods)


def run_part(fit: Fit, options: FitOptions, method: str, report: Report) -> Json:
    with np.errstate(all="ignore"):
        return dict(
            as_json(minimise_by(fit, options, method, report) if fit.formula else fit_model(fit, options, report))
        )


def merge(fit: Fit, outputs: list[Json]) -> Json:
    return side_by_side(fit, outputs) if fit.formula else outputs[0]


def as_json(value: Any) -> Any:
    """With null for what is not finite."""
    if isinstance(value, dict):
        return {key: as_json(own) for key, own in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return as_json(value.tolist())
    if isinstance(value, list):
        return [*map(as_json, value)]
    return None if isinstance(value, float) and not math.isfinite(value) else value
