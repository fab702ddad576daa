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

from dss.kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_NO_WRAPPERS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}  # which take most of the time to compile


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    chosen_by_user = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder() / _digest(Path(inspect.getfile(function)).parent))
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, _nrt=False)(function))
    except RuntimeError:  # no folder is writable, so each process compiles for itself
        return cast(Function, numba.njit(nogil=True, _nrt=False)(function))
    finally:
        numba.config.CACHE_DIR = chosen_by_user


def internal(function: Function) -> Function:
    """Compile a function that only kernels call, and that is too large to inline."""
    return cast(Function, _widening(numba.njit(_nrt=False, **_NO_WRAPPERS)(function)))


def inlined(function: Function) -> Function:
    """Compile a function that only kernels call, into its callers."""
    return cast(Function, _widening(numba.njit(forceinline=True, _nrt=False, **_NO_WRAPPERS)(function)))


def _widening(dispatcher: Any) -> Any:
    """Have it take every integer as int64. Numba would compile it again for each mix of widths and literals."""
    if hasattr(dispatcher, "get_call_template"):  # not when NUMBA_DISABLE_JIT is set
        template_for = dispatcher.get_call_template
        dispatcher.get_call_template = lambda args, keywords: template_for(
            tuple(numba.int64 if isinstance(arg, numba.types.Integer) else arg for arg in args), keywords
        )
    return dispatcher


@cache
def _digest(package: Path) -> str:
    # Numba notices changes to a kernel's own file only, not to the files of the functions it inlines.
    folders = [package, package.parent] if package.name.startswith("_") else [package]
    sources = b"".join(path.read_bytes() for folder in folders for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:16]
