"""The one-machine benchmark formats: OR-Library's weighted tardiness files, and Cicirello's with set-ups."""

import re

from dss.documents import Json
from dss.errors import InputError

_MOST_NUMBERS = 3_000_000
_NUMBERS_ALONE = re.compile(r"\s*[0-9][0-9\s]*")


def read_job_benchmark(text: str, jobs: int | None, instance: int | None) -> Json | None:
    """None if the text is in neither format."""
    if "Begin Problem Specification" in text:
        return _cicirello(text)
    if not _NUMBERS_ALONE.fullmatch(text):
        return None
    if len(words := text.split(maxsplit=_MOST_NUMBERS)) > _MOST_NUMBERS:
        raise InputError.at("", f"has more than the limit of {_MOST_NUMBERS:,} numbers")
    return _or_library([float(word) for word in words], jobs, instance)


def _jobs(durations: list[float], weights: list[float], dues: list[float], first: int) -> list[Json]:
    rows = enumerate(zip(durations, weights, dues, strict=True), start=first)
    return [{"name": str(n), "duration": duration, "due": due, "weight": weight} for n, (duration, weight, due) in rows]


def _or_library(numbers: list[float], jobs: int | None, instance: int | None) -> Json:
    if not jobs or jobs < 1:
        raise InputError.at("", "an OR-Library file does not say how many jobs an instance has; give jobs and instance")
    count, rest = divmod(len(numbers), 3 * jobs)
    if rest:
        raise InputError.at("", f"its {len(numbers):,} numbers are not whole instances of {jobs} jobs")
    instance = 1 if instance is None and count == 1 else instance
    if not instance or not 1 <= instance <= count:
        raise InputError.at("", f"holds {count} instances of {jobs} jobs; choose an instance from 1 to {count}")
    durations, weights, dues = (numbers[(3 * instance - 3 + part) * jobs :][:jobs] for part in range(3))
    return {"name": f"Instance {instance} of {jobs} jobs", "jobs": _jobs(durations, weights, dues, first=1)}


def _cicirello(text: str) -> Json:
    """Jobs count from 0, as in the file, and each is a family of its own."""
    sections: dict[str, list[list[float]]] = {"Process Times:": [], "Weights:": [], "Duedates:": [], "Setup Times:": []}
    label = None
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        if line in sections or line.startswith("End "):
            label = line if line in sections else None
        elif label and line:
            width = 3 if label == "Setup Times:" else 1
            if not re.fullmatch(r"\s+".join([r"-?[0-9]{1,12}"] * width), line):
                raise InputError.at(f"line {number}", f'needs {width} whole number{"s" * (width > 1)} under "{label}"')
            sections[label].append([float(word) for word in line.split()])
    *lists, setups = sections.values()
    durations, weights, dues = ([value for [value] in rows] for rows in lists)
    if not len(durations) == len(weights) == len(dues):
        raise InputError.at("", f"has {len(durations)} process times, {len(weights)} weights and {len(dues)} due dates")
    return {
        "jobs": [job | {"family": job["name"]} for job in _jobs(durations, weights, dues, first=0)],
        "changeovers": [
            {**({"from": f"{before:.0f}"} if before >= 0 else {}), "to": f"{after:.0f}", "duration": duration}
            for before, after, duration in setups
        ],
    }
