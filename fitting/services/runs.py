"""Minimising or fitting as a job, and handing the results out."""

import numpy as np
from django.db import transaction
from django.http import HttpResponse

from dss.accounts.models import User
from dss.documents import Json
from dss.jobs import services as jobs
from dss.jobs.models import Job
from dss.stored.runs import download_result, lead_to_run
from dss.tables import CSV_TYPE, XLSX_TYPE
from fitting.documents import FitOptions
from fitting.documents._parsing import model_of
from fitting.engine._run import parts_of
from fitting.formats import fit_csv, fit_workbook
from fitting.models import Fit, FitRun
from fitting.services.fits import opened

JOB_KIND = "fit"
RESULT_FILES = {"result.xlsx": (fit_workbook, XLSX_TYPE), "result.csv": (fit_csv, CSV_TYPE)}


def start_run(fit: Fit, user: User, options: FitOptions) -> FitRun:
    """Raises InputError, and starts nothing, if the options are for the other kind of document."""
    document = opened(fit)
    payload: Json = {"document": document.model_copy(update={"data": None}).as_json(), "options": options.as_json()}
    payload |= {"parts": parts_of(document, options)}
    if data := document.data:
        names = [name for name in data if name in model_of(document, data).columns or name in document.start]
        payload |= {"names": names, "columns": np.array([data[name] for name in names], dtype=float)}
    title = f"Fit {fit}" if data else f"Minimise {fit}"
    with transaction.atomic():
        job = jobs.submit(fit.workspace, user, JOB_KIND, title, payload)
        return FitRun.objects.create(fit=fit, job=job, version=fit.version, options=options.as_json())


def store_run(job: Job) -> None:
    lead_to_run(job, FitRun.objects.filter(fit__deleted=None))


def export_run(run: FitRun, file_name: str) -> HttpResponse:
    return download_result(run.job_id, file_name, RESULT_FILES, str(run.fit))
