"""Saving the editor's grid."""

from typing import Any

from pydantic import Field

from dss.accounts.models import Workspace
from dss.documents import Document, Json, Text
from dss.errors import InputError
from dss.tables import cell_text
from mcda.documents._judgements import renamed
from mcda.documents._methods import Method
from mcda.formats._grid import Grid, study_of
from mcda.models import Study
from mcda.services.studies import create_study, opened, replace_study

MOST_CELLS = 200_000  # that the editor takes
_TYPED = {"name", "alternatives", "criteria", "performances", "excluded"}


class TypedAlternative(Document):
    name: str
    was: str | None = Field(default=None, description="Its name when the editor was opened.")
    off: bool = False
    cells: list[str]


class TypedStudy(Document):
    """Everything is text, as it stands in the editor. A criterion has `was`, like an alternative."""

    name: Text = ""
    method: Method | None = None
    alternatives: list[TypedAlternative]
    criteria: list[dict[str, str]]


def typed_study(name: str, grid: Grid) -> Json:
    rows = zip(grid.alternatives, grid.switched_off, grid.rows, strict=True)
    return {
        "name": name,
        "alternatives": [{"name": n, "was": n, "off": off, "cells": [*map(cell_text, row)]} for n, off, row in rows],
        "criteria": [{key: cell_text(cell) for key, cell in c.items()} | {"was": c["name"]} for c in grid.criteria],
    }


def save_typed(workspace: Workspace, study: Study | None, typed: TypedStudy, version: str | None) -> Study:
    """Scenarios and members follow what has been renamed, and forget what has been removed."""
    if any(len(row.cells) != len(typed.criteria) for row in typed.alternatives):
        raise InputError.at("alternatives", "each must have a cell for every criterion")
    grid = Grid(
        alternatives=[cell_text(row.name) for row in typed.alternatives],
        switched_off=[row.off for row in typed.alternatives],
        criteria=[dict(criterion) for criterion in typed.criteria],
        rows=[list(row.cells) for row in typed.alternatives],
    )
    old = opened(study).model_copy(update={"performances": []}).as_json() if study else {}
    criteria = {c["was"]: cell_text(c.get("name", "")) for c in typed.criteria if c.get("was")}
    alternatives = {row.was: cell_text(row.name) for row in typed.alternatives if row.was}
    rest: dict[str, Any] = {key: old[key] for key in old.keys() - _TYPED}
    rest |= {"method": typed.method} if typed.method and typed.method != old.get("method", "promethee") else {}
    gone_criteria = dict.fromkeys(criterion["name"] for criterion in old.get("criteria", []))
    for entry in (entry for entry in [rest, *rest.get("scenarios", [])] if "judgements" in entry):
        entry["judgements"] = renamed(
            entry["judgements"], gone_criteria | criteria, dict.fromkeys(old["alternatives"]) | alternatives
        )
    categories = rest.pop("categories", None)
    for entry in [*rest.get("scenarios", []), *rest.get("members", [])]:
        entry["criteria"] = {criteria[name]: own for name, own in entry.get("criteria", {}).items() if name in criteria}
        if "excluded" in entry:
            entry["excluded"] = [alternatives[name] for name in entry["excluded"] if name in alternatives]
    document = study_of(grid, rest | ({"name": typed.name.strip()} if typed.name.strip() else {}))
    if categories and all(len(c.profiles) == len(categories) - 1 for c in document.criteria if c.profiles):
        document.categories = categories  # their names are kept unless the profiles now make more or fewer
    return replace_study(study, document, version) if study else create_study(workspace, document)
