from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from dss.commands import FILE, chosen, reads_tables, save
from dss.memory import tune_memory

_METHODS = ["promethee", "promethee1", "promethee2", "electre3", "weighted-sum", "weighted_sum"]


@click.command()
@click.option("--method", type=click.Choice(_METHODS), help="[default: promethee, which is PROMETHEE II]")
@click.option("--scenario", help="Use this scenario's settings.")
@click.option("--member", help="Rank as this member would, and not as the group.")
@click.option("--no-group", is_flag=True, help="Leave the study's members out.")
@click.option("--matrix", is_flag=True, help="Also give the matrix of pairs.")
@click.option(
    "--stability",
    type=click.IntRange(min=1),
    metavar="K",
    help="How far each weight and threshold can go while the top K stay.",
)
@click.option("--samples", type=int, help="Draw weights and thresholds so many times (SMAA).")
@click.option(
    "--spread", type=click.FloatRange(0, 1), help="The share by which each may then be more or less.  [default: 0.25]"
)
@click.option("--seed", type=int, help="Of those draws.  [default: 0]")
@click.option("--workers", type=int, help="Parts at once.  [default: all cores]")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, and nothing else.")
@click.option("--output", type=FILE, metavar="FILE", help="Save the result: .xlsx, .csv, or else JSON.")
@reads_tables
def rank(as_json: bool, output: Path | None, **given: Any) -> None:
    """Rank the alternatives of the study in FILES.

    FILES are a JSON document, a workbook, or a CSV file and perhaps a second with the criteria's settings.
    """
    from dss.documents import parse
    from dss.errors import InputError
    from dss.tables import ReadOptions, read_files
    from mcda.documents import RankOptions
    from mcda.documents._limits import MAX_FILE_BYTES
    from mcda.engine import rank_study
    from mcda.formats import ranking_csv, study_workbook
    from mcda.formats._importing import import_study
    from mcda.formats._terminal import print_ranking

    tune_memory()
    options, reading = parse(RankOptions, _options(given)), parse(ReadOptions, chosen(given, "decimal", "encoding"))
    study, notes = import_study(read_files(given["files"], MAX_FILE_BYTES), reading)
    try:
        ranking = rank_study(study, options)
    except InputError as error:
        raise error.within(given["files"][0].name) from None
    for note in [*notes, *ranking.details.get("notes", [])]:
        click.echo(f"Note: {note}", err=True)
    if output:
        suffix = output.suffix.lower()
        if suffix == ".xlsx":
            save(output, study_workbook(study, ranking))
        else:
            save(output, ranking_csv(ranking) if suffix == ".csv" else b"".join(ranking.json_pieces()))
    if as_json:
        for piece in ranking.json_pieces():
            click.echo(piece, nl=False)
        click.echo()
    else:
        print_ranking(", ".join(filter(None, [study.name or "Study", options.scenario, options.member])), ranking)


def _options(given: Mapping[str, Any]) -> dict[str, Any]:
    options = chosen(given, "method", "scenario", "member", "workers") | {"group": not given["no_group"]}
    if given["matrix"]:
        options["matrix"] = []
    if given["stability"] is not None:
        options["stability"] = {"top": given["stability"]}
    if given["samples"] is not None or given["spread"] is not None:
        spreads = {} if given["spread"] is None else dict.fromkeys(["weights", "thresholds"], given["spread"])
        options["smaa"] = chosen(given, "samples", "seed") | spreads
    return options
