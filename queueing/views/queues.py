"""The list of queues, and making, importing and deleting one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from dss.accounts.middleware import MemberRequest
from dss.errors import InputError, sentence
from dss.stored.views import Pages
from dss.tables import File
from dss.web.forms import submitted
from dss.web.listing import Heading
from dss.web.uploads import uploaded_files
from queueing.documents import parse_queue
from queueing.formats._importing import import_queue
from queueing.forms.importing import ImportForm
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
_MOST_PROBLEMS_SHOWN = 50


@require_POST
def new(request: MemberRequest, *, is_sample: bool = False) -> HttpResponse:
    return redirect(
        queues.create_queue(request.workspace, sample_queue() if is_sample else parse_queue(_TO_START_FROM))
    )


def upload(request: MemberRequest, queue_id: int | None = None) -> HttpResponse:
    queue = None if queue_id is None else find_queue(request, queue_id)
    form, problems, pasted = ImportForm(submitted(request)), [], request.POST.get("pasted", "")
    if form.is_valid():
        try:
            files = (
                [File("Pasted", pasted.encode())] if pasted.strip() and not request.FILES else uploaded_files(request)
            )
            if queue:
                notes = queues.import_into(queue, files, form.options())
            else:
                document, notes = import_queue(files, form.options())
                queue = queues.create_queue(request.workspace, document)
        except InputError as error:
            problems = error.problems
        else:
            messages.success(request, " ".join(["Imported.", *(sentence(note.partition(": ")[2]) for note in notes)]))
            return redirect("queueing:staffing" if queue.intervals else "queueing:analyse", queue.pk)
    context = {"staffed_queue": queue, "form": form, "pasted": pasted, "problems": problems[:_MOST_PROBLEMS_SHOWN]}
    return render(request, "queueing/import.html", context | {"unlisted": problems[_MOST_PROBLEMS_SHOWN:]})
