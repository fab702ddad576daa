"""The files that a stored plan can be downloaded as, in the browser and over REST alike."""

from django.http import Http404, HttpResponse

from dss.tables import CSV_TYPE, XLSX_TYPE
from dss.web.views import download
from planning.formats import plan_csv, plan_workbook, shop_workbook
from planning.models import Plan

PLAN_FILES = ("plan.xlsx", "operations.csv", "orders.csv", "shop.xlsx")


def export_plan(plan: Plan, file_name: str) -> HttpResponse:
    if file_name not in PLAN_FILES:
        raise Http404
    shop, result = plan.contents()
    stem, suffix = file_name.split(".")
    name = f"{plan.shop} {plan}" + ("" if stem == "plan" else f" {stem}")
    if suffix == "csv":
        return download(plan_csv(shop, result, "orders" if stem == "orders" else "operations"), CSV_TYPE, name, suffix)
    return download(shop_workbook(shop) if stem == "shop" else plan_workbook(shop, result), XLSX_TYPE, name, suffix)
