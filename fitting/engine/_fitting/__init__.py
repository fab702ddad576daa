"""Nonlinear least squares, and what the data can and cannot say of the parameters."""
