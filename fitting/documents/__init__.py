"""A formula to minimise or a model to fit, and the options of a run."""

from fitting.documents._fit import Fit, FitOptions
from fitting.documents._parsing import parse_fit

__all__ = ["Fit", "FitOptions", "parse_fit"]
