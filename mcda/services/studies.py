"""Storing studies, and reading them back ready to rank."""

from typing import Any, Literal

from django.db import transaction
from pydantic import Field

from dss.accounts.models import Workspace
from dss.documents import Document, Json, Name
from dss.errors import InputError, quoted
from dss.history.recording import record
from dss.history.undoing import restores
from dss.stored.store import DocumentStore
from mcda import documents
from mcda.documents._methods import methods_for
from mcda.models import Study
from mcda.sample import sample_study


def _copy(study: Study, document: documents.Study, changed: list[str]) -> None:
    study.alternatives, study.criteria = len(document.alternatives), len(document.criteria)


store = DocumentStore(Study, documents.parse_study, _copy)
opened, replace_study = store.opened, store.replace


class Keeping(Document):
    """Where to keep the sliders' settings."""

    into: Literal["study", "scenario", "member"]
    name: Name | None = None
    is_new: bool = Field(default=False, description="If so, a name that is taken is refused.")
    viewpoint: documents.Viewpoint


def create_study(workspace: Workspace, document: documents.Study, method: str | None = None) -> Study:
    """`method` is the one that it is to open with, if that has been chosen apart from the document."""
    if method in methods_for("choose", "rank", "sort"):
        document = document.model_copy(update={"method": method})
    return store.create(workspace, document)


def welcome_owner(workspace: Workspace, **signal: Any) -> None:
    create_study(workspace, sample_study())


def keep_settings(study: Study, keeping: Keeping, version: str | None) -> None:
    store.change(study, lambda: _with_settings_kept(opened(study).as_json(), keeping), version)


def _with_settings_kept(document: Json, keeping: Keeping) -> documents.Study:
    """Into the study itself, or into a scenario or member. A new one also gets the settings that it starts from."""
    view = keeping.viewpoint
    settings = view.settings.as_json() if view.settings else {}
    if keeping.into == "study":
        _into_study(document, settings)
    else:
        entries = document.setdefault(f"{keeping.into}s", [])
        entry = next((entry for entry in entries if entry["name"] == keeping.name), None)
        if bool(entry) == keeping.is_new:
            cause = f"there {'is already a' if entry else 'is no'} {keeping.into} called {quoted(keeping.name)}"
            raise InputError.at("name", cause)
        if not entry:
            entries.append(entry := {"name": keeping.name})
            for key, name in (("scenarios", view.scenario), ("members", view.member)):
                _lay_over(entry, next((other for other in document.get(key, []) if other["name"] == name), {}))
        _lay_over(entry, settings)
        if keeping.into == "member":  # which has no more than weights and thresholds of its own
            shared = {
                key: entry.pop(key) for key in documents.Settings.model_fields if key != "criteria" and key in entry
            }
            _into_study(document, {key: value for key, value in shared.items() if key in settings})
    return documents.parse_study(document)


@transaction.atomic
def remove_entry(study: Study, section: str, name: str, version: str | None) -> None:
    """A scenario or a member."""

    def without_it() -> documents.Study:
        document = opened(study).as_json()
        for entry in (entry for entry in document.get(section, []) if entry["name"] == name):
            undo = {"way": "study entry", "study": study.pk, "section": section, "entry": entry}
            record(study.workspace_id, "deleted", f"study’s {section[:-1]}", name, detail=f"Of {study}", undo=undo)
        document[section] = [entry for entry in document.get(section, []) if entry["name"] != name]
        for scenario in document.get("scenarios", []) if section == "members" else ():
            scenario.get("voices", {}).pop(name, None)
        return documents.parse_study(document)

    store.change(study, without_it, version)


@restores("study entry")
def _restore_entry(workspace: Workspace, undo: Json) -> str:
    if not (study := store.within(workspace).filter(pk=undo["study"]).first()):
        raise InputError.at("its study", "has been deleted too; bring that back first")

    def with_it() -> documents.Study:
        document = opened(study).as_json()
        return documents.parse_study(document | {undo["section"]: [*document.get(undo["section"], []), undo["entry"]]})

    return store.change(study, with_it).get_absolute_url()


def _lay_over(entry: Json, settings: Json) -> None:
    for criterion, changed in settings.get("criteria", {}).items():
        entry.setdefault("criteria", {}).setdefault(criterion, {}).update(changed)
    if settings.get("voices"):
        entry.setdefault("voices", {}).update(settings["voices"])
    _lay_shared_over(entry, settings)


def _lay_shared_over(entry: Json, settings: Json) -> None:
    entry |= {key: settings[key] for key in ("excluded", "discrimination", "categories") if key in settings}
    entry |= {key: entry.get(key, {}) | settings[key] for key in ("cuts", "judgements") if key in settings}


def _into_study(document: Json, settings: Json) -> None:
    for criterion in document["criteria"]:
        for key, value in settings.get("criteria", {}).get(criterion["name"], {}).items():
            criterion[key] = None if value is False and key != "active" else value
    for member in document.get("members", []):
        member |= {"weight": settings["voices"][member["name"]]} if member["name"] in settings.get("voices", {}) else {}
    _lay_shared_over(document, settings)
