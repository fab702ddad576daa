"""A kind of job whose parts do what the test tells them."""

import os
import time
from pathlib import Path

from dss.errors import InputError
from dss.jobs.kinds import JobKind, register


def run_part(payload, part, report):
    while "until" in part and not Path(part["until"]).exists():
        report(0.5)
        time.sleep(0.02)
    if "die" in part and not Path(part["die"]).exists():
        if part.get("once"):
            Path(part["die"]).touch()
        os._exit(1)
    if "refuse" in part:
        raise InputError.at("here", part["refuse"])
    return {"value": 60 // part.get("divisor", 1), "process": os.getpid()}


def merge(payload, outputs, report):
    return {key: [output[key] for output in outputs] for key in ("value", "process")}


register(JobKind("trial", lambda payload: payload["parts"], run_part, merge, lambda job: None))
