"""Jobs for one machine, the options of a run, and the sequence that results. Times are in any one unit."""

from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Literal

from pydantic import Field

from dss.documents import NUMBERS_ONLY, Document, Name, SearchOptions, Text, WholeDocument, parse
from dss.errors import InputError, quoted, suggestion
from planning.documents import _checks as checks

MAX_JOBS = 2_000
MAX_JOB_CHANGEOVERS = 250_000

SequenceMethod = Literal["best", "descent", "restarts", "annealing", "tabu"]
SequenceObjective = Literal["tardiness", "late-jobs", "max-lateness"]
StartRule = Literal["spt", "edd", "ratio", "random", "redd"]

Amount = Annotated[float, Field(ge=0, le=1e12), NUMBERS_ONLY]


class MachineJob(Document):
    name: Name
    duration: Amount
    due: Annotated[float, Field(ge=-1e12, le=1e12), NUMBERS_ONLY]
    weight: Amount = 1
    release: Amount = 0
    family: Text | None = None
    after: list[Name] = Field(default_factory=list, description="Jobs that must come before it.")


class JobChangeover(Document):
    """Time between jobs of two families. Without `from` it comes before the first job."""

    from_: Name | None = Field(default=None, alias="from")
    to: Name
    duration: Amount


class JobList(WholeDocument):
    """Jobs to be put in order on one machine."""

    name: Text | None = None
    jobs: list[MachineJob] = Field(min_length=1, max_length=MAX_JOBS)
    changeovers: list[JobChangeover] = Field(default_factory=list, max_length=MAX_JOB_CHANGEOVERS)


class SequenceOptions(SearchOptions):
    """How to search. docs/one-machine.md explains each parameter and its default."""

    method: SequenceMethod = "best"
    objective: SequenceObjective = "tardiness"
    target: Annotated[float, NUMBERS_ONLY] | None = Field(default=None, description="Stop at this cost or less.")
    compare: list[SequenceMethod] = Field(default_factory=list, max_length=5, description="Run these instead.")
    runs: Annotated[int, Field(ge=1, le=100), NUMBERS_ONLY] = Field(default=12, description="Of each method compared.")
    start: StartRule | None = None
    swaps: Annotated[int, Field(ge=0, le=10_000), NUMBERS_ONLY] | None = None
    reach: Annotated[int, Field(ge=1, le=MAX_JOBS), NUMBERS_ONLY] | None = None
    sample: Annotated[float, Field(gt=0, le=1), NUMBERS_ONLY] = 0.25
    improvement: Literal["best", "first"] = "best"
    temperature: Annotated[float, Field(gt=0, le=1e15), NUMBERS_ONLY] | None = None
    cooling: Annotated[float, Field(gt=0, le=1), NUMBERS_ONLY] = 0.95
    tabu_length: Annotated[int, Field(ge=0, le=1000), NUMBERS_ONLY] = 7
    tabu_on: Literal["pairs", "jobs"] = "pairs"


class GeneratorOptions(Document):
    """The random problems of Madureira and Pinho de Sousa."""

    jobs: Annotated[int, Field(ge=1, le=MAX_JOBS), NUMBERS_ONLY] = 30
    longest: Annotated[int, Field(ge=1, le=10**6), NUMBERS_ONLY] = Field(default=100, description="Duration.")
    heaviest: Annotated[int, Field(ge=1, le=10**6), NUMBERS_ONLY] = Field(default=10, description="Weight.")
    alpha: Annotated[float, Field(gt=0, le=10), NUMBERS_ONLY] = Field(
        default=0.75, description="The latest due date, as a share of the total work."
    )
    seed: Annotated[int, Field(ge=0, le=2**63 - 1), NUMBERS_ONLY] = 0


class SequencedJob(Document):
    name: str
    changeover: float
    start: float
    end: float
    lateness: float


class MethodStatistics(Document):
    """One method's costs over repeated runs."""

    method: SequenceMethod
    best: float
    worst: float
    mean: float
    mean_of_best_three_quarters: float
    mean_seconds: float
    costs: list[float]
    curve: list[tuple[float, float]] = Field(
        description="Seconds, and the mean over the runs of the best cost by then."
    )


class JobSequence(Document):
    """The best sequence found."""

    sequence: list[str]
    cost: float
    method: SequenceMethod
    objective: SequenceObjective
    optimal: bool = Field(description="True if the cost has reached a lower bound.")
    jobs: list[SequencedJob]
    comparison: list[MethodStatistics] | None = None


def parse_job_list(data: object) -> JobList:
    """Validate a job list. Raises InputError with every fault found."""
    problems = checks.placed(data, _reference_faults(data)) if isinstance(data, dict) else []
    try:
        job_list = parse(JobList, data)
    except InputError as error:
        raise InputError(error.problems + problems) from None
    if problems:
        raise InputError(problems)
    return job_list


def _reference_faults(data: dict) -> checks.Faults:
    jobs = checks.entries(data, "jobs")
    if len(jobs) > MAX_JOBS:
        return
    yield from checks.repeated_names(data, "jobs", ())
    yield from checks.repeated_changeovers(data, ("changeovers",))
    position = {checks.text(job, "name"): index for index, job in jobs}
    links, unknown = {}, 0
    for index, job in jobs:
        names = [name for name in job["after"] if isinstance(name, str)] if isinstance(job.get("after"), list) else []
        links[checks.text(job, "name")] = names
        for name in sorted(set(names) - position.keys()):
            unknown += 1
            yield (
                ("jobs", index, "after"),
                f"unknown job {quoted(name)}{suggestion(name, position) if unknown < 20 else ''}",
            )
    try:
        TopologicalSorter(links).prepare()
    except CycleError as error:
        cycle = error.args[1]
        yield ("jobs", position[cycle[0]], "after"), f"the precedences have a cycle: {' → '.join(map(quoted, cycle))}"
