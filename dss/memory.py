"""Memory settings for processes that handle large documents."""

import ctypes
import gc
import platform

_M_ARENA_MAX = -8  # from glibc's malloc.h


def tune_memory() -> None:
    """Call once the imports are done."""
    # A large shop is millions of small objects without cycles; at the default pace, scanning them doubles the time.
    gc.freeze()
    gc.set_threshold(100_000, 2, 5)
    if platform.libc_ver()[0] == "glibc":
        # Or each of the server's threads would keep the room of the largest request that it ever served.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
