"""Shops and their plans."""
