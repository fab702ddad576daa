from django.urls import include, path

from mcda.services.pictures import PICTURES
from mcda.services.questions import QUESTIONS
from mcda.views import editing, importing, live, studies, weighing

app_name = "mcda"

_STUDY = [
    path("", studies.detail, name="study"),
    path("edit/", editing.edit, name="edit"),
    path("grid", editing.save, name="save-grid"),
    path("details/", studies.pages.details, {"names": "alternatives", "noun": "Alternative"}, name="details"),
    path("delete/", studies.pages.delete, name="delete"),
    path("files/<str:file_name>", studies.export, name="export"),
    path("rankings/<int:run_id>/", studies.run, name="run"),
    path("rankings/<int:run_id>/ranking.csv", studies.export_run, name="export-run"),
    path("weights/<str:method>/", weighing.guide, name="weighing"),
    path("weighed", weighing.outcome),
    path("run", live.start),
    path("keep", live.keep),
    path("remove", live.remove),
    *(path(f"ask/{name}", live.ask, {"question": name}) for name in QUESTIONS),
    *(path(f"show/{name}", live.show, {"picture": name}) for name in PICTURES),
]
urlpatterns = [
    path("", studies.pages.index, name="studies"),
    path("start/", studies.start, name="start"),
    path("new/", editing.edit, name="new"),
    path("grid", editing.save, name="save-new-grid"),
    path("pasted", editing.lay_out, name="lay-out"),
    path("import/", importing.upload, name="import"),
    path("sample/", studies.new_sample, name="new-sample"),
    path("<int:study_id>/", include(_STUDY)),
]
