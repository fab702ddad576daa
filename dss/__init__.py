"""Makeready's project package: wiring, and what every area shares."""

__version__ = "0.1.0"
