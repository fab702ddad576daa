"""Job lists from JSON, tables and benchmark files, and back to tables."""

from collections.abc import Sequence
from pathlib import Path

from dss.documents import Json
from dss.errors import InputError, Problem
from dss.tables import (
    Column,
    File,
    Layout,
    Origins,
    OutputSheet,
    Reading,
    ReadOptions,
    Row,
    Spellings,
    number_text,
    pasted_text,
    read_document,
    read_paths,
)
from planning.documents import JobList, JobSequence, parse_job_list
from planning.documents._job_list import MAX_JOB_CHANGEOVERS, MAX_JOBS
from planning.formats._job_benchmarks import read_job_benchmark
from planning.formats._lists import after_text, read_after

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
    ),
    about="job order task",
    telling="setup weight priority rate speed quantity",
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
        try:
            return parse_job_list(whole)
        except InputError as error:
            raise error.within(files[0].name) from None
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
        entry = row.filled(*row.record.values)
        entry |= {key: families.settle(entry[key]) for key in ("family", "from", "to") if key in entry}
        document.setdefault(row.source.layout.key, []).append(entry)
        origins.mark(entry, row)
    reading.merges += families.merges("family")
    names = {str(job.get("name")) for job in document["jobs"]}
    for job in (job for job in document["jobs"] if "after" in job):
        job["after"] = read_after(job["after"], names)
    try:
        job_list = parse_job_list(document)
    except InputError as error:
        origins.trace(document, error)
    reading.check(fault.problem for fault in origins.faults)
    return job_list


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
        return after_text(value or None)
    return number_text(value) if isinstance(value, float) else value


def sequence_sheet(job_list: JobList, result: JobSequence) -> OutputSheet:
    due = {job.name: job.due for job in job_list.jobs}
    rows = [
        (position, job.name, job.changeover, job.start, job.end, due[job.name], job.lateness)
        for position, job in enumerate(result.jobs, start=1)
    ]
    return OutputSheet("Sequence", ["Position", "Job", "Changeover", "Start", "End", "Due", "Lateness"], rows)
