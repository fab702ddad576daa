"""The list of queues, and making, importing and deleting one."""

from collections.abc import Sequence
from itertools import islice

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, sentence
from dss.imports.importer import ROWS_SHOWN, Figure, Summary
from dss.imports.sheets import in_words
from dss.imports.views import begin_import
from dss.stored.importing import StoredImporter
from dss.stored.views import Pages
from dss.tables import File, OutputSheet, Reading
from dss.web.listing import Heading
from dss.web.uploads import pasted_files
from queueing.documents import Queue as Parsed
from queueing.documents import parse_queue
from queueing.documents._parsing import timetable
from queueing.formats._importing import import_queue
from queueing.forms.importing import IntervalForm
from queueing.models import Queue
from queueing.sample import sample_queue
from queueing.services import queues

pages = Pages(
    queues.store, "queueing:queues", "queueing/index.html", [Heading("Intervals of demand", "intervals", numeric=True)]
)
find_queue = pages.find
_TO_START_FROM = {
    "name": "New queue",
    "arrival_rate": 30,
    "service_rate": 12,
    "servers": 3,
    "wait_target": 2 / 60,
    "design": {"interrupt": False},
}


@require_POST
def new(request: MemberRequest, *, is_sample: bool = False) -> HttpResponse:
    return redirect(
        queues.create_queue(request.workspace, sample_queue() if is_sample else parse_queue(_TO_START_FROM))
    )


def upload(request: MemberRequest, queue_id: int | None = None) -> HttpResponse:
    queue = None if queue_id is None else find_queue(request, queue_id)
    if request.method == "POST":
        pasted = pasted_files({} if request.FILES else {"Pasted": request.POST.get("pasted", "")})
        try:
            return begin_import(request, QueueImporter(request.workspace, queue_id), pasted)
        except InputError as error:
            messages.error(request, sentence(str(error)))
    return render(request, "queueing/import.html", {"staffed_queue": queue})


class QueueImporter(StoredImporter[Queue, Parsed]):
    kind, documents, settings_form = "queue", queues.store, IntervalForm
    routes = ("queueing:import", "queueing:import-into")

    def read(self, files: Sequence[File], reading: Reading) -> Parsed:
        if queue := self.row:  # the files are laid over it as it is now
            self.settings = self.settings | {"version": str(queue.version)}
        beneath = queues.opened(queue).as_json() if queue else None
        return import_queue(files, reading, self.cleaned_settings().get("interval"), beneath)

    def summary(self, queue: Parsed) -> Summary:
        busy = (own for own in queue.demand if own.calls)
        rows = [
            [in_words(own.start), own.calls, in_words(own.handle_time and round(own.handle_time, 1), "s")]
            for own in islice(busy, ROWS_SHOWN)
        ]
        intervals = OutputSheet(
            "The first intervals with calls, as they were understood", ["Start", "Calls", "One customer takes"], rows
        )
        length = f"of {timetable(queue).length:,} minutes" if queue.demand else ""
        figures = [
            Figure("Intervals", len(queue.demand), length),
            Figure("Calls", round(sum(own.calls or 0 for own in queue.demand))),
        ]
        return Summary([*figures, Figure("Shifts", len(queue.shifts))], intervals)

    def store(self, request: MemberRequest, document: Parsed) -> str:
        queue = self.save(document)
        messages.success(request, "Imported.")
        return reverse("queueing:staffing" if queue.intervals else "queueing:analyse", args=[queue.pk])
