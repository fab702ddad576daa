"""A ranking in the terminal."""

from collections.abc import Sequence
from typing import Any

from dss.documents import Json
from dss.terminal import new_console, text_table
from mcda.documents._methods import METHODS
from mcda.engine import Ranking
from mcda.formats._comparison import comparison_sentences, comparison_sheet
from mcda.formats._tables import matrix_sheets, ranking_sheet, stability_sheet

_MOST_ROWS = 40
_MOST_COLUMNS = 9
_SHORT = {"PROMETHEE": "PRO", "ELECTRE": "ELE", "Weighted": "Wtd", "MACBETH": "MAC", "Trade-offs": "T-O", "chosen": "✓"}


def print_ranking(name: str, ranking: Ranking) -> None:
    console, sheet, count = new_console(), ranking_sheet(ranking, _MOST_ROWS), len(ranking.names)
    title = f"{name}: {METHODS[ranking.method].label}{', the joint decision' * ('members' in ranking.details)}"
    title += f", the first {_MOST_ROWS} of {count:,} (--output saves all)" if count > _MOST_ROWS else ""
    is_an_order = METHODS[ranking.method].purpose in ("rank", "weigh")
    shown = [at for at, heading in enumerate(sheet.headings) if is_an_order or not heading.startswith("Rank for")]
    rows = [_texts([row[at] for at in shown[:_MOST_COLUMNS]], ".4f") for row in sheet.rows]
    console.print(text_table(title, [sheet.headings[at] for at in shown[:_MOST_COLUMNS]], rows, text_columns=2))
    if stability := ranking.details.get("stability"):
        sheet, title = stability_sheet(stability), f"Where the lead stays with {', '.join(stability['leaders'][:10])}"
        console.print(text_table(title, sheet.headings, [_texts(row, ".4g") for row in sheet.rows], text_columns=2))
    for sheet in matrix_sheets(ranking):
        rows = [_texts(row[: _MOST_COLUMNS + 1], ".3f") for row in sheet.rows[:_MOST_COLUMNS]]
        console.print(text_table(sheet.name, sheet.headings[: _MOST_COLUMNS + 1], rows))
    if weighing := ranking.details.get("weighing"):
        rows = [[row["name"], f"{row['share']:.1%}"] for row in weighing["weights"]]
        console.print(text_table("Weights found", ["Criterion", "Share"], rows))


def print_comparison(name: str, comparison: Json) -> None:
    console, sheet = new_console(), comparison_sheet(comparison)
    headings = [" ".join(_SHORT.get(word, word) for word in own.split()).replace(" ", "\n") for own in sheet.headings]
    rows = [[str(row[0]), *(_SHORT.get(str(cell), str(cell)) for cell in row[1:])] for row in sheet.rows[:_MOST_ROWS]]
    console.print(text_table(name, headings, rows))
    for sentence in comparison_sentences(comparison):
        console.print(sentence, markup=False, highlight=False)


def _texts(row: Sequence[Any], form: str) -> list[str]:
    return ["" if cell is None else format(cell, form) if isinstance(cell, float) else str(cell) for cell in row]
