"""Decorators for Numba kernels.

Kernels allocate nothing: callers pass named tuples of arrays. That lets Numba drop reference counting (`_nrt=False`),
which it would otherwise do for every array of a tuple at every call.
"""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    chosen_by_user = numba.config.CACHE_DIR
    root = Path(chosen_by_user or platformdirs.user_cache_path("makeready") / "kernels")
    numba.config.CACHE_DIR = str(root / _digest(Path(inspect.getfile(function)).parent))
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, _nrt=False)(function))
    except RuntimeError:  # no folder is writable, so each process compiles for itself
        return cast(Function, numba.njit(nogil=True, _nrt=False)(function))
    finally:
        numba.config.CACHE_DIR = chosen_by_user


def inlined(function: Function) -> Function:
    """Compile a function that only kernels call, into its callers."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(forceinline=True, _nrt=False, **options)(function))


@cache
def _digest(package: Path) -> str:
    # Numba notices changes to a kernel's own file only, not to the files of the functions it inlines.
    sources = b"".join(path.read_bytes() for path in sorted(package.glob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:16]
