import json
from pathlib import Path
from typing import Any

import click

from dss.commands import chosen, compile_kernels, reading_aloud, reads_tables, save, searches

_METHODS = ["best", "descent", "restarts", "annealing", "tabu"]


@click.command()
@click.option("--method", type=click.Choice(_METHODS), help="[default: best, for 1 second]")
@click.option("--objective", type=click.Choice(["tardiness", "late-jobs", "max-lateness"]), help="What to make least.")
@click.option("--target", type=float, help="Stop at this cost or less.")
@click.option("--compare", metavar="METHODS", help='Methods with commas between, or "all", to run repeatedly.')
@click.option("--runs", type=int, help="Of each method compared.  [default: 12]")
@click.option("--start", type=click.Choice(["spt", "edd", "ratio", "random", "redd"]), help="The first sequence.")
@click.option("--swaps", type=int, help="The random swaps of redd.  [default: 4, or 7 above 30 jobs]")
@click.option("--reach", type=int, help="The farthest swap, in places.  [default: a quarter of the jobs]")
@click.option("--sample", type=float, help="The share of the swaps examined.  [default: 0.25]")
@click.option("--improvement", type=click.Choice(["best", "first"]), help="Which a descent takes.  [default: best]")
@click.option("--temperature", type=float, help="Annealing's first.  [default: from the data]")
@click.option("--cooling", type=float, help="Its factor at each iteration.  [default: 0.95]")
@click.option("--tabu-length", type=int, help="[default: 7]")
@click.option("--tabu-on", type=click.Choice(["pairs", "jobs"]), help="[default: pairs]")
@searches
@reads_tables
@click.option("--jobs", type=int, help="The jobs in each instance of an OR-Library file.")
@click.option("--instance", type=int, help="Which of them, from 1.")
def sequence(as_json: bool, output: Path | None, compare: str | None, **given: Any) -> None:
    """Find the best order for the jobs in FILES on one machine.

    FILES are a JSON document, a workbook or CSV files, or an OR-Library or Cicirello file.
    """
    from dss.documents import parse
    from dss.tables import csv_bytes, read_files, workbook_bytes
    from planning.documents import SequenceOptions
    from planning.engine._sequencing import sequence_jobs, warm_up
    from planning.formats._job_lists import import_job_list, sequence_sheet
    from planning.formats._terminal import print_sequence

    given["compare"] = compare and (_METHODS if compare == "all" else compare.split(","))
    options = parse(SequenceOptions, chosen(given, *SequenceOptions.model_fields))
    with reading_aloud(given) as reading:
        job_list = import_job_list(read_files(given["files"]), reading, given["jobs"], given["instance"])
    compile_kernels(warm_up)
    result = sequence_jobs(job_list, options)
    sheet, text = sequence_sheet(job_list, result), json.dumps(result.as_json())
    if output:
        suffix = output.suffix.lower()
        save(
            output,
            workbook_bytes([sheet]) if suffix == ".xlsx" else csv_bytes(sheet) if suffix == ".csv" else text.encode(),
        )
    if as_json:
        click.echo(text)
    else:
        print_sequence(sheet, result)


@click.command("random-jobs")
@click.option("--jobs", type=int, help="[default: 30]")
@click.option("--longest", type=int, help="The longest duration.  [default: 100]")
@click.option("--heaviest", type=int, help="The greatest weight.  [default: 10]")
@click.option("--alpha", type=float, help="The latest due date, as a share of the total work.  [default: 0.75]")
@click.option("--seed", type=int, help="[default: 0]")
def random_jobs(**given: Any) -> None:
    """Print a random job list for `sequence`."""
    from dss.documents import parse
    from planning.documents import GeneratorOptions
    from planning.engine import generate_job_list

    click.echo(json.dumps(generate_job_list(parse(GeneratorOptions, chosen(given, *given))).as_json()))
