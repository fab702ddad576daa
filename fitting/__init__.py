"""Minimising a formula, and fitting one to a table."""
