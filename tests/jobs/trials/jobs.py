"""A kind of job whose parts do what the test tells them."""

import os
import time
from pathlib import Path

from django.db.models import Value
from django.db.models.functions import Concat

from dss.errors import InputError
from dss.jobs.kinds import JobKind, Piece, register
from dss.jobs.models import Job


def run_part(payload, part, report):
    while "until" in part and not Path(part["until"]).exists():
        report(0.5)
        time.sleep(0.02)
    if "deaf" in part:  # busy, and never reporting
        Path(part["deaf"]).write_text(str(os.getpid()))
        while True:
            pass
    if "die" in part and not Path(part["die"]).exists():
        if part.get("once"):
            Path(part["die"]).touch()
        os._exit(1)
    if "refuse" in part:
        raise InputError.at("here", part["refuse"])
    return {"value": 60 // part.get("divisor", 1), "process": os.getpid()}


def merge(payload, outputs, report):
    return {key: [output[key] for output in outputs] for key in ("value", "process")}


def split(payload):
    parts = enumerate(payload["parts"], start=1)
    return [Piece(part, f"Step {number}", part.get("seconds", 1), part.get("key", "")) for number, part in parts]


def store(job):
    """Leaves a mark each time."""
    Job.objects.filter(pk=job.pk).update(title=Concat("title", Value("!")))


register(JobKind("trial", split, run_part, merge, store))
