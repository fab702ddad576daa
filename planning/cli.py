"""The planning commands. They need no database or server."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dss.errors import InputError
from dss.memory import tune_memory

if TYPE_CHECKING:
    from planning.documents import Shop

_FILE = click.Path(path_type=Path)


def _reads_a_shop(command: Callable[..., None]) -> Callable[..., None]:
    for decorate in (
        click.option("--encoding", help="The code page of a CSV that is not Unicode, such as cp1250."),
        click.option("--decimal", type=click.Choice(["point", "comma"]), help="How to read a number such as 1,250."),
        click.option("--dates", type=click.Choice(["day-first", "month-first"]), help="How to read 03/04/2027."),
        click.option("--time-zone", help="The time zone, for tables that give none.  [default: UTC]"),
        click.option("--start", help="When planning starts, for tables that do not say.  [default: now]"),
        click.argument("files", nargs=-1, required=True, type=_FILE),
    ):
        command = decorate(command)
    return command


@click.command()
@_reads_a_shop
@click.option("--method", type=click.Choice(["manual", "edd", "forward", "iterative"]), help="[default: iterative]")
@click.option("--compact", is_flag=True, help="Then start every operation as early as its queue allows.")
@click.option("--objective", type=click.Choice(["tardiness", "late-orders", "makespan"]), help="What the cost counts.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Not needed by the placing heuristics.")
@click.option("--seed", type=int, help="Not needed by the placing heuristics.")
@click.option("--workers", type=int, help="Not needed by the placing heuristics.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole plan as JSON, and nothing else.")
@click.option("--output", type=_FILE, metavar="FILE", help="Save the plan: .xlsx, .csv, or else JSON.")
def plan(as_json: bool, output: Path | None, **given: Any) -> None:
    """Plan the shop in FILES.

    FILES are a JSON document, a workbook, CSV files or their folder, or a JSPLIB, Brandimarte or Singer-Pinedo file.
    """
    from dss.documents import parse
    from planning.documents import PlanOptions
    from planning.engine import plan_shop
    from planning.formats import plan_csv, plan_workbook
    from planning.formats._terminal import print_plan

    options = parse(PlanOptions, _chosen(given, *PlanOptions.model_fields))
    shop = _read(given)
    try:
        result = plan_shop(shop, options)
    except InputError as error:
        raise error.within(str(given["files"][0])) from None
    if output:
        writer = {".xlsx": plan_workbook, ".csv": plan_csv}.get(output.suffix.lower())
        _save(output, writer(shop, result) if writer else json.dumps(result.as_json()).encode())
    if as_json:
        click.echo(json.dumps(result.as_json()))
    else:
        print_plan(shop, result)


@click.command()
@_reads_a_shop
@click.option("--output", type=_FILE, metavar="FILE", help="Save the shop: .xlsx, or else JSON.")
def convert(output: Path | None, **given: Any) -> None:
    """Check a shop, and print it as JSON or save it as a workbook."""
    from planning.formats import shop_workbook

    shop = _read(given)
    if output and output.suffix.lower() == ".xlsx":
        _save(output, shop_workbook(shop))
    elif output:
        _save(output, json.dumps(shop.as_json(), ensure_ascii=False, indent=1).encode())
    else:
        click.echo(json.dumps(shop.as_json(), indent=1))


def _chosen(given: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: given[key] for key in keys if given.get(key) is not None}


def _read(given: Mapping[str, Any]) -> "Shop":
    from dss.documents import parse
    from dss.tables import ReadOptions, read_files
    from planning.formats import import_shop

    tune_memory()
    options = parse(ReadOptions, _chosen(given, "dates", "decimal", "encoding"))
    outcome = import_shop(read_files(given["files"]), base=_chosen(given, "start", "time_zone"), options=options)
    for note in outcome.notes:
        click.echo(f"Note: {note}", err=True)
    if outcome.shop is None:
        raise InputError(outcome.problems)
    return outcome.shop


def _save(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None
