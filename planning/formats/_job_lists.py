"""Job lists from JSON, tables and benchmark files, and back to tables."""

from collections.abc import Sequence
from pathlib import Path

from dss.documents import Json
from dss.errors import InputError, Problem, in_file
from dss.tables import (
    Column,
    File,
    Layout,
    Origins,
    OutputSheet,
    PerPiece,
    Reading,
    ReadOptions,
    Row,
    Spellings,
    cell_text,
    names_text,
    number_text,
    pasted_text,
    read_document,
    read_names,
    read_paths,
    unit_named,
)
from planning.documents import JobList, JobSequence, parse_job_list
from planning.documents._job_list import MAX_JOB_CHANGEOVERS, MAX_JOBS
from planning.formats._job_benchmarks import read_job_benchmark

_TOO_FAR = 100  # times all the work
_DURATION = Column(
    "Duration", "amount", "processing time, time, p, minutes, hours, length, run time", "duration", required=True
)
JOBS = Layout(
    "jobs",
    "Jobs",
    (
        Column("Name", also="job, job name, job no, order, task, id", key="name", required=True),
        _DURATION,
        Column("Due", "amount", "due date, due time, deadline, d", "due", required=True),
        Column("Weight", "number", "w, priority, penalty", "weight"),
        Column("Release", "amount", "release date, release time, ready, r", "release"),
        Column("Family", key="family"),
        Column("After", also="predecessors, depends on", key="after"),
        Column("Further time to add", "amount", "setup, setup time, teardown", "extra", many=True),
        Column("Quantity", "whole", "copies, pieces, units", "quantity"),
    ),
    about="job order task",
    telling="setup weight priority rate speed",
    dividing="status done completed machine press centre resource",
    most_rows=MAX_JOBS,
)
CHANGEOVERS = Layout(
    "changeovers",
    "Changeovers",
    (
        Column("From", also="from family", key="from"),
        Column("To", also="to family", key="to", required=True),
        _DURATION,
    ),
    "setups",
    about="setup changeover",
    most_rows=MAX_JOB_CHANGEOVERS,
)


def read_job_list(
    *paths: str | Path, options: ReadOptions | None = None, jobs: int | None = None, instance: int | None = None
) -> JobList:
    """From JSON, tables, a Cicirello file, or an `instance` (from 1) of an OR-Library file of so many `jobs`."""
    return read_paths(lambda files, reading: import_job_list(files, reading, jobs, instance), paths, options)


def import_job_list(
    files: Sequence[File], reading: Reading, jobs: int | None = None, instance: int | None = None
) -> JobList:
    """Raises InputError."""
    if not files:
        raise InputError.at("", "there are no jobs; paste them, or choose a file")
    whole = len(files) == 1 and read_document(
        files[0], reading.options.encoding, lambda text: read_job_benchmark(text, jobs, instance)
    )
    if isinstance(whole, dict):
        with in_file(files[0].name):
            return parse_job_list(whole)
    for sheet in (sheets := reading.sheets(files)):
        table = reading.table(sheet, [JOBS, CHANGEOVERS], (lambda sheet: JOBS) if len(sheets) == 1 else None)
        if not reading.read(table).layout and not sheet.hidden:
            reading.skip(table, "its headings match neither jobs nor changeovers")
    if not any(table.layout is JOBS and table.records for table in reading.tables):
        cause = "no rows were found under a row of headings such as Name, Duration, Due"
        raise InputError([Problem(cause, files[0].name, option="columns")])
    if not all(table.is_complete for table in reading.tables):
        reading.check()
    return _from_tables(reading)


def _from_tables(reading: Reading) -> JobList:
    document, origins, families = dict[str, list[Json]](), Origins(), Spellings()
    for row in (Row(table, record) for table in reading.tables if table.layout for record in table.records):
        entry = _job(row) if row.source.layout is JOBS else row.filled(*row.record.values)
        entry |= {key: families.settle(entry[key]) for key in ("family", "from", "to") if key in entry}
        document.setdefault(row.source.layout.key, []).append(entry)
        origins.mark(entry, row)
    reading.merges += families.merges("family")
    names = {str(job.get("name")) for job in document["jobs"]}
    for job in (job for job in document["jobs"] if "after" in job):
        job["after"] = read_names(job["after"], names)
    try:
        job_list = parse_job_list(document)
    except InputError as error:
        origins.trace(document, error)
    reading.check(fault.problem for fault in origins.faults)
    work = sum(job.duration for job in job_list.jobs) + max(job.release for job in job_list.jobs)
    if min(job.due for job in job_list.jobs) > _TOO_FAR * work > 0:
        reading.warn("Every job is due long after all the work is done. Due should count from 0, in the same unit.")
    return job_list


def _job(row: Row) -> Json:
    """Its duration may have parts, and its weight may be a price for another unit of time."""
    table, job = row.source, row.filled(*row.record.values)
    parts, quantity = [job.get("duration", 0), *filter(None, job.pop("extra", {}).values())], job.pop("quantity", None)
    if quantity is None and any(isinstance(own, PerPiece) for own in parts):
        table.refuse("is a time for each piece, but the job has no quantity", row.record.row, "duration", "units")
    elif "duration" in job:
        job["duration"] = sum(own * quantity if isinstance(own, PerPiece) else own for own in parts)
    if len(parts) > 1:
        table.note(f"a job's duration is made of columns {table.named(table.with_meaning('extra', 'duration'))}")
    price = table.heading(table.positions["weight"]).unit if "weight" in job else None
    if price and price.per and (time := unit_named(table.units[table.positions["due"]])):
        job["weight"] *= time.size / price.per.size
        table.note(f"the weights are converted from {price} to a price for each {time}")
    if "due" in job and ":" in cell_text(table.sample(table.positions["due"])[0]):
        table.warn("has times of day, which are counted as if work began at 00:00", None, "due")
    return job


def table_text(layout: Layout, rows: Sequence[Json]) -> str:
    """As a spreadsheet would paste it, without the optional columns that nothing fills."""
    columns = [
        column
        for column in layout.columns
        if column.required or any(row.get(column.key) not in (None, []) for row in rows) or column.key == "from"
    ]
    cells = ([_cell(row.get(column.key)) for column in columns] for row in rows)
    return pasted_text([[column.title for column in columns], *cells]) if rows else ""


def _cell(value: object) -> object:
    if isinstance(value, list):
        return names_text(value or None)
    return number_text(value) if isinstance(value, float) else value


def sequence_sheet(job_list: JobList, result: JobSequence) -> OutputSheet:
    due = {job.name: job.due for job in job_list.jobs}
    rows = [
        (position, job.name, job.changeover, job.start, job.end, due[job.name], job.lateness)
        for position, job in enumerate(result.jobs, start=1)
    ]
    return OutputSheet("Sequence", ["Position", "Job", "Changeover", "Start", "End", "Due", "Lateness"], rows)
