"""A ranking in the terminal."""

from collections.abc import Sequence
from typing import Any

from dss.terminal import new_console, text_table
from mcda.documents._options import METHODS
from mcda.engine import Ranking
from mcda.formats._tables import ranking_sheet, stability_sheet

_MOST_ROWS = 40
_MOST_COLUMNS = 9


def print_ranking(name: str, ranking: Ranking) -> None:
    console, sheet, count = new_console(), ranking_sheet(ranking, _MOST_ROWS), len(ranking.names)
    title = f"{name}: {METHODS[ranking.method]}{', the joint decision' * ('members' in ranking.details)}"
    title += f", the first {_MOST_ROWS} of {count:,} (--output saves all)" if count > _MOST_ROWS else ""
    rows = [_texts(row[:_MOST_COLUMNS], ".4f") for row in sheet.rows]
    console.print(text_table(title, sheet.headings[:_MOST_COLUMNS], rows, text_columns=2))
    if stability := ranking.details.get("stability"):
        sheet, title = stability_sheet(stability), f"Where the lead stays with {', '.join(stability['leaders'][:10])}"
        console.print(text_table(title, sheet.headings, [_texts(row, ".4g") for row in sheet.rows], text_columns=2))
    matrix = ranking.details.get("matrix", {})
    for key in ("pi", "credibility"):
        if key in matrix:
            names = matrix["alternatives"][:_MOST_COLUMNS]
            rows = [_texts([name, *row[:_MOST_COLUMNS]], ".3f") for name, row in zip(names, matrix[key], strict=False)]
            console.print(text_table("Preference" if key == "pi" else "Credibility", ["", *names], rows))


def _texts(row: Sequence[Any], form: str) -> list[str]:
    return ["" if cell is None else format(cell, form) if isinstance(cell, float) else str(cell) for cell in row]
