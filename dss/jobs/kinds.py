"""What an area tells the job system about its heavy work."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from dss.documents import Json
from dss.jobs.models import Job
from dss.progress import Report


class Piece(NamedTuple):
    """A part to be."""

    payload: Json
    label: str
    seconds: float  # of one core, roughly. It orders the queue, and weighs the part's progress.
    key: str = ""  # a digest of all that its output depends on, if a later job may reuse that


class PartReport(Report, Protocol):
    def sketch(self, so_far: Json) -> None:
        """Have the next report store what the part has found, for whoever watches the job."""


@dataclass(frozen=True)
class JobKind:
    """`split`, `run_part` and `merge` are pure. The first takes the job's payload, and the others what `prepare` gave.

    The values of the payload and of a part's output are JSON, or NumPy arrays.
    """

    name: str
    split: Callable[[Json], Sequence[Piece]]
    run_part: Callable[[Any, Json, PartReport], Json]  # its report raises once the job is cancelled
    merge: Callable[[Any, list[Json], Report], Json]  # by the worker of the last part to end
    store: Callable[[Job], None]  # runs once, in the transaction that ends the job; may set `result_url`
    prepare: Callable[[Json], Any] = lambda payload: payload  # once for all the parts that a process runs in a row
    warm_up: Callable[[], None] = lambda: None  # called by a process that starts before it is needed
    precompile: Callable[[], None] = lambda: None  # called once an install, in a process that then ends
    is_final: Callable[[Any, Json], bool] = lambda prepared, output: False  # if so, the other parts are told to stop
    so_far: Callable[[list[Json]], Json] | None = None  # from the sketches of its parts
    is_search: bool = False  # if so it has a best so far, and can be stopped early


KINDS: dict[str, JobKind] = {}


def register(kind: JobKind) -> None:
    KINDS[kind.name] = kind
