"""Planning as a job. Each restart of the optimiser is a part; a heuristic is one part."""

from dss.documents import Json
from dss.jobs.kinds import JobKind, Piece, register
from dss.jobs.pool import pool
from dss.progress import Report
from planning.documents import Imposed, Plan, PlannedOperation, Shop
from planning.documents._plan import METHODS
from planning.engine._book import Book
from planning.engine._editing import warm_up_desk
from planning.engine._planning import best_plan, ends_the_run, expected_seconds, plan_restart, restart_count, warm_up
from planning.services.plans import JOB_KIND, RunOptions, store_plan


def _options(payload: Json) -> RunOptions:
    return RunOptions.model_validate(payload["options"])


def _split(payload: Json) -> list[Piece]:
    options = _options(payload)
    seconds = expected_seconds(payload["document"], options)
    if options.method != "optimise":
        return [Piece({"restart": 0}, METHODS[options.method][0], seconds)]
    return [Piece({"restart": n}, f"Search {n + 1}", seconds) for n in range(restart_count(options, pool.size))]


def _run_part(payload: Json, part: Json, report: Report) -> Json:
    shop = Shop.model_validate(payload["document"])  # it was checked in full on its way in
    earlier = [PlannedOperation.model_validate(operation) for operation in payload["earlier"]]
    imposed = Imposed.model_validate(payload.get("imposed", {}))
    return plan_restart(Book(shop), _options(payload), earlier, imposed, part["restart"], report).as_json()


def _merge(payload: Json, outputs: list[Json], report: Report) -> Json:
    if len(outputs) == 1:
        return outputs[0]
    return best_plan(_options(payload), [Plan.model_validate(output) for output in outputs]).as_json()


def _is_final(payload: Json, output: Json) -> bool:
    return ends_the_run(_options(payload), Plan.model_validate(output | {"operations": [], "orders": []}))


def _precompile() -> None:
    warm_up_desk()
    warm_up("optimise")


register(
    JobKind(
        JOB_KIND,
        _split,
        _run_part,
        _merge,
        store_plan,
        warm_up=warm_up,
        precompile=_precompile,
        is_final=_is_final,
        is_search=True,
    )
)
