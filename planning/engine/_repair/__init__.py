"""Mends a plan after a change, so that it keeps what is imposed and as little as possible moves."""
