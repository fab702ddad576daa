"""Ranking as a job. Blocks of pairs, members, sliders and samples are its parts."""

from typing import TYPE_CHECKING

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from dss.progress import Report
from mcda.documents import RankOptions, parse_study
from mcda.documents._options import SAMPLES_A_STREAM
from mcda.engine._running import warm_up
from mcda.services.runs import JOB_KIND, store_run

if TYPE_CHECKING:
    from mcda.engine._run import Run


def _split(payload: Json) -> list[Piece]:
    return [Piece(part, _label(part), part.get("effort", 1e9) / 1e9, part.get("key", "")) for part in payload["parts"]]


def _label(part: Json) -> str:
    before = part.get("number", 0) * SAMPLES_A_STREAM
    span = f"{before + part.get('first', 0) + 1:,}–{before + part.get('last', SAMPLES_A_STREAM):,}"
    if part["kind"] == "gaussian":
        first, *more = (term + 1 for term in part.get("terms") or [part["term"]])
        return f"Pairs on criteria {first}–{more[-1]}" if more else f"Pairs on criterion {first}, rows {span}"
    return {
        "credibility": f"Credibility, rows {span}",
        "matrix": f"Pair matrix, rows {span}",
        "member": f"The ranking of {part.get('name')}",
        "stability": f"Sliders {span}",
        "smaa": f"Samples {span}",
    }.get(part["kind"], "The whole ranking")


def _prepare(payload: Json) -> "Run":
    from mcda.engine._run import Run

    table = payload.get("performances", payload["document"]["performances"])  # an older release queued the latter
    return Run(
        parse_study(payload["document"] | {"performances": table}), RankOptions.model_validate(payload["options"])
    )


def _run_part(run: "Run", part: Json, report: Report) -> Json:
    return run.run_part(part, report)


def _merge(run: "Run", outputs: list[Json], report: Report) -> Json:
    return run.merge(outputs, report).as_json()


register(JobKind(JOB_KIND, _split, _run_part, _merge, store_run, prepare=_prepare, precompile=warm_up))
