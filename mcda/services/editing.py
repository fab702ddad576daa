"""Saving the editor's grid."""

from collections.abc import Mapping

from django.db import transaction
from django.dispatch import Signal
from pydantic import Field

from dss.accounts.models import Workspace
from dss.documents import Document, Json, Text, details_of
from dss.errors import InputError
from dss.tables import DecimalMark, cell_text
from mcda.documents import Criterion
from mcda.documents._judgements import renamed
from mcda.documents._methods import Method
from mcda.formats._grid import Grid, study_of
from mcda.models import Study
from mcda.services.studies import create_study, opened, replace_study

MOST_CELLS = 200_000  # that the editor takes
_TYPED = {"name", "alternatives", "criteria", "performances", "excluded", "details"}

alternatives_renamed = Signal()  # with the `study`, and the new `names` by the old


class TypedAlternative(Document):
    name: str
    was: str | None = Field(default=None, description="Its name when the editor was opened.")
    off: bool = False
    cells: list[str]
    details: dict[str, str] = Field(default_factory=dict)


class TypedStudy(Document):
    """Everything is text, as it stands in the editor. A criterion has `was`, like an alternative."""

    name: Text = ""
    method: Method | None = None
    decimal: DecimalMark | None = None
    alternatives: list[TypedAlternative]
    criteria: list[dict[str, str]]


def typed_study(name: str, grid: Grid, decimal: DecimalMark | None = None) -> Json:
    """Raises InputError if it is too large for the editor."""
    if sum(map(len, grid.columns)) > MOST_CELLS:
        raise InputError.at("the grid", f"takes up to {MOST_CELLS:,} cells; import the table instead")
    rows = zip(grid.alternatives, grid.switched_off, zip(*grid.columns, strict=True), strict=True)
    return {
        "name": name,
        "decimal": decimal,
        "alternatives": [
            {
                "name": own,
                "was": own,
                "off": off,
                "cells": [*map(cell_text, row)],
                "details": details_of(grid.details, own),
            }
            for own, off, row in rows
        ],
        "criteria": [{key: cell_text(cell) for key, cell in c.items()} | {"was": c["name"]} for c in grid.criteria],
    }


def save_typed(workspace: Workspace, study: Study | None, typed: TypedStudy, version: str | None) -> Study:
    """Scenarios and members follow what has been renamed, and forget what has been removed or no longer suits."""
    if any(len(row.cells) != len(typed.criteria) for row in typed.alternatives):
        raise InputError.at("alternatives", "each must have a cell for every criterion")
    grid = Grid(
        alternatives=[cell_text(row.name) for row in typed.alternatives],
        switched_off=[row.off for row in typed.alternatives],
        criteria=[dict(criterion) for criterion in typed.criteria],
        columns=[[row.cells[at] for row in typed.alternatives] for at in range(len(typed.criteria))],
    )
    for row, name in zip(typed.alternatives, grid.alternatives, strict=True):
        for heading, text in row.details.items() if name else ():
            grid.details.setdefault(heading, {})[name] = text
    old = opened(study).model_copy(update={"performances": []}).as_json() if study else {}
    named = {"name": typed.name.strip()} if typed.name.strip() else {}
    named |= {"method": typed.method} if typed.method and typed.method != old.get("method", "promethee") else {}
    if not study:
        return create_study(workspace, study_of(grid, named, typed.decimal))
    pairs = zip(typed.criteria, study_of(grid, {}, typed.decimal).criteria, strict=True)
    criteria = {given["was"]: criterion for given, criterion in pairs if given.get("was")}
    alternatives = {row.was: cell_text(row.name) for row in typed.alternatives if row.was}
    with transaction.atomic():
        saved = replace_study(
            study, study_of(grid, _following(old, criteria, alternatives) | named, typed.decimal), version
        )
        alternatives_renamed.send(Study, study=saved, names=alternatives)
    return saved


def _following(old: Json, criteria: Mapping[str, Criterion], alternatives: Mapping[str, str]) -> Json:
    """What the grid does not show, fitted to it. The mappings are by the old names."""
    rest = {key: old[key] for key in old.keys() - _TYPED}
    before = {own["name"]: Criterion.model_validate(own) for own in old["criteria"]}
    paths = {own.path: criteria[name].path if name in criteria else None for name, own in before.items()}
    count = next((len(own.profiles) for own in criteria.values() if own.profiles), None)
    had = next((len(own.profiles) for own in before.values() if own.profiles), None)
    for entry in [rest, *rest.get("scenarios", [])]:
        if "judgements" in entry:
            gone = dict.fromkeys(old["alternatives"])
            entry["judgements"] = renamed(entry["judgements"], paths, gone | dict(alternatives))
        if count and count != had and len(entry.get("categories", ())) != count + 1:
            entry.pop("categories", None)
    for entry in [*rest.get("scenarios", []), *rest.get("members", [])]:
        kept = {name: own for name, own in entry.get("criteria", {}).items() if name in criteria}
        for name, own in kept.items():
            if criteria[name].direction != before[name].direction:
                own.pop("value_function", None)
                own.pop("profiles", None)
            if count and count != had and len(own.get("profiles") or ()) != count:
                own.pop("profiles", None)
        entry["criteria"] = {criteria[name].name: own for name, own in kept.items()}
        if "excluded" in entry:
            entry["excluded"] = [alternatives[name] for name in entry["excluded"] if name in alternatives]
    return rest
