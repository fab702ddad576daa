from django.urls import URLPattern, URLResolver, include, path

from tours.services.runs import MODEL_FILES, RESULT_FILES
from tours.views import runs, tours

app_name = "tours"

_RUN = [
    path("", runs.run, name="run"),
    path("progress", runs.progress, name="progress"),
    *(path(name, runs.export, {"file_name": name}) for name in RESULT_FILES),
    *(path(name, runs.export_model, {"file_name": name}) for name in MODEL_FILES),
]
_TOUR: list[URLPattern | URLResolver] = [
    path("", runs.page, {"is_comparison": False}, name="route"),
    path("formulations/", runs.page, {"is_comparison": True}, name="formulations"),
    path("solutions/<int:run_id>/", include(_RUN)),
    path("edit/", tours.edit, name="edit"),
    path("tour.json", tours.pages.as_json, name="json"),
    path("details/", tours.pages.details, {"names": "stops", "noun": "Stop"}, name="details"),
    path("delete/", tours.pages.delete, name="delete"),
]
urlpatterns = [
    path("", tours.pages.index, name="tours"),
    path("new/", tours.edit, name="new"),
    *(path(f"sample-{kind}/", tours.new_sample, {"kind": kind}, name=f"sample-{kind}") for kind in ("round", "press")),
    path("<int:tour_id>/", include(_TOUR)),
]
