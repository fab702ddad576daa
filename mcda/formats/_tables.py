"""A study and its ranking as tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from dss.documents import Json, details_of
from dss.errors import InputError
from dss.limits import MAX_SHEET_ROWS
from dss.tables import OutputSheet, csv_bytes, workbook_bytes
from mcda.documents import Study
from mcda.documents._methods import METHODS
from mcda.engine import Ranking
from mcda.formats._cells import LABELS, threshold_text
from mcda.formats._columns import OFF_HEADING
from mcda.formats._grid import grid_of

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
    "average": "Average",
    "kernel": "Chosen",
    "level": "Level",
    "category": "Category",
    "pessimistic": "Pessimistic",
    "optimistic": "Optimistic",
    "mean_rank": "Mean rank",
}
# Each matrix's title and meaning.
MATRICES = {
    "pi": ("Preference", "How strongly the row is preferred to the column (π)."),
    "credibility": ("Credibility", "How credible it is that the row is at least as good as the column."),
    "concordance": ("Concordance", "The share of the weight by which the row is at least as good as the column."),
    "discordance": ("Discordance", "The most by which the column beats the row on any one criterion."),
    "over_profiles": ("Reaches the profile", "How credible it is that the row is as good as the category’s limit."),
    "under_profiles": ("The profile reaches it", "How credible it is that the limit is as good as the row."),
}


def ranking_csv(ranking: Ranking, study: Study | None = None) -> bytes:
    """The best first, with any details that the `study` has."""
    return csv_bytes(_ranking_with_details(ranking, study))


def _ranking_with_details(ranking: Ranking, study: Study | None) -> OutputSheet:
    names = (ranking.names[position] for position in ranking.best_first())
    return ranking_sheet(ranking).with_details(
        [details_of(study.details, own) for own in names] if study and study.details else []
    )


def study_workbook(study: Study, ranking: Ranking | None = None) -> bytes:
    """An XLSX workbook whose first sheet imports back as the study, less its scenarios and members."""
    if len(study.alternatives) + len(LABELS) >= MAX_SHEET_ROWS:
        raise InputError.at("the study", f"has more rows than the {MAX_SHEET_ROWS:,} of a sheet; save it as CSV")
    document = study.as_json()
    sheets = [
        _study_sheet(document),
        *([_ranking_with_details(ranking, study), *_detail_sheets(ranking)] if ranking else []),
    ]
    for key, title in (("scenarios", "Scenario"), ("members", "Member")):
        if document.get(key):
            sheets.append(OutputSheet(f"{title}s", [title, "Of", "Setting", "Value"], [*_setting_rows(document[key])]))
    return workbook_bytes(sheets)


def ranking_sheet(ranking: Ranking, most: int | None = None) -> OutputSheet:
    order, shown = ranking.best_first()[:most], readable_columns(ranking, most)
    headings, columns = [HEADINGS[key] for key in shown], list(shown.values())
    for member in ranking.details.get("members", []):
        if "ranks" in member:
            headings.append(f"Rank for {member['name']}")
            columns.append([member["ranks"][position] for position in order])
    if "acceptability" in ranking.columns:
        shares = ranking.columns["acceptability"][order].T.tolist()
        headings += [f"Share {standing}" for standing in standing_names(ranking)]
        columns += shares
    return OutputSheet("Ranking", headings, list(zip(*columns, strict=True)))


def readable_columns(ranking: Ranking, most: int | None = None) -> dict[str, list[Any]]:
    """The best first, with words for categories. Choosing and sorting give no order, and so show no rank."""
    order, categories = ranking.best_first()[:most], ["", *(c["name"] for c in ranking.details.get("categories", []))]
    words = {"kernel": ["no", "yes"]} | dict.fromkeys(["category", "pessimistic", "optimistic"], categories)
    hidden = ("rank", "mean_rank") if METHODS[ranking.method].purpose in ("choose", "sort") else ()
    columns = {
        key: ranking.columns[key][order].tolist() for key in HEADINGS if key in ranking.columns and key not in hidden
    }
    columns |= {key: [words[key][own] for own in columns[key]] for key in words if key in columns}
    columns["name"] = [ranking.names[position] for position in order]
    return {key: columns[key] for key in HEADINGS if key in columns}


def standing_names(ranking: Ranking) -> list[str]:
    """Of the columns of `acceptability`."""
    if "categories" in ranking.details:
        return [f"in {category['name']}" for category in reversed(ranking.details["categories"])]
    ranks = range(1, ranking.details["smaa"]["ranks"] + 1)
    return ["chosen"] if "kernel" in ranking.details else [f"at rank {rank}" for rank in ranks]


def matrix_sheets(ranking: Ranking) -> Iterator[OutputSheet]:
    matrix, limits = ranking.details.get("matrix", {}), [c["name"] for c in ranking.details.get("categories", [])[1:]]
    for key in (key for key in MATRICES if key in matrix):
        rows = [[name, *row] for name, row in zip(matrix["alternatives"], matrix[key], strict=True)]
        yield OutputSheet(MATRICES[key][0], ["", *(limits or matrix["alternatives"])], rows)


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
    has_off = any(grid.switched_off)
    body = [[name, *row, *["yes" if is_off else None] * has_off] for name, row, is_off in rows]
    sheet = OutputSheet(
        "Study", headings + [OFF_HEADING] * has_off, [*([*row, *[None] * has_off] for row in settings), *body]
    )
    details = [details_of(grid.details, name) for name in [*[""] * len(settings), *grid.alternatives] if grid.details]
    return sheet.with_details(details, marked=True)


def _typed(value: object, text: object) -> object:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else text or None


def _detail_sheets(ranking: Ranking) -> Iterator[OutputSheet]:
    details = ranking.details
    rows: list[Sequence[Any]] = [(row["name"], row.get("weight"), row["share"]) for row in details["criteria"]]
    how = f"By {METHODS[ranking.method].label} with these shares. The Study sheet has the study's own saved settings."
    rows += [
        (),
        *((f"Cut: {key}", level) for key, level in details.get("cuts", {}).items()),
        (how,),
        *((note,) for note in details.get("notes", [])),
    ]
    yield OutputSheet("Shares", ["Criterion", "Weight", "Share"], [(*row, None, None, None)[:3] for row in rows])
    if "stability" in details:
        yield stability_sheet(details["stability"])
    yield from matrix_sheets(ranking)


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
        yield from ((name, "Cuts", key, value) for key, value in entry.get("cuts", {}).items())
        yield from ((name, "Categories", at, own) for at, own in enumerate(entry.get("categories", []), start=1))
