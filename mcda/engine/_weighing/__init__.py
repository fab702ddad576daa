"""Weights and value functions from what people say. See docs/weights.md."""
