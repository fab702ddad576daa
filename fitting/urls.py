from django.urls import include, path

from fitting.services.runs import RESULT_FILES
from fitting.views import example, fits, runs

app_name = "fitting"

_FIT = [
    path("", runs.page, name="fit"),
    path("outcomes/<int:run_id>/", runs.run, name="run"),
    *(path(f"outcomes/<int:run_id>/{name}", runs.export, {"file_name": name}) for name in RESULT_FILES),
    path("table/", fits.table, name="table"),
    path("fit.json", fits.pages.as_json, name="json"),
    path("delete/", fits.pages.delete, name="delete"),
]
urlpatterns = [
    path("", fits.pages.index, name="fits"),
    path("new/", fits.table, name="new"),
    path("new-formula/", runs.new_formula, name="new-formula"),
    path("example/", example.page, name="example"),
    *(
        path(f"sample-{kind}/", fits.new_sample, {"kind": kind}, name=f"sample-{kind}")
        for kind in ("learning", "valley")
    ),
    path("<int:fit_id>/", include(_FIT)),
]
