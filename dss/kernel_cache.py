"""The folder of compiled kernels, and whether it has been filled. Asking does not import Numba, which is slow."""

import hashlib
import os
import platform
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("makeready") / "kernels")


def mark_of(packages: Iterable[str]) -> Path:
    """The file that says that their kernels are compiled. If it is wrong, each is only compiled at its first use."""
    folders = [Path(sys.modules[package].__path__[0]) for package in sorted(packages)]
    sources = [(str(path), path.stat().st_mtime) for folder in folders for path in sorted(folder.rglob("*.py"))]
    facts = repr([sources, sys.version, version("numba"), platform.node()])
    return cache_folder() / f"filled-{hashlib.sha256(facts.encode()).hexdigest()[:16]}"


@contextmanager
def filling(mark: Path) -> Iterator[None]:
    """Of the processes that share the folder, one fills it while the others wait, and then find it full."""
    from filelock import FileLock

    with ExitStack() as stack:
        with suppress(OSError):  # there is no folder to write to
            stack.enter_context(FileLock(cache_folder() / "filling.lock", poll_interval=0.5))
        yield
        with suppress(OSError):
            mark.touch()
