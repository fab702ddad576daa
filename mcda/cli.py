from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dss.commands import FILE, check_output, chosen, reading_aloud, reads_tables, save
from dss.memory import tune_memory

if TYPE_CHECKING:
    from mcda.documents import RankOptions, Study

_METHOD_HELP = """To rank: promethee (II), promethee1, electre2, electre3, electre4 or weighted-sum. To choose:
electre1 or electre-is. To sort: electre-tri. To find weights from the study's judgements, and rank by them: ahp,
macbeth, uta or trade-off.  [default: the study's own, or promethee]"""


@click.command()
@click.option("--method", help=_METHOD_HELP)
@click.option("--compare", is_flag=True, help="Show the methods side by side, and where they disagree.")
@click.option("--cut", multiple=True, metavar="KEY=VALUE", help="A level of ELECTRE's, such as concordance=0.8.")
@click.option("--categories", help="Their names for ELECTRE TRI, the worst first, with commas between.")
@click.option("--settings", type=FILE, metavar="FILE", help="JSON to lay over the study, such as judgements.")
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
    """Rank, sort or choose among the alternatives of the study in FILES.

    FILES are a JSON document, a workbook, or a CSV file and perhaps a second with the criteria's settings.
    """
    from dss.documents import parse
    from dss.errors import InputError
    from dss.tables import read_files
    from mcda.documents import RankOptions
    from mcda.documents._limits import MAX_FILE_BYTES
    from mcda.engine import rank_study
    from mcda.formats import ranking_csv, study_workbook
    from mcda.formats._importing import import_study
    from mcda.formats._terminal import print_ranking

    tune_memory()
    options, notes = parse(RankOptions, _options(given)), list[str]()
    with reading_aloud(given) as reading:
        study = import_study(read_files(given["files"], MAX_FILE_BYTES), reading)
    check_output(output, given["files"])
    try:
        if given["compare"]:
            return _compare(study, options, as_json, output)
        ranking = rank_study(study, options)
    except InputError as error:
        raise error.within(given["files"][0].name) from None
    for key in (cut.partition("=")[0] for cut in given["cut"]):
        notes += [f"--cut {key} means nothing to this method."] * (_cut_key(key) not in ranking.details.get("cuts", ()))
    for note in [*notes, *ranking.details.get("notes", [])]:
        click.echo(f"Note: {note}", err=True)
    if output:
        suffix = output.suffix.lower()
        if suffix == ".xlsx":
            save(output, study_workbook(study, ranking))
        else:
            save(output, ranking_csv(ranking, study) if suffix == ".csv" else b"".join(ranking.json_pieces()))
    if as_json:
        for piece in ranking.json_pieces():
            click.echo(piece, nl=False)
        click.echo()
    else:
        print_ranking(", ".join(filter(None, [study.name or "Study", options.scenario, options.member])), ranking)
    return None


def _compare(study: "Study", options: "RankOptions", as_json: bool, output: Path | None) -> None:
    from pydantic_core import to_json

    from dss.tables import csv_bytes, workbook_bytes
    from mcda.engine import compare_methods
    from mcda.formats._comparison import comparison_sheet
    from mcda.formats._terminal import print_comparison

    comparison = compare_methods(study, options)
    for note in (f"{own['label']} is left out. {own['cause']}" for own in comparison["skipped"]):
        click.echo(f"Note: {note}", err=True)
    if output:
        sheet, suffix = comparison_sheet(comparison), output.suffix.lower()
        save(
            output,
            workbook_bytes([sheet])
            if suffix == ".xlsx"
            else csv_bytes(sheet)
            if suffix == ".csv"
            else to_json(comparison),
        )
    if as_json:
        click.echo(to_json(comparison))
    else:
        print_comparison(study.name or "Study", comparison)


def _settings(given: Mapping[str, Any]) -> dict[str, Any]:
    from dss.documents import load_json, parse
    from dss.errors import InputError
    from dss.tables import decode, read_files
    from mcda.documents import Settings

    settings: dict[str, Any] = {}
    for file in read_files([given["settings"]]) if given["settings"] else ():
        text = decode(file, None).text
        try:
            settings = parse(Settings, load_json(text)).as_json()
        except InputError as error:
            raise error.within(file.name) from None
    for key, _, value in (cut.partition("=") for cut in given["cut"]):
        is_a_number = value.replace(".", "", 1).isdecimal()
        settings.setdefault("cuts", {})[_cut_key(key)] = float(value) if is_a_number else value
    if given["categories"]:
        settings["categories"] = [name.strip() for name in given["categories"].split(",")]
    return settings


def _cut_key(typed: str) -> str:
    return typed.strip().replace("-", "_")


def _options(given: Mapping[str, Any]) -> dict[str, Any]:
    options = chosen(given, "method", "scenario", "member", "workers") | {"group": not given["no_group"]}
    if settings := _settings(given):
        options["settings"] = settings
    if given["matrix"]:
        options["matrix"] = []
    if given["stability"] is not None:
        options["stability"] = {"top": given["stability"]}
    if given["samples"] is not None or given["spread"] is not None:
        spreads = {} if given["spread"] is None else dict.fromkeys(["weights", "thresholds"], given["spread"])
        options["smaa"] = chosen(given, "samples", "seed") | spreads
    return options
