"""Job lists from JSON, tables and benchmark files, and back to tables."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from dss.documents import Json, load_json
from dss.errors import InputError, Problem
from dss.tables import (
    Column,
    File,
    Layout,
    OutputSheet,
    ReadOptions,
    Table,
    best_layout,
    decode,
    is_workbook,
    number_text,
    read_files,
    read_sheets,
    read_table,
)
from planning.documents import JobList, JobSequence, parse_job_list
from planning.documents._job_list import MAX_JOB_CHANGEOVERS, MAX_JOBS
from planning.formats._job_benchmarks import read_job_benchmark
from planning.formats._lists import after_text, read_after
from planning.formats._origins import Origins, Row

_TOTALS = ("total", "totals", "grand total", "sum")
_DURATION = Column("duration", "Duration", "amount", "processing time, time, p, minutes, hours, length", required=True)
JOBS = Layout(
    "jobs",
    "Jobs",
    (
        Column("name", "Name", also="job, job name, job no, order, id", required=True),
        _DURATION,
        Column("due", "Due", "amount", "due date, due time, deadline, d", required=True),
        Column("weight", "Weight", "number", "w, priority, penalty"),
        Column("release", "Release", "amount", "release date, release time, ready, r"),
        Column("family", "Family"),
        Column("after", "After", also="predecessors, depends on"),
    ),
    most_rows=MAX_JOBS,
)
CHANGEOVERS = Layout(
    "changeovers",
    "Changeovers",
    (Column("from", "From", also="from family"), Column("to", "To", also="to family", required=True), _DURATION),
    "setups",
    most_rows=MAX_JOB_CHANGEOVERS,
)


def read_job_list(
    *paths: str | Path, options: ReadOptions | None = None, jobs: int | None = None, instance: int | None = None
) -> JobList:
    """From JSON, tables, a Cicirello file, or an `instance` (from 1) of an OR-Library file of so many `jobs`."""
    return import_job_list(read_files(paths), options or ReadOptions(), jobs, instance)[0]


def import_job_list(
    files: Sequence[File], options: ReadOptions, jobs: int | None = None, instance: int | None = None
) -> tuple[JobList, list[str]]:
    """The list, and notes on what was assumed or left out. Raises InputError."""
    if not files:
        raise InputError.at("", "there are no jobs; paste them, or choose a file")
    if len(files) == 1 and not is_workbook(files[0]):
        decoded = decode(files[0], options.encoding)
        text = decoded.text
        try:
            if decoded.is_json():
                return parse_job_list(load_json(text)), []
            if document := read_job_benchmark(text, jobs, instance):
                return parse_job_list(document), []
        except InputError as error:
            raise error.within(files[0].name) from None
    sheets = [sheet for sheet in read_sheets(files, options.encoding) if not sheet.hidden and any(map(any, sheet.rows))]
    tables = [read_table(sheet, best_layout(sheet, [JOBS, CHANGEOVERS]), options) for sheet in sheets]
    for table in tables:
        if not table.layout:
            table.note("skipped, since its headings match neither jobs nor changeovers")
    if not any(table.layout is JOBS and table.records for table in tables):
        raise InputError.at(files[0].name, "no rows were found under a row of headings such as Name, Duration, Due")
    return _from_tables(tables), [note for table in tables for note in table.notes]


def _from_tables(tables: Sequence[Table]) -> JobList:
    problems, origins = [problem for table in tables for problem in table.problems], Origins()
    if not all(table.is_complete for table in tables):
        raise InputError(problems)
    document: Json = {}
    for table in tables:
        for record in table.records:
            row = Row(table, record)
            entry = row.filled(*record.values)
            document.setdefault("jobs" if table.layout is JOBS else "changeovers", []).append(entry)
            origins.mark(entry, row)
            if record is table.records[-1] and entry.get("name", "").lower().rstrip(":") in _TOTALS:
                problems.append(table.problem("looks like a row of totals; delete it, or rename the job", record.row))
    names = {job.get("name") for job in document["jobs"]}
    for job in document["jobs"]:
        if "after" in job:
            job["after"] = read_after(job["after"], names)
    try:
        job_list = parse_job_list(document)
    except InputError as error:
        for problem in error.problems:
            row_at_fault, key = origins.locate(document, problem.path)
            if not row_at_fault:
                problems.append(Problem(problem.message, problem.place))
            elif key not in row_at_fault.record.faulty:
                problems.append(row_at_fault.source.problem(problem.message, row_at_fault.record.row, key))
    if problems:
        raise InputError(problems)
    return job_list


def table_text(layout: Layout, rows: Sequence[Json]) -> str:
    """As a spreadsheet would paste it, without the optional columns that nothing fills."""
    columns = [
        column
        for column in layout.columns
        if column.required or any(row.get(column.key) not in (None, []) for row in rows) or column.key == "from"
    ]
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter="\t", lineterminator="\n")
    writer.writerow(column.title for column in columns)
    writer.writerows([_cell(row.get(column.key)) for column in columns] for row in rows)
    return buffer.getvalue() if rows else ""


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
