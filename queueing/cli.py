from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from dss.commands import FILE, check_output, chosen, reading_aloud, reads_tables, save, with_parameters
from dss.memory import tune_memory

_METHODS = ["analyse", "design", "staff", "roster", "simulate", "simulate-staffing", "scorecard"]


def _seconds(text: str) -> float:
    from dss.tables import read_seconds

    return read_seconds(text, "point")


_runs_a_queue = with_parameters(
    click.option("--handle-time", type=_seconds, metavar="SECONDS", help="A customer's, in place of the table's."),
    click.option("--target", metavar="PERCENT/SECONDS", help="Of staffing.  [default: the document's, or 80/20]"),
    click.option("--shrinkage", type=float, metavar="SHARE", help="Of those rostered who are not at work, as 0.3."),
    click.option("--max-occupancy", type=float, metavar="SHARE", help="The most that people may be busy, as 0.85."),
    click.option("--opening-hours", metavar="HOURS", help='As "Mon-Fri 08:00-18:00; Sat 09:00-13:00".'),
    click.option("--period", type=click.Choice(["dates", "week"]), help="Each interval, or the weekly profile."),
    click.option("--model", type=click.Choice(["erlang-c", "full"]), help="Full has the rule, patience and room."),
    click.option("--backlog", type=click.Choice(["ignore", "show", "correct"]), help="From interval to interval."),
    click.option("--max-people", type=int, help="In a roster, on one day."),
    click.option("--time-limit", type=float, metavar="SECONDS", help="For a roster.  [default: 30]"),
    click.option("--replications", type=int, help="Of a simulation."),
    click.option("--customers", type=int, help="In each replication."),
    click.option("--seed", type=int, help="Of a simulation.  [default: 0]"),
    click.option("--workers", type=int, help="Replications at once.  [default: all cores]"),
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else."),
    click.option("--output", type=FILE, metavar="FILE", help="Save the result: .xlsx, .csv, or else JSON."),
    click.option("--interval", type=click.IntRange(1, 1440), metavar="MINUTES", help="[default: inferred; a log's 30]"),
    reads_tables,
)


@click.command()
@click.option("--method", type=click.Choice(_METHODS), help="[default: analyse, or staff for a table]")
@click.option("--study", type=FILE, metavar="FILE", help="Save a design's frontier as a study, for `rank`.")
@_runs_a_queue
def queue(**given: Any) -> None:
    """Analyse, design, simulate or score the queue in FILES.

    FILES are a JSON document, tables as for `staff`, or both.
    """
    _run(given)


@click.command()
@click.option(
    "--method", type=click.Choice(["staff", "roster", "simulate-staffing"]), default="staff", show_default=True
)
@_runs_a_queue
def staff(**given: Any) -> None:
    """Say how many people each interval of the demand in FILES needs, or roster them.

    FILES are tables of counts or logs of arrivals, and perhaps a table of shifts or a JSON document with a rule.
    """
    _run(given)


def _run(given: Mapping[str, Any]) -> None:
    from pydantic_core import to_json

    from dss.documents import parse
    from dss.errors import InputError
    from dss.tables import read_files
    from queueing.documents import QueueOptions
    from queueing.engine import run_queue
    from queueing.formats import frontier_study, result_csv, result_workbook
    from queueing.formats._importing import import_queue
    from queueing.formats._remarks import remarks
    from queueing.formats._terminal import print_result

    tune_memory()
    for target in (given["output"], given.get("study")):
        check_output(target, given["files"])
    options = parse(QueueOptions, chosen(given, *QueueOptions.model_fields) | _opening_hours(given["opening_hours"]))
    with reading_aloud(given) as reading:
        document = import_queue(read_files(given["files"]), reading, given["interval"])
    try:
        result = run_queue(document, options)
    except InputError as error:
        raise error.within(given["files"][0].name) from None
    for note in remarks(result):
        click.echo(f"Note: {note}", err=True)
    output: Path | None = given["output"]
    if output:
        save(output, {".xlsx": result_workbook, ".csv": result_csv}.get(output.suffix.lower(), to_json)(result))
    if given.get("study"):
        save(given["study"], to_json(frontier_study(result, document.time_unit, document.name)))
    if given["as_json"]:
        click.echo(to_json(result))
    else:
        print_result(document, result)


def _opening_hours(text: str | None) -> dict[str, Any]:
    from queueing.formats._opening_hours import read_opening_hours

    try:
        return {} if text is None else {"opening_hours": read_opening_hours(text)}
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--opening-hours") from None
