"""The pages of tours."""
