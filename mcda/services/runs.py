"""Ranking a study as a job."""

from django.db import transaction

from dss.accounts.models import User
from dss.documents import Json
from dss.jobs import services as jobs
from dss.jobs.models import Job, State
from dss.stored.runs import lead_to_run
from mcda.documents import RankOptions
from mcda.documents._methods import METHODS
from mcda.engine import Ranking
from mcda.formats._tables import readable_columns, standing_names
from mcda.models import Study, StudyRun
from mcda.services.studies import opened

JOB_KIND = "rank"
_ROWS_KEPT = 200
_VERBS = {"choose": "Choose from", "sort": "Sort"}


def start_run(study: Study, user: User, options: RankOptions) -> StudyRun:
    """Raises InputError, and starts nothing, if the options do not suit the study or the work is too large."""
    from mcda.engine._run import Run

    document = opened(study)
    payload = {
        "document": document.model_copy(update={"performances": []}).as_json(),
        "performances": document._values.T,  # as an array, which each worker reads many times as fast
        "options": options.as_json(),
        "parts": Run(document, options).parts(),
    }
    method = METHODS[options.method_for(document)]
    title = (
        f"{'Sample the settings of' if options.smaa else _VERBS.get(method.purpose, 'Rank')} {study} ({method.label})"
    )
    with transaction.atomic():
        job = jobs.submit(study.workspace, user, JOB_KIND, title, payload, after=_job_to_build_on(study, options))
        return StudyRun.objects.create(study=study, version=study.version, job=job, options=options.as_json())


def _job_to_build_on(study: Study, options: RankOptions) -> Job | None:
    """The last, so that only the change is worked out. The very same run is done afresh, since that is to time it."""
    last = study.runs.filter(job__state=State.DONE).defer("head").order_by("pk").last()
    if last is None or (last.version, last.options) == (study.version, options.as_json()):
        return None
    return Job.objects.without_data().get(pk=last.job_id)


def store_run(job: Job) -> None:
    if run := StudyRun.objects.filter(job=job).first():
        run.head = head_of(Ranking.from_json(job.result or {}))
        run.save()
    lead_to_run(job, StudyRun.objects.filter(study__deleted=None))


def head_of(ranking: Ranking, most: int = _ROWS_KEPT) -> Json:
    columns = readable_columns(ranking, most)
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    small: Json = {key: ranking.details[key] for key in ("notes", "smaa", "stability") if key in ranking.details}
    if "smaa" in small:
        small["standings"] = [name.removeprefix("at ").removeprefix("in ") for name in standing_names(ranking)]
        for row, shares in zip(rows, ranking.columns["acceptability"][ranking.best_first()[:most]], strict=True):
            row["acceptability"] = shares.tolist()
    return {"method": ranking.method, "alternatives": rows, "count": len(ranking.names)} | small
