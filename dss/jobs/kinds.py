"""What an area tells the job system about its heavy work."""

from collections.abc import Callable
from dataclasses import dataclass

from dss.documents import Json
from dss.jobs.models import Job

Report = Callable[[float], None]


@dataclass(frozen=True)
class JobKind:
    """`split`, `run_part` and `merge` are pure, and each takes the job's payload first."""

    name: str
    split: Callable[[Json], list[Json]]
    run_part: Callable[[Json, Json, Report], Json]  # reports its share done; that call raises once cancelled
    merge: Callable[[Json, list[Json]], Json]
    store: Callable[[Job], None]  # runs once, in the transaction that ends the job; may set `result_url`
    warm_up: Callable[[], None]


KINDS: dict[str, JobKind] = {}


def register(kind: JobKind) -> None:
    KINDS[kind.name] = kind
