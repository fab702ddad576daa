"""A study and its ranking as tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from dss.documents import Json
from dss.errors import InputError
from dss.limits import MAX_SHEET_ROWS
from dss.tables import OutputSheet, csv_bytes, workbook_bytes
from mcda.documents import Study
from mcda.documents._options import METHODS
from mcda.engine import Ranking
from mcda.formats._cells import LABELS, threshold_text
from mcda.formats._grid import grid_of
from mcda.formats._sheets import OFF_HEADING

HEADINGS = {
    "rank": "Rank",
    "name": "Alternative",
    "phi": "Net flow",
    "phi_plus": "Positive flow",
    "phi_minus": "Negative flow",
    "score": "Score",
    "descending": "Descending",
    "ascending": "Ascending",
    "median": "Median",
    "mean_rank": "Mean rank",
}


def ranking_csv(ranking: Ranking) -> bytes:
    """The best first."""
    return csv_bytes(ranking_sheet(ranking))


def study_workbook(study: Study, ranking: Ranking | None = None) -> bytes:
    """An XLSX workbook whose first sheet imports back as the study, less its scenarios and members."""
    if len(study.alternatives) + len(LABELS) >= MAX_SHEET_ROWS:
        raise InputError.at("the study", f"has more rows than the {MAX_SHEET_ROWS:,} of a sheet; save it as CSV")
    document = study.as_json()
    sheets = [_study_sheet(document), *([ranking_sheet(ranking), *_detail_sheets(ranking)] if ranking else [])]
    for key, title in (("scenarios", "Scenario"), ("members", "Member")):
        if document.get(key):
            sheets.append(OutputSheet(f"{title}s", [title, "Of", "Setting", "Value"], [*_setting_rows(document[key])]))
    return workbook_bytes(sheets)


def ranking_sheet(ranking: Ranking, most: int | None = None) -> OutputSheet:
    order, keys = ranking.best_first()[:most], [key for key in HEADINGS if key == "name" or key in ranking.columns]
    headings = [HEADINGS[key] for key in keys]
    columns: list[list[Any]] = [
        [ranking.names[position] for position in order] if key == "name" else ranking.columns[key][order].tolist()
        for key in keys
    ]
    for member in ranking.details.get("members", []):
        if "ranks" in member:
            headings.append(f"Rank for {member['name']}")
            columns.append([member["ranks"][position] for position in order])
    if "acceptability" in ranking.columns:
        shares = ranking.columns["acceptability"][order].T.tolist()
        headings += [f"Share at rank {rank}" for rank in range(1, len(shares) + 1)]
        columns += shares
    return OutputSheet("Ranking", headings, list(zip(*columns, strict=True)))


def stability_sheet(stability: Json) -> OutputSheet:
    rows = [
        (i["name"], i["key"], i["value"], i["low"], i["high"], "exact" if i["exact"] else "sampled")
        for i in stability["intervals"]
    ]
    return OutputSheet("Stability", ["Of", "Slider", "Now", "From", "To", "How found"], rows)


def _study_sheet(document: Json) -> OutputSheet:
    grid = grid_of(document | {"performances": []})
    settings: list[Sequence[Any]] = [
        [
            label,
            *(
                _typed(original.get(key), typed[key])
                for original, typed in zip(document["criteria"], grid.criteria, strict=True)
            ),
        ]
        for key, label in LABELS.items()
        if any(typed[key] for typed in grid.criteria)
    ]
    rows = zip(grid.alternatives, document["performances"], grid.switched_off, strict=True)
    headings = ["Alternative", *(criterion["name"] for criterion in document["criteria"])]
    body = [[name, *row, "yes" if is_off else None] for name, row, is_off in rows]
    return OutputSheet(
        "Study", headings + [OFF_HEADING] * any(grid.switched_off), [*([*row, None] for row in settings), *body]
    )


def _typed(value: object, text: object) -> object:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else text or None


def _detail_sheets(ranking: Ranking) -> Iterator[OutputSheet]:
    details = ranking.details
    rows: list[Sequence[Any]] = [(row["name"], row.get("weight"), row["share"]) for row in details["criteria"]]
    how = f"Ranked by {METHODS[ranking.method]} with these shares. The Study sheet has the study's own saved settings."
    rows += [(), (how,), *((note,) for note in details.get("notes", []))]
    yield OutputSheet("Shares", ["Criterion", "Weight", "Share"], [(*row, None, None, None)[:3] for row in rows])
    if "stability" in details:
        yield stability_sheet(details["stability"])
    for key, title in (("pi", "Preference"), ("concordance", "Concordance"), ("credibility", "Credibility")):
        if key in details.get("matrix", {}):
            names = details["matrix"]["alternatives"]
            yield OutputSheet(
                title, ["", *names], [[n, *row] for n, row in zip(names, details["matrix"][key], strict=True)]
            )


def _setting_rows(entries: Sequence[Json]) -> Iterator[Sequence[Any]]:
    for entry in entries:
        name = entry["name"]
        if "weight" in entry:
            yield name, None, "Voice", entry["weight"]
        for criterion, settings in entry.get("criteria", {}).items():
            yield from ((name, criterion, LABELS[key], _typed(v, threshold_text(v, ""))) for key, v in settings.items())
        yield from ((name, member, "Voice", weight) for member, weight in entry.get("voices", {}).items())
        yield from ((name, alternative, OFF_HEADING, "yes") for alternative in entry.get("excluded", []))
        yield from ((name, "Discrimination", key, value) for key, value in entry.get("discrimination", {}).items())
