"""A tour in the terminal."""

from dss.documents import Json
from dss.terminal import new_console, text_table
from tours.formats._sheets import model_sheet, stop_sheet


def print_tour(title: str, result: Json) -> None:
    console, stops = new_console(), stop_sheet(result)
    console.print(text_table(title, stops.headings, [list(map(_text, row)) for row in stops.rows], text_columns=2))
    if "formulations" in result:
        models = model_sheet(result)
        rows = [
            [_text(row[0]), _text(row[1]), "" if row[2] is None else f"{row[2]:.2%}", *map(_text, row[3:])]
            for row in models.rows
        ]
        console.print(
            text_table(
                "In integers" if result["integer"] else "Relaxations",
                ["Model", "Value", "Gap", "Columns", "Rows", *models.headings[5:]],
                rows,
            )
        )
    proof = f"not proven best: none is below {_text(result['lower_bound'])}, a gap of {result['gap']:.2%}"
    what = "Total waiting" if result["objective"] == "waiting" else "Length"
    console.print(f"{what} {_text(result['cost'])}, {'proven best' if result['optimal'] else proof}.")


def _text(value: object) -> str:
    return f"{value:,.8g}" if isinstance(value, float) else f"{value:,}" if isinstance(value, int) else str(value or "")
