"""The life of a process that runs parts. It is imported before Django is set up."""

import gc
import multiprocessing
import os
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import django
from django.conf import settings
from django.db import close_old_connections, connection
from django.urls import reverse

from dss.kernel_cache import filling
from dss.memory import collect_seldom, tune_memory

_NICENESS = 10  # so that the web server, and with it a slider, gets a core first
_SECONDS_A_JOB_IS_REMEMBERED = 1


def run_parts(parent: Connection, databases: dict[str, Any], is_early: bool = False) -> None:
    """Answers each attempt's id with nothing, or with why it was lost. If it is early, it gets ready meanwhile."""
    _begin(databases)
    from dss.jobs.kinds import KINDS
    from dss.jobs.running import DATABASE_TROUBLE, forget_job, run_attempt

    if is_early:
        for kind in KINDS.values():
            kind.warm_up()
        reverse("home")  # which imports every view, as storing a result would
    tune_memory()
    with suppress(EOFError, ConnectionError):
        while True:
            if not parent.poll(_SECONDS_A_JOB_IS_REMEMBERED):
                forget_job()
                gc.collect()  # rows refer to each other, and hold whole documents
                connection.close()
            attempt_id = parent.recv()
            try:
                run_attempt(attempt_id)
            except DATABASE_TROUBLE as error:
                close_old_connections()
                parent.send(f"the database failed ({str(error).splitlines()[0][:200]})")
            else:
                parent.send("")


def precompile(parent: Connection, databases: dict[str, Any], mark: Path) -> None:
    """Fill the cache of kernels, in a process of its own, since compiling takes memory that is never given back."""
    _begin(databases)
    from dss.jobs.kinds import KINDS

    with filling(mark):
        for kind in () if mark.exists() else KINDS.values():
            kind.precompile()


def _begin(databases: dict[str, Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends this process
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    settings.DATABASES = databases
    collect_seldom()
    django.setup()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
