from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dss.commands import FILE, check_output, chosen, reading_aloud, reads_tables, save, with_parameters
from dss.memory import tune_memory

if TYPE_CHECKING:
    from fitting.documents import Fit

_METHODS = ["exact", "dogleg", "steihaug", "scaled", "cauchy", "newton", "bfgs"]

_runs = with_parameters(
    click.option("--start", multiple=True, metavar="NAME=VALUE,...", help="Where to begin.  [default: a guess]"),
    click.option("--iterations", type=int, help="At most.  [default: 2000]"),
    click.option("--time-limit", type=float, metavar="SECONDS", help="At most.  [default: 60]"),
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else."),
    click.option("--output", type=FILE, metavar="FILE", help="Save the result: .xlsx, .csv, or else JSON."),
)


@click.command()
@click.option("--model", help='Like "y ~ a*exp(-b*x)"; or setup-and-rate, learning-curve, power-law or saturation.')
@click.option("--x", metavar="COLUMN", help="By which a ready model explains.")
@click.option("--y", metavar="COLUMN", help="Which a ready model explains.")
@click.option("--loss", type=click.Choice(["squares", "huber", "cauchy"]), help="The last two resist outliers.")
@click.option("--loss-scale", type=float, help="The size of an ordinary residual.  [default: estimated]")
@_runs
@reads_tables
def fit(**given: Any) -> None:
    """Fit a model to the table in FILES, by nonlinear least squares.

    FILES are a CSV file or a workbook with named columns, a JSON document, or both.
    """
    from dss.tables import read_files
    from fitting.formats._importing import import_fit

    tune_memory()
    check_output(given["output"], given["files"])
    with reading_aloud(given) as reading:
        document = import_fit(read_files(given["files"]), reading, chosen(given, "model", "x", "y") | _start(given))
    _run(document, given)


# A formula may begin with a minus, and is then no option.
@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
@click.argument("formula", required=False)
@click.option(
    "--method", type=click.Choice(_METHODS), help="A trust region's step, or a line search.  [default: exact]"
)
@click.option("--compare", metavar="METHODS", help="Run these beside it, with commas between; or all.")
@click.option("--mu", type=float, help="A line search goes by H + μI.  [default: 0]")
@click.option("--radius", type=float, help="A trust region's first.  [default: the start's length, or 1]")
@click.option("--tolerance", type=float, help="A gain below its square is negligible.  [default: 1e-8]")
@click.option("--history", is_flag=True, help="Print every iteration.")
@click.option("--example", type=float, metavar="EPSILON", help="In place of a formula, the paper's Example 4.1.")
@_runs
def minimise(formula: str | None, example: float | None, **given: Any) -> None:
    """Find a local minimum of FORMULA, such as "100*(y-x^2)^2 + (1-x)^2"."""
    if formula == "-h":
        return click.echo(click.get_current_context().get_help())
    if (formula is None) == (example is None):
        raise click.UsageError("Give either a formula or --example.")
    from pydantic_core import to_json

    from fitting.documents import parse_fit
    from fitting.engine import paper_example
    from fitting.formats._terminal import print_example

    if example is not None:
        return (
            click.echo(to_json(paper_example(example))) if given["as_json"] else print_example(paper_example(example))
        )
    if methods := given["compare"]:
        given["compare"] = _METHODS if methods == "all" else methods.replace(" ", "").split(",")
    return _run(parse_fit({"formula": formula} | _start(given)), given)


def _start(given: Mapping[str, Any]) -> dict[str, Any]:
    from fitting.formats._starts import read_start

    return {"start": read_start(";".join(given["start"]))} if given["start"] else {}


def _run(document: "Fit", given: Mapping[str, Any]) -> None:
    from pydantic_core import to_json

    from dss.documents import parse
    from fitting.documents import FitOptions
    from fitting.engine import run_fit
    from fitting.formats import fit_csv, fit_workbook
    from fitting.formats._terminal import print_result

    result = run_fit(document, parse(FitOptions, chosen(given, *FitOptions.model_fields)))
    for note in result["notes"]:
        click.echo(f"Warning: {note}", err=True)
    output: Path | None = given["output"]
    if output:
        save(output, {".xlsx": fit_workbook, ".csv": fit_csv}.get(output.suffix.lower(), to_json)(result))
    if given["as_json"]:
        click.echo(to_json(result))
    else:
        print_result(result, bool(given.get("history")))
