"""Importing this registers the kinds of job."""

from planning.jobs import methods, plans, sequences

__all__ = ["methods", "plans", "sequences"]
