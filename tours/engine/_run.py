"""A run as parts that can go anywhere: searches, and formulations. And their merging."""

import math
from functools import partial
from itertools import accumulate, pairwise

from dss.documents import Json
from dss.errors import InputError
from dss.progress import Report, ignore_progress
from dss.threads import cores, run_on_threads
from tours.documents import Tour, TourOptions
from tours.documents._doubts import doubts_about
from tours.documents._parsing import matrix_of
from tours.documents._tour import FOR_LENGTH_ONLY, FORMULATIONS
from tours.engine._instance import NOWHERE, instance_of
from tours.engine._searching import Watch, combined, search

_MOST_SEARCHES = 16
_MOST_CELLS_IN_ALL = 20_000_000  # since each search has matrices of its own
_STOPS_WORTH_A_SECOND_SEARCH = {"length": 200, "waiting": 50}  # below which the proof is the only work
_LEAST_STOPS_OF_A_MODEL = 3


def solve_tour(tour: Tour, options: TourOptions | None = None, report: Report = ignore_progress) -> Json:
    """The best tour found and its bound, with any formulations asked for. Raises InputError."""
    run = Run(tour, options or TourOptions())
    run.check()
    workers = run.options.workers or cores()
    tasks = [partial(run.run_part, part) for part in run.parts(workers)]
    return run.merge(run_on_threads(tasks, workers, report, run.is_final) if len(tasks) > 1 else [tasks[0](report)])


def formulation_file(tour: Tour, options: TourOptions, file_format: str = "lp") -> bytes:
    """The options' one formulation as "lp" or "mps". Node 0 is the depot, and the other stops follow in order."""
    from tours.engine._models.solving import model_file

    run = Run(tour, options)
    run.check()
    if len(run.formulations) != 1 or file_format not in ("lp", "mps"):
        raise InputError.at("formulations", "name exactly one to write, as lp or mps")
    return model_file(run.formulations[0], run.instance, options.integer, file_format, options.model_time_limit)


def formulations_for(objective: str) -> list[str]:
    return [name for name in FORMULATIONS if objective == "length" or name not in FOR_LENGTH_ONLY]


class Run:
    def __init__(self, tour: Tour, options: TourOptions) -> None:
        self.tour, self.options, self.instance = tour, options, instance_of(tour, options)
        applicable = formulations_for(options.objective)
        if odd := [name for name in options.formulations if name not in applicable]:
            raise InputError.at("formulations", f"{odd[0]} has no flows to price, so it cannot model waiting")
        self.formulations = [name for name in applicable if name in options.formulations] or applicable * options.bounds

    def check(self) -> None:
        from tours.engine._joining import check_joinable

        if self.formulations and len(self.instance.costs) < _LEAST_STOPS_OF_A_MODEL:
            raise InputError.at("formulations", f"need at least {_LEAST_STOPS_OF_A_MODEL} stops")
        check_joinable(self.instance, self.tour.stops)

    def parts(self, workers: int) -> list[Json]:
        is_large = len(self.tour.stops) > _STOPS_WORTH_A_SECOND_SEARCH[self.options.objective]
        most = min(_MOST_SEARCHES, _MOST_CELLS_IN_ALL // self.instance.costs.size)
        searches = min(self.options.workers or workers, most) if is_large and not self.formulations else 1
        return [*({"stream": stream} for stream in range(searches)), *({"model": name} for name in self.formulations)]

    def run_part(self, part: Json, report: Report, watch: Watch | None = None) -> Json:
        options = self.options
        if "model" in part:
            from tours.engine._models.solving import solve_formulation

            return solve_formulation(part["model"], self.instance, options.integer, options.model_time_limit, report)
        watch = watch or (lambda done, outcome: report(done, outcome["cost"]))
        return search(self.instance, options.time_limit, options.seed, part["stream"], watch)

    def is_final(self, output: Json) -> bool:
        return not self.formulations and bool(output["is_closed"])

    def merge(self, outputs: list[Json]) -> Json:
        found = combined([output for output in outputs if "order" in output])
        if found["order"] is None and found["is_closed"]:
            raise InputError.at("stops", "no tour can join them all: the forbidden arcs rule out every order")
        if found["order"] is None:
            raise InputError.at(
                "time_limit", "no tour that avoids the forbidden arcs was found in the time; there may be none"
            )
        result = self.described(found) | ({"details": self.tour.details} if self.tour.details else {})
        result |= {"notes": notes} if (notes := list(doubts_about(self.tour))) else {}
        if self.formulations:
            models = [
                self._compared(output, found["cost"], found["lower_bound"]) for output in outputs if "status" in output
            ]
            result["bounds"] = {model["name"]: model["value"] for model in models if "value" in model}
            result |= {"formulations": models, "integer": self.options.integer}
        return result

    def described(self, found: Json) -> Json:
        order, names, cost, bound = found["order"], self.tour.stops, found["cost"], found["lower_bound"]
        route = order if self.options._is_open or len(order) == 1 else [*order, order[0]]
        legs = [float(matrix_of(self.tour)[arc]) for arc in pairwise(route)]
        arrivals = zip(pairwise(route), legs, accumulate(legs), strict=True)
        return {
            "tour": [names[stop] for stop in order],
            "cost": _plain(cost),
            "lower_bound": _plain(bound),
            "optimal": found["is_closed"],
            "gap": (cost - bound) / max(abs(cost), abs(bound)) if cost != bound else 0.0,
            "objective": self.options.objective,
            "open": self.options._is_open,
            "legs": [
                {"from": names[a], "to": names[b], "cost": _plain(leg), "arrival": _plain(at)}
                for (a, b), leg, at in arrivals
            ],
            "seconds": found["seconds"],
            "curve": found["curve"],
        }

    def _compared(self, model: Json, cost: float, bound: float) -> Json:
        """The gap is the paper's: as a share of the bound."""
        if "value" not in model:
            return model
        least, noise = bound if self.options.integer and model["name"] != "AP" else -math.inf, 1e-6 * (abs(cost) or 1)
        if not least - noise <= model["value"] <= cost + noise:  # costs too far apart in size have defeated the solver
            return {key: value for key, value in model.items() if key not in ("value", "arcs")} | {"status": "failed"}
        names, depot = self.tour.stops, self.instance.stops[0]
        real = [
            arc for arc in model["arcs"] if NOWHERE not in arc[:2] and not (self.options._is_open and arc[1] == depot)
        ]
        gap = {"gap": round((cost - model["value"]) / model["value"], 12) + 0.0} if model["value"] > noise else {}
        return model | gap | {"arcs": [{"from": names[a], "to": names[b], "value": value} for a, b, value in real]}


def _plain(number: float) -> float:
    return int(number) if number % 1 == 0 and abs(number) < 2**53 else number
