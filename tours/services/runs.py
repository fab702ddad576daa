"""Solving a tour as a job, and handing its results and models out."""

from django.db import transaction
from django.http import HttpResponse

from dss.accounts.models import User
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.jobs.pool import pool
from dss.stored.runs import check_file_name, download_result, lead_to_run
from dss.tables import CSV_TYPE, XLSX_TYPE
from dss.web.views import download
from tours.documents import TourOptions
from tours.engine._run import Run, formulation_file
from tours.formats import stop_list_csv, tour_workbook
from tours.models import Tour, TourRun
from tours.services.tours import opened

JOB_KIND = "tour"
RESULT_FILES = {"tour.xlsx": (tour_workbook, XLSX_TYPE), "stops.csv": (stop_list_csv, CSV_TYPE)}
MODEL_FILES = ("model.lp", "model.mps")

_MOST_SECONDS_FOR_A_MODELS_CUTS = 20  # since the web server finds them


def start_run(tour: Tour, user: User, options: TourOptions) -> TourRun:
    """Raises InputError, and starts nothing, if the options do not suit the tour or its stops cannot be joined."""
    run = Run(opened(tour), options)
    run.check()
    payload = {"document": run.tour.as_json(), "options": options.as_json(), "parts": run.parts(pool.size)}
    title = f"Compare formulations on {tour}" if run.formulations else f"Find the best order for {tour}"
    about = {"version": tour.version, "options": options.as_json(), "is_comparison": bool(run.formulations)}
    with transaction.atomic():
        return TourRun.objects.create(
            tour=tour, job=jobs.submit(tour.workspace, user, JOB_KIND, title, payload), **about
        )


def store_run(job: Job) -> None:
    lead_to_run(job, TourRun.objects.filter(tour__deleted=None))


def export_run(run: TourRun, file_name: str) -> HttpResponse:
    return download_result(run.job_id, file_name, RESULT_FILES, str(run.tour))


def export_model(tour: Tour, options: TourOptions, file_name: str) -> HttpResponse:
    check_file_name(file_name, MODEL_FILES)
    seconds, suffix = min(options.model_time_limit, _MOST_SECONDS_FOR_A_MODELS_CUTS), file_name.rpartition(".")[2]
    text = formulation_file(opened(tour), options.model_copy(update={"model_time_limit": seconds}), suffix)
    return download(
        text, "text/plain; charset=utf-8", f"{tour} {options.formulations[0].replace('+', ' plus ')}", suffix
    )
