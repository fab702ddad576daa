from pathlib import Path
from typing import Any

import click

from dss.commands import FILE, check_output, chosen, compile_kernels, reading_aloud, reads_tables, save
from dss.memory import tune_memory


@click.command()
@click.option("--objective", type=click.Choice(["length", "waiting"]), help="What to make least.  [default: length]")
@click.option("--count-return", is_flag=True, help="For waiting: the return to the depot is one more arrival.")
@click.option("--depot", metavar="STOP", help="Where to start.  [default: the first stop]")
@click.option("--open", is_flag=True, help="Do not return.")
@click.option("--free-start", is_flag=True, help="Start anywhere, and do not return.")
@click.option("--end", metavar="STOP", help="End here.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="For the search and its proof.  [default: 10]")
@click.option("--seed", type=int, help="Of the random numbers.  [default: 0]")
@click.option("--workers", type=int, help="Searches or formulations at once.  [default: all cores]")
@click.option("--bounds", is_flag=True, help="Also solve the relaxation of every formulation.")
@click.option("--formulations", metavar="NAMES", help="Or of these, as MFA+,PQ,PQ+CUT.")
@click.option("--integer", is_flag=True, help="Solve them in integers.")
@click.option("--model-time-limit", type=float, metavar="SECONDS", help="For each of them.  [default: 60]")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else.")
@click.option("--output", type=FILE, metavar="FILE", help="Save it: .xlsx, .csv, or JSON; or one model as .lp or .mps.")
@reads_tables
def tour(as_json: bool, output: Path | None, formulations: str | None, **given: Any) -> None:
    """Find the best order of the stops in FILES.

    FILES are a JSON document, a TSPLIB file, or tables: of points, of costs, and of forbidden arcs.
    """
    from pydantic_core import to_json

    from dss.documents import parse
    from dss.errors import InputError
    from dss.tables import read_files
    from tours.documents import TourOptions
    from tours.engine import formulation_file, solve_tour
    from tours.engine._searching import warm_up
    from tours.formats import stop_list_csv, tour_workbook
    from tours.formats._importing import import_tour
    from tours.formats._terminal import print_tour

    tune_memory()
    check_output(output, given["files"])
    given["formulations"] = formulations and formulations.upper().replace(" ", "").split(",")
    options, suffix = parse(TourOptions, chosen(given, *TourOptions.model_fields)), output and output.suffix.lower()
    with reading_aloud(given) as reading:
        document = import_tour(read_files(given["files"]), reading)
    try:
        if output and suffix in (".lp", ".mps"):
            return save(output, formulation_file(document, options, suffix[1:]))
        compile_kernels(lambda: warm_up(options.objective == "waiting"))
        result = solve_tour(document, options)
    except InputError as error:
        raise error.within(given["files"][0].name) from None
    if output:
        save(
            output,
            tour_workbook(result)
            if suffix == ".xlsx"
            else stop_list_csv(result)
            if suffix == ".csv"
            else to_json(result),
        )
    return click.echo(to_json(result)) if as_json else print_tour(document.name or "Tour", result)
