"""Memory settings for processes that handle large documents."""

import ctypes
import gc
import platform

_M_ARENA_MAX = -8  # from glibc's malloc.h


def collect_seldom() -> None:
    """Imports and large shops are many small objects that stay, and scanning them often can double the time."""
    gc.set_threshold(100_000, 2, 5)


def tune_memory() -> None:
    """Call once the imports are done."""
    gc.freeze()
    collect_seldom()
    if platform.libc_ver()[0] == "glibc":
        # Or each of the server's threads would keep the room of the largest request that it ever served.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
