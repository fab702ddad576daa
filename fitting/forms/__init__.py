"""The forms of fits."""
