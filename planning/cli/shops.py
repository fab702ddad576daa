import json
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dss.commands import FILE, chosen, compile_kernels, reading_aloud, reads_tables, save, searches, with_parameters
from dss.errors import InputError
from dss.memory import tune_memory

if TYPE_CHECKING:
    from planning.documents import Shop

_METHODS = ["optimise", "iterative", "forward", "edd", "manual"]

_reads_a_shop = with_parameters(
    reads_tables,
    click.option("--start", help="When planning starts, for tables that do not say.  [default: now]"),
    click.option("--time-zone", help="The time zone, for tables that give none.  [default: UTC]"),
)


@click.command()
@click.option("--method", type=click.Choice(_METHODS), help="[default: optimise, for 5 seconds]")
@click.option("--objective", type=click.Choice(["tardiness", "late-orders", "makespan"]), help="What to make least.")
@click.option("--compact", is_flag=True, help="Then start every operation as early as its queue allows.")
@click.option(
    "--from-plan", type=FILE, metavar="FILE", help="The JSON of an earlier plan to start from; what it imposes is kept."
)
@click.option("--move-penalty", type=float, help="The cost of each operation that leaves its place in that plan.")
@click.option("--leeway", type=float, metavar="HOURS", help="Let orders end so much later, to save changeovers.")
@click.option("--restarts", type=int, help="Independent searches.  [default: one a worker]")
@searches
@_reads_a_shop
def plan(as_json: bool, output: Path | None, from_plan: Path | None, **given: Any) -> None:
    """Plan the shop in FILES.

    FILES are a JSON document, a workbook, CSV files or their folder, or a JSPLIB, Brandimarte or Singer-Pinedo file.
    """
    from dss.documents import parse
    from planning.documents import PlanOptions
    from planning.engine._planning import plan_shop, warm_up
    from planning.formats import plan_csv, plan_workbook
    from planning.formats._earlier_plan import read_earlier_plan
    from planning.formats._terminal import print_plan

    options = parse(PlanOptions, chosen(given, *PlanOptions.model_fields))
    shop = _read(given)
    earlier, imposed = read_earlier_plan(from_plan) if from_plan else ([], None)
    compile_kernels(lambda: warm_up(options.method))
    try:
        result = plan_shop(shop, options, earlier=earlier, imposed=imposed)
    except InputError as error:
        raise error.within(str(given["files"][0])) from None
    for note in result.notes or ():
        click.echo(f"Note: {note}", err=True)
    if output:
        writer = {".xlsx": plan_workbook, ".csv": plan_csv}.get(output.suffix.lower())
        save(output, writer(shop, result) if writer else json.dumps(result.as_json()).encode())
    if as_json:
        click.echo(json.dumps(result.as_json()))
    else:
        print_plan(shop, result)


@click.command()
@_reads_a_shop
@click.option("--output", type=FILE, metavar="FILE", help="Save the shop: .xlsx, or else JSON.")
def convert(output: Path | None, **given: Any) -> None:
    """Check a shop, and print it as JSON or save it as a workbook."""
    from planning.formats import shop_workbook

    shop = _read(given)
    if output and output.suffix.lower() == ".xlsx":
        save(output, shop_workbook(shop))
    elif output:
        save(output, json.dumps(shop.as_json(), ensure_ascii=False, indent=1).encode())
    else:
        click.echo(json.dumps(shop.as_json(), indent=1))


def _read(given: Mapping[str, Any]) -> "Shop":
    from dss.tables import read_files
    from planning.formats._importing import shop_from

    tune_memory()
    with reading_aloud(given) as reading:
        return shop_from(read_files(given["files"]), reading, chosen(given, "start", "time_zone"))
