"""Sequencing jobs on one machine."""
