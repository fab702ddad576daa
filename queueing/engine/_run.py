"""Any method as parts that can run anywhere, and their merging. A method's modules are imported when it is used."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from dss.documents import Json
from dss.progress import Report, ignore_progress
from dss.threads import cores, run_on_threads
from queueing.documents import Queue, QueueOptions, parse_queue
from queueing.documents._parsing import costs_of
from queueing.engine._model import model_of
from queueing.engine._steady import steady_states

if TYPE_CHECKING:
    from queueing.engine._simulation import StaffingSimulation, SteadySimulation

BY_INTERVAL = ("staff", "roster", "simulate-staffing")
_CUSTOMERS_A_SECOND = 4_000_000
_LEAST_CUSTOMERS_A_PART = 500_000
_MOST_PARTS = 64


def run_queue(queue: Queue, options: QueueOptions | None = None, report: Report = ignore_progress) -> Json:
    """The result of the options' method. It does not depend on the number of workers. Raises InputError."""
    run = Run(queue, options or QueueOptions())
    tasks = [partial(run.run_part, part) for part in run.parts()]
    if len(tasks) == 1:
        return run.merge([tasks[0](report)], ignore_progress)
    return run.merge(run_on_threads(tasks, run.options.workers or cores(), report, lambda _: False), ignore_progress)


class Run:
    def __init__(self, queue: Queue, options: QueueOptions) -> None:
        self.method = options.method or ("staff" if queue.demand and not queue.arrival_rate else "analyse")
        self.queue, self.options = queue, options.model_copy(update={"method": self.method})
        if queue.demand or self.method in BY_INTERVAL:
            from queueing.engine._workload import with_rates, workload_of

            if self.method in BY_INTERVAL:
                self.workload = workload_of(queue, self.options)
            else:
                self.queue = with_rates(queue)

    def check(self) -> None:
        """Raise now what would otherwise fail a job at once."""
        if self.method in ("analyse", "scorecard"):
            steady_states(model_of(self.queue))
        elif self.method == "design":
            costs_of(self.queue)

    def parts(self) -> list[Json]:
        if not self.method.startswith("simulate"):
            return [{"seconds": self._expected_seconds()}]
        count, customers = self._simulation.replications, self._simulation.customers
        size = max(-(-count // _MOST_PARTS), _LEAST_CUSTOMERS_A_PART // customers)
        spans = [(first, min(count, first + size)) for first in range(0, count, size)]
        return [{"first": a, "last": b, "seconds": (b - a) * customers / _CUSTOMERS_A_SECOND} for a, b in spans]

    def run_part(self, part: Json, report: Report) -> Json:
        if "first" not in part:
            return self._whole(report)
        runs, numbers = [], range(part["first"], part["last"])
        for number in numbers:
            runs.append(self._simulation.replicate(np.random.default_rng([self.options.seed, number])))
            report(len(runs) / len(numbers))
        return {"runs": np.array(runs)}

    def merge(self, outputs: list[Json], report: Report) -> Json:
        if "runs" not in outputs[0]:
            return outputs[0]
        return self._simulation.result(np.concatenate([output["runs"] for output in outputs]), report)

    def _expected_seconds(self) -> float:
        if self.method not in BY_INTERVAL:
            return 2 if self.method == "design" else 0.01
        is_plain = self.workload.is_erlang_c and self.workload.settings.backlog == "ignore"
        return len(self.workload.loads) * (1e-5 if is_plain else 2e-3) + (self.method == "roster")

    @cached_property
    def _simulation(self) -> "SteadySimulation | StaffingSimulation":
        from queueing.engine._simulation import StaffingSimulation, SteadySimulation

        if self.method == "simulate":
            return SteadySimulation(self.queue, self.options)
        return StaffingSimulation(self.queue, self.workload, self.options)

    def _whole(self, report: Report) -> Json:
        match self.method:
            case "staff":
                from queueing.engine._staffing import staff

                return staff(self.workload, report)
            case "roster":
                from queueing.engine._roster import roster

                return roster(self.queue, self.workload, self.options.time_limit, report)
            case "design":
                from queueing.engine._design import design

                return design(self.queue, report)
            case "scorecard":
                from queueing.engine._quality import scorecard

                return scorecard(self.queue)
        from queueing.engine._analysis import analyse

        return analyse(self.queue)


def warm_up() -> None:
    """Compile or load every kernel."""
    demand = [{"start": "08:00", "calls": 20}]
    queue = parse_queue({"demand": demand, "interval_minutes": 60, "service_rate": 20})
    run_queue(queue, QueueOptions(method="simulate-staffing", replications=2))
