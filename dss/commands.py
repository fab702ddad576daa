"""What the commands share."""

import threading
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import click

from dss.errors import InputError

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
