"""A queue's methods as a job. A simulation's replications are its parts; any other method is one."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from queueing.documents import QueueOptions, parse_queue
from queueing.engine._run import Run, warm_up
from queueing.services.runs import JOB_KIND, store_run


def _split(payload: Json) -> list[Piece]:
    return [Piece(part, _label(part), part["seconds"]) for part in payload["parts"]]


def _label(part: Json) -> str:
    return f"Replications {part['first'] + 1:,}–{part['last']:,}" if "first" in part else "All of it"


def _prepare(payload: Json) -> Run:
    return Run(parse_queue(payload["document"]), QueueOptions.model_validate(payload["options"]))


register(JobKind(JOB_KIND, _split, Run.run_part, Run.merge, store_run, prepare=_prepare, precompile=warm_up))
