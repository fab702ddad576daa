"""The mathematics of tours. It needs no Django."""

from tours.engine._run import formulation_file, solve_tour

__all__ = ["formulation_file", "solve_tour"]
