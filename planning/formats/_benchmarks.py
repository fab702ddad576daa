"""The text formats of the job-shop literature: JSPLIB, Brandimarte and Singer-Pinedo. One time unit is one minute."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import islice
from typing import NamedTuple

from dss.documents import MAX_NAME_LENGTH, Json
from dss.errors import InputError
from planning.documents._limits import MAX_CENTRES, MAX_MINUTES, MAX_OPERATIONS, MAX_ORDERS
from planning.documents._times import moment_text

_START = datetime(2027, 1, 1)
_HEADER = re.compile(r"(?:\s*#.*\n)*+\s*\d+[ \t]+\d+(?:[ \t]+[\d.]+)?[ \t]*\n")


class _Job(NamedTuple):
    steps: list[dict[int, int]]  # minutes by machine
    details: Json


class _MisfitError(Exception):
    pass


def is_benchmark(text: str) -> bool:
    return bool(_HEADER.match(re.sub(r"\r\n?", "\n", text[:20_000])))


def read_benchmark(text: str, file_name: str) -> Json:
    numbered = _numbered_lines(text)
    _, header = next(numbered)
    job_count, machine_count = int(header[0]), int(header[1])
    if not 1 <= machine_count <= MAX_CENTRES:
        raise InputError.at("the header", f"gives {machine_count:,} machines; the limit is 1 to {MAX_CENTRES:,}")
    if not 1 <= job_count <= MAX_ORDERS:
        raise InputError.at("the header", f"gives {job_count:,} jobs; the limit is 1 to {MAX_ORDERS:,}")
    lines = list(islice(numbered, MAX_ORDERS + 1))
    if len(lines) != job_count:
        count = len(lines) if len(lines) <= MAX_ORDERS else "more"
        raise InputError.at("the header", f"announces {job_count} jobs, but {count} lines follow")
    jobs = _best_reading(lines, machine_count, has_third_number=len(header) == 3)
    if (operations := sum(len(job.steps) for job in jobs)) > MAX_OPERATIONS:
        raise InputError.at("", f"has {operations:,} operations; the limit is {MAX_OPERATIONS:,}")
    used = {machine for job in jobs for step in job.steps for machine in step}
    first = 0 if 0 in used or (len(header) == 2 and machine_count not in used) else 1
    for (number, _), job in zip(lines, jobs, strict=True):
        if (highest := max(max(step) for step in job.steps)) >= first + machine_count:
            raise InputError.at(f"line {number}", f"uses machine {highest}, but the header announces {machine_count}")
    return {
        "name": re.sub(r"(?i)\.txt$", "", file_name)[:MAX_NAME_LENGTH],
        "start": moment_text(_START),
        "centres": [{"name": f"M{machine}"} for machine in range(first, first + machine_count)],
        "orders": [
            {"name": f"J{number}", **job.details, "operations": list(_operations(job))}
            for number, job in enumerate(jobs, start=1)
        ],
    }


def _numbered_lines(text: str) -> Iterator[tuple[int, list[float]]]:
    for number, line in enumerate(text.splitlines(), start=1):
        words = line.partition("#")[0].split()
        for word in words:
            if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", word):
                raise InputError.at(f"line {number}", f'"{word[:30]}" is not a number from 0 to 999,999,999')
        if words:
            yield number, [float(word) for word in words]


def _best_reading(lines: list[tuple[int, list[float]]], machines: int, has_third_number: bool) -> list[_Job]:
    """The jobs in the format that fits every line. If none does, the fault of the one that fits the most."""
    readers: dict[str, Callable[[list[float], int], _Job]] = {
        **({"Singer-Pinedo": _singer_pinedo_job} if has_third_number else {"JSPLIB": _jsplib_job}),
        "Brandimarte": _brandimarte_job,
    }
    failures = []
    for name, read in readers.items():
        jobs, faults = [], []
        for number, values in lines:
            try:
                jobs.append(read(values, machines))
            except _MisfitError as error:
                faults.append(InputError.at(f"line {number}", f"as a {name} job, it {error}"))
        if not faults:
            return jobs
        failures.append(faults)
    raise min(failures, key=len)[0]


def _jsplib_job(values: list[float], machines: int) -> _Job:
    if len(values) != 2 * machines:
        raise _MisfitError(f"has {len(values)} numbers, not a machine and a duration for each of {machines} machines")
    if max(values[::2]) > machines:
        raise _MisfitError(f"uses machine {max(values[::2]):g}, but the header announces {machines}")
    return _Job([{machine: minutes} for machine, minutes in _pairs(values)], {})


def _singer_pinedo_job(values: list[float], machines: int) -> _Job:
    if len(values) < 6 or len(values) != 4 + 2 * values[3]:
        raise _MisfitError("needs release, due date, weight and a count, then that many machines with their durations")
    release, due = (moment_text(_START + timedelta(minutes=minutes)) for minutes in values[:2])
    steps = [{machine: minutes} for machine, minutes in _pairs(values[4:])]
    return _Job(steps, {"release": release, "due": due, "weight": values[2]})


def _brandimarte_job(values: list[float], machines: int) -> _Job:
    steps, position = [], 1
    while position < len(values) and 1 <= values[position] <= machines:
        end = position + 1 + 2 * int(values[position])
        steps.append(dict(_pairs(values[position + 1 : end])))
        position = end
    if not steps or position != len(values) or len(steps) != values[0]:
        raise _MisfitError(f"does not hold the {values[0]:g} operations that it announces")
    return _Job(steps, {})


def _pairs(values: list[float]) -> list[tuple[int, int]]:
    if any(value % 1 or value > MAX_MINUTES for value in values):
        raise _MisfitError(f"has a machine or duration that is not a whole number up to {MAX_MINUTES:,}")
    return [(int(machine), int(minutes)) for machine, minutes in zip(values[::2], values[1::2], strict=False)]


def _operations(job: _Job) -> Iterator[Json]:
    for number, step in enumerate(job.steps, start=1):
        yield {"name": f"O{number}", "minutes": {f"M{machine}": minutes for machine, minutes in step.items()}}
