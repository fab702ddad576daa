"""What an area tells the preview about its own kind of import."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Generic, NamedTuple, TypeVar

from django import forms
from django.http import HttpResponse
from django.utils.module_loading import import_string

from dss.accounts.middleware import MemberRequest
from dss.accounts.models import Workspace
from dss.documents import Json
from dss.tables import File, OutputSheet, Reading

Parsed = TypeVar("Parsed")

ROWS_SHOWN = 8

_IMPORTERS = {
    "shop": "planning.views.imports.ShopImporter",
    "job list": "planning.views.job_lists.JobListImporter",
    "study": "mcda.views.importing.StudyImporter",
    "queue": "queueing.views.queues.QueueImporter",
    "tour": "tours.views.tours.TourImporter",
    "fit": "fitting.views.fits.FitImporter",
}


class Figure(NamedTuple):
    label: str
    value: int
    more: str = ""


class Choice(NamedTuple):
    """What is chosen comes back in the importer's `answers`."""

    key: str
    label: str
    value: str
    options: Mapping[str, str]


class Listed(NamedTuple):
    title: str
    about: str
    headings: Sequence[str]
    rows: Sequence[tuple[Sequence[str], Choice | None]]
    for_all: Mapping[str, str] | None = None  # the labels of buttons, by what `answer_all` is given
    is_a_question: bool = False  # which holds the import back


@dataclass
class Summary:
    """What an import would store."""

    figures: list[Figure]
    first_rows: OutputSheet | None = None  # as they were understood
    created: dict[str, list[str]] = field(default_factory=dict)  # names, by what they are
    remarks: list[str] = field(default_factory=list)
    lists: list[Listed] = field(default_factory=list)


class Importer(Generic[Parsed]):
    """`target` is the id of what the files go into, if they make nothing new. `settings` are the area's own."""

    kind: ClassVar[str]
    are_settings_for_tables: ClassVar[bool] = True  # or else only for other files
    settings_form: ClassVar[type[forms.Form] | None] = None  # of those that the preview lets the user change
    mend_label: ClassVar[str] = ""  # of a button that leads to `mend`

    def __init__(self, workspace: Workspace, target: int | None = None, settings: Json | None = None) -> None:
        self.workspace, self.target, self.settings = workspace, target, settings or {}

    @property
    def answers(self) -> dict[str, str]:
        """To the choices in its summary's lists."""
        return dict(self.settings.get("answers", {}))

    def answer_all(self, document: Parsed, pressed: str) -> dict[str, str]:
        """The answers that a button under a list gives."""
        return {}

    def into(self) -> str:
        """Such as "a new shop". Raises InputError if the target is gone."""
        raise NotImplementedError

    def back_url(self) -> str:
        """Of the page where files are chosen."""
        raise NotImplementedError

    def read(self, files: Sequence[File], reading: Reading) -> Parsed:
        """Raises InputError."""
        raise NotImplementedError

    def summary(self, document: Parsed) -> Summary:
        raise NotImplementedError

    def store(self, request: MemberRequest, document: Parsed) -> str:
        """In a transaction. Returns the address to go to. Raises InputError."""
        raise NotImplementedError

    def stored(self) -> None:
        """After that transaction."""

    def mend(self, request: MemberRequest, files: Sequence[File], reading: Reading) -> HttpResponse:
        """An editor of the area's own, filled from files that have faults."""
        raise NotImplementedError

    def form(self) -> forms.Form | None:
        return self.settings_form(self.settings) if self.settings_form else None

    def cleaned_settings(self) -> Json:
        """Those that are valid. The preview shows the faults of the others."""
        if form := self.form():
            form.is_valid()
        return form.cleaned_data if form else {}


def importer_of_kind(kind: str) -> type[Importer]:
    found: type[Importer] = import_string(_IMPORTERS[kind])
    return found
