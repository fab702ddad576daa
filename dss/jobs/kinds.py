"""What an area tells the job system about its heavy work."""

from collections.abc import Callable
from dataclasses import dataclass

from dss.documents import Json
from dss.jobs.models import Job
from dss.progress import Report


@dataclass(frozen=True)
class JobKind:
    """`split`, `run_part` and `merge` are pure, and each takes the job's payload first.

    The values of a part's output are JSON, or NumPy arrays.
    """

    name: str
    split: Callable[[Json], list[Json]]
    run_part: Callable[[Json, Json, Report], Json]  # its report raises once the job is cancelled
    merge: Callable[[Json, list[Json], Report], Json]  # by the worker of the last part to end
    store: Callable[[Job], None]  # runs once, in the transaction that ends the job; may set `result_url`
    warm_up: Callable[[], None] = lambda: None  # each worker calls it before its first part
    precompile: Callable[[], None] = lambda: None  # called once a server start, in a process that then ends
    is_final: Callable[[Json, Json], bool] = lambda payload, output: False  # if so, the other parts are told to stop


KINDS: dict[str, JobKind] = {}


def register(kind: JobKind) -> None:
    KINDS[kind.name] = kind
