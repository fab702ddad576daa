"""Importing this registers the kinds of job."""

from planning.jobs import plans, sequences

__all__ = ["plans", "sequences"]
