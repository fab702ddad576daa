"""Importing this registers the kinds of job."""

from planning.jobs import compromises, methods, plans, sequences

__all__ = ["compromises", "methods", "plans", "sequences"]
