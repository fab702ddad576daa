"""What the commands share."""

import shlex
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dss.errors import InputError, Problem

if TYPE_CHECKING:
    from dss.tables import Reading

Command = Callable[..., None]

FILE = click.Path(path_type=Path)
_SECONDS_BEFORE_EXPLAINING = 3


def with_parameters(*parameters: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for add in reversed(parameters):
            command = add(command)
        return command

    return decorate


reads_tables = with_parameters(
    click.argument("files", nargs=-1, required=True, type=FILE),
    click.option(
        "--column", multiple=True, metavar="FIELD=HEADING", help="What a column is; FIELD may be detail or ignore."
    ),
    click.option("--unit", multiple=True, metavar="HEADING=UNIT", help="What a column is in, such as h or min/piece."),
    click.option("--only", multiple=True, metavar="HEADING=VALUE", help="Read only the rows that have such a value."),
    click.option("--table", metavar="KIND", help="What kind of table each sheet is."),
    click.option("--totals", type=click.Choice(["skip", "keep"]), help="For a row that seems to hold totals."),
    click.option(
        "--dates", type=click.Choice(["day-first", "month-first", "year-first"]), help="How to read 03/04/27."
    ),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="How to read a number such as 1,250."),
    click.option("--encoding", help="The code page of a CSV that is not Unicode, such as cp1250."),
)
searches = with_parameters(
    click.option("--time-limit", type=float, metavar="SECONDS", help="How long to search."),
    click.option("--iterations", type=int, help="A limit with which a seed repeats exactly."),
    click.option("--seed", type=int, help="Of the random numbers.  [default: 0]"),
    click.option("--workers", type=int, help="Searches at once.  [default: all cores]"),
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else."),
    click.option("--output", type=FILE, metavar="FILE", help="Save the result: .xlsx, .csv, or else JSON."),
)


def chosen(given: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: given[key] for key in keys if given.get(key) is not None}


@contextmanager
def reading_aloud(given: Mapping[str, Any]) -> Iterator["Reading"]:
    """A reading with the command's options, whose notes and warnings are printed whether or not it succeeds."""
    from dss.tables import Reading, options_from_flags

    reading = Reading(options_from_flags(given))
    try:
        yield reading
    finally:
        count = _tell(reading)
    if count:  # again at the end, since a long result hides them
        reminder = (
            f"Mind the {'warning' if count == 1 else f'{count} warnings'} above: the result may not be what you meant."
        )
        click.get_current_context().call_on_close(lambda: click.secho(reminder, fg="yellow", err=True))


def _tell(reading: "Reading") -> int:
    for note in [*reading.notes, *reading.merges]:
        click.echo(f"Note: {note}", err=True)
    for warning in reading.warnings:
        answer = f"\n  Answer with {flag_for(warning)}." if warning.option else ""
        click.secho(f"Warning: {warning}{answer}", fg="yellow", bold=True, err=True)
    return len(reading.warnings)


def flag_for(problem: Problem) -> str:
    """The flag that would answer a question."""
    heading = shlex.quote(problem.column) if problem.column else "HEADING"
    return {
        "dates": "--dates day-first or --dates month-first (or year-first)",
        "decimal": "--decimal point or --decimal comma",
        "columns": f"--column {problem.field or 'FIELD'}={heading}"
        + f", or --column detail={heading} to leave it as it is" * bool(problem.column and not problem.field),
        "units": f"--unit {heading}=UNIT, such as min, h, min/piece, pieces/h, mm:ss or 'total s'",
        "only": f"--only {heading}=VALUE",
        "table": "--table KIND, or --column FIELD=HEADING",
        "totals": "--totals skip or --totals keep",
        "interval": "--interval MINUTES",
    }[problem.option or ""]


def compile_kernels(warm_up: Callable[[], None]) -> None:
    notice = "Compiling the search. This takes up to a minute, on the first run only."
    timer = threading.Timer(_SECONDS_BEFORE_EXPLAINING, click.echo, [notice], {"err": True})
    timer.start()
    try:
        warm_up()
    finally:
        timer.cancel()


def check_output(output: Path | None, files: Iterable[Path]) -> None:
    if output and output.exists() and any(file.exists() and file.samefile(output) for file in files):
        raise InputError.at(str(output), "is an input too, and would be lost; save under another name")


def save(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None
