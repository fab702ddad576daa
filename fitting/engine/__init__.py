"""The mathematics of minimising and fitting. It needs no Django."""

from fitting.engine._example import paper_example
from fitting.engine._run import run_fit
from fitting.engine._steps import trust_region_step

__all__ = ["paper_example", "run_fit", "trust_region_step"]
