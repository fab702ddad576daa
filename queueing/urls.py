from django.urls import URLPattern, URLResolver, include, path

from queueing.services.runs import RESULT_FILES
from queueing.views import queues, runs, steady

app_name = "queueing"

_RUN = [
    path("", runs.run, name="run"),
    path("progress", runs.progress, name="progress"),
    path("adopt/", runs.adopt, name="adopt"),
    *(path(name, runs.export, {"file_name": name}) for name in RESULT_FILES),
]
_QUEUE: list[URLPattern | URLResolver] = [
    path("", steady.analyse, name="analyse"),
    path("ask", steady.ask, name="ask"),
    path("rule/", steady.wall, name="wall"),
    path("scorecard/", steady.scorecard, name="scorecard"),
    *(path(f"{tab}/", runs.page, {"tab": tab}, name=tab) for tab in runs.PAGES),
    path("results/<int:run_id>/", include(_RUN)),
    path("import/", queues.upload, name="import-into"),
    path("queue.json", queues.pages.as_json, name="json"),
    path("delete/", queues.pages.delete, name="delete"),
]
urlpatterns = [
    path("", queues.pages.index, name="queues"),
    path("new/", queues.new, name="new"),
    path("sample/", queues.new, {"is_sample": True}, name="new-sample"),
    path("import/", queues.upload, name="import"),
    path("<int:queue_id>/", include(_QUEUE)),
]
