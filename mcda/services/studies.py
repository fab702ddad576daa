"""Storing studies, and reading them back ready to rank."""

from typing import Any, Literal

from django.db import transaction
from pydantic import Field

from dss.accounts.models import Workspace
from dss.documents import Document, Json, Name
from dss.errors import InputError, quoted
from dss.jobs.models import Job
from dss.stored import DocumentStore
from mcda import documents
from mcda.documents._methods import methods_for
from mcda.models import Study
from mcda.sample import sample_study

_store = DocumentStore(Study, "the study", documents.parse_study)
opened = _store.opened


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
    return _save(Study(workspace=workspace), document)


@transaction.atomic
def replace_study(study: Study, document: documents.Study, version: str | None = None) -> Study:
    _store.lock(study, version)
    study.version += 1
    return _save(study, document)


def delete_study(study: Study) -> None:
    Job.objects.filter(study_run__study=study).update(result_url="")
    study.delete()


def welcome_owner(workspace: Workspace, **signal: Any) -> None:
    create_study(workspace, sample_study())


@transaction.atomic
def keep_settings(study: Study, keeping: Keeping, version: str | None) -> None:
    """Into the study itself, or into a scenario or member. A new one also gets the settings that it starts from."""
    _store.lock(study, version)
    document, view = opened(study).as_json(), keeping.viewpoint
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
    replace_study(study, documents.parse_study(document))


@transaction.atomic
def remove_entry(study: Study, section: str, name: str, version: str | None) -> None:
    """A scenario or a member."""
    _store.lock(study, version)
    document = opened(study).as_json()
    document[section] = [entry for entry in document.get(section, []) if entry["name"] != name]
    for scenario in document.get("scenarios", []) if section == "members" else ():
        scenario.get("voices", {}).pop(name, None)
    replace_study(study, documents.parse_study(document))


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


def _save(study: Study, document: documents.Study) -> Study:
    study.document, study.name = document.as_json(), document.name or ""
    study.alternatives, study.criteria = len(document.alternatives), len(document.criteria)
    study.save()
    return study
