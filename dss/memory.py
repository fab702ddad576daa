"""Tunes Python's garbage collector for processes that handle large documents."""

import gc


def collect_garbage_less_often() -> None:
    """A large shop is millions of small objects without cycles; at the default pace, scanning them doubles the time."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 20)
