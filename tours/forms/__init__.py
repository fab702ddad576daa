"""The forms of tours."""
