from django.urls import include, path, register_converter
from django.urls.converters import StringConverter

from planning.documents._shop import SECTIONS
from planning.views import desk, dispatch, entries, imports, job_lists, plans, run_times, scenarios, shops


class _SectionConverter(StringConverter):
    regex = "|".join(SECTIONS)


register_converter(_SectionConverter, "section")

app_name = "planning"

_SHOP = [
    path("", shops.shop_detail, name="shop"),
    path("settings/", shops.shop_settings, name="settings"),
    path("delete/", shops.delete_shop, name="delete-shop"),
    path("shop.xlsx", shops.export_workbook, name="shop-workbook"),
    path("shop.json", shops.export_document, name="shop-document"),
    path("import/", imports.upload, name="import"),
    path("plans/", plans.plan_list, name="plans"),
    path("plans/new/", plans.new_plan, name="new-plan"),
    path("plans/methods/", scenarios.compare_methods, name="compare-methods"),
    path("plans/compromise/", scenarios.find_compromise, name="compromise"),
    path("dispatch/", dispatch.of_shop, name="dispatch"),
    path("report", dispatch.report, name="report"),
    path("run-times/", run_times.overview, name="run-times"),
    path("run-times/estimate/", run_times.estimate, name="run-time"),
    path("run-times/accept/", run_times.accept, name="accept-run-time"),
    path("run-times/sample/", run_times.new_sample, name="sample-history"),
    path("<section:section>/", entries.entry_list, name="entries"),
    path("<section:section>/new/", entries.edit_entry, name="new-entry"),
    path("<section:section>/<int:entry_id>/", entries.edit_entry, name="entry"),
    path("<section:section>/<int:entry_id>/delete/", entries.delete_entry, name="delete-entry"),
]
_PLAN = [
    path("", plans.gantt, name="plan"),
    path("gantt.json", desk.state, name="plan-gantt-json"),
    path("prepare", desk.prepare),
    path("edit", desk.edit),
    path("undo", desk.undo),
    path("redo", desk.redo),
    path("why", desk.why),
    path("rush-quote", desk.rush_quote),
    path("suggestion", desk.suggestion),
    path("least-changeover", desk.least_changeover),
    path("progress", desk.progress),
    path("optimise", desk.optimise),
    path("copy/", scenarios.copy, name="copy-plan"),
    path("rename/", scenarios.rename, name="rename-plan"),
    path("publish/", scenarios.publish, name="publish-plan"),
    path("dispatch/", dispatch.lists, name="plan-dispatch"),
    path("orders/", plans.orders, name="plan-orders"),
    path("load/", plans.load, name="plan-load"),
    path("load.json", plans.load_json, name="plan-load-json"),
    path("bottlenecks/", plans.bottlenecks, name="plan-bottlenecks"),
    path("measures/", plans.measures, name="plan-measures"),
    path("export/<str:file_name>", plans.export, name="plan-export"),
    path("delete/", plans.delete_plan, name="delete-plan"),
]
_JOB_LISTS = [
    path("", job_lists.index, name="job-lists"),
    path("sample/", job_lists.new_sample, name="sample-job-list"),
    path("new/", job_lists.edit, name="new-job-list"),
    path("<int:list_id>/", job_lists.detail, name="job-list"),
    path("<int:list_id>/edit/", job_lists.edit, name="edit-job-list"),
    path("<int:list_id>/delete/", job_lists.pages.delete, name="delete-job-list"),
    path("<int:list_id>/runs/<int:run_id>/", job_lists.detail, name="sequence-run"),
    path("<int:list_id>/runs/<int:run_id>/sequence.csv", job_lists.export, name="sequence-export"),
]
urlpatterns = [
    path("sequences/", include(_JOB_LISTS)),
    path("planning/", shops.home, name="home"),
    path("shops/", shops.shop_list, name="shops"),
    path("shops/new/", shops.new_shop, name="new-shop"),
    path("shops/sample/", shops.new_sample, name="new-sample"),
    path("shops/import/", imports.upload, name="import-new"),
    path("shops/template.xlsx", imports.template, name="template"),
    path("shops/<int:shop_id>/", include(_SHOP)),
    path("plans/compare/", scenarios.compare, name="compare"),
    path("plans/<int:plan_id>/", include(_PLAN)),
]
