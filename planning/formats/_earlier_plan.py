"""A plan saved as JSON, by Makeready or by another program: its operations, and what is imposed on it."""

from pathlib import Path

from pydantic import BaseModel, Field

from dss.documents import load_json, parse, problem_at
from dss.errors import InputError, in_file
from dss.tables import read_files
from planning.documents import Imposed, PlannedOperation
from planning.documents._times import read_moment


class _SavedPlan(BaseModel):
    operations: list[PlannedOperation] = Field(min_length=1)
    imposed: Imposed | None = None


def read_earlier_plan(path: Path) -> tuple[list[PlannedOperation], Imposed | None]:
    [file, *_] = read_files([path])
    with in_file(file.name):
        data = load_json(file.data)
        saved = parse(_SavedPlan, data)
        for index, operation in enumerate(saved.operations):
            for key in ("start", "end"):
                try:
                    read_moment(getattr(operation, key))
                except ValueError as error:
                    raise InputError([problem_at(data, ("operations", index, key), str(error))]) from None
    return saved.operations, saved.imposed
