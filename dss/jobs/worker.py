"""The life of a process of the local pool. It is imported before Django is set up."""

import gc
import multiprocessing
import os
import signal
import threading
from typing import Any

import django
from django.conf import settings
from django.db import close_old_connections

from dss.memory import tune_memory


def begin(databases: dict[str, Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then stops its pool
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    settings.DATABASES = databases
    django.setup()
    from dss.jobs.kinds import KINDS

    for kind in KINDS.values():
        kind.warm_up()
    tune_memory()


def precompile() -> None:
    from dss.jobs.kinds import KINDS

    for kind in KINDS.values():
        kind.precompile()


def work(part_id: int) -> None:
    from dss.jobs.running import run_part

    close_old_connections()
    run_part(part_id)
    gc.collect()  # rows refer to each other, and hold whole documents


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
