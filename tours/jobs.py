"""A tour as a job. Each search and each formulation is a part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, PartReport, Piece, register
from dss.progress import Report
from tours.documents import TourOptions, parse_tour
from tours.engine._run import Run
from tours.engine._searching import combined, warm_up_all
from tours.services.runs import JOB_KIND, store_run

_SECONDS_A_CUBED_STOP = 1e-4  # of a formulation, very roughly


def _split(payload: Json) -> list[Piece]:
    options, work = TourOptions.model_validate(payload["options"]), len(payload["document"]["stops"]) ** 3
    return [
        Piece(part, part["model"], min(options.model_time_limit, work * _SECONDS_A_CUBED_STOP))
        if "model" in part
        else Piece(
            part,
            f"Search {part['stream'] + 1}" if part["stream"] else "Search and proof",
            min(options.time_limit, work * _SECONDS_A_CUBED_STOP / 10),
        )
        for part in payload["parts"]
    ]


def _prepare(payload: Json) -> Run:
    return Run(parse_tour(payload["document"]), TourOptions.model_validate(payload["options"]))


def _run_part(run: Run, part: Json, report: PartReport) -> Json:
    def watch(done: float, outcome: Json) -> bool | None:
        report.sketch(outcome)
        return report(done, outcome["cost"])

    output = run.run_part(part, report, watch)
    if "order" in output:
        report.sketch(output)
    return output


def _merge(run: Run, outputs: list[Json], report: Report) -> Json:
    return run.merge(outputs)


def _so_far(outcomes: list[Json]) -> Json:
    found = combined(outcomes)
    return {key: found[key] for key in ("order", "cost", "lower_bound", "curve", "seconds")}


register(
    JobKind(
        JOB_KIND, _split, _run_part, _merge, store_run,
        prepare=_prepare, precompile=warm_up_all, is_final=Run.is_final, so_far=_so_far, is_search=True,
    )
)  # fmt: skip
