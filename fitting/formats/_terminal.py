"""Results in the terminal."""

from dss.documents import Json
from dss.tables import OutputSheet
from dss.terminal import new_console, text_table
from fitting.documents._fit import METHODS
from fitting.formats._sheets import RECORDS, method_sheet, parameter_sheet, point_sheet, runs_of, summary_rows

_WIDEST = 200


def print_result(result: Json, with_history: bool = False) -> None:
    console = new_console()
    if "parameters" in result:
        _print(parameter_sheet(result)._replace(name=result["model"][:200]), 10)
        figures = (f"{label} {_text(value, 8)}" for label, value in summary_rows(result) if not isinstance(value, str))
        console.print(f"{'; '.join(figures)}.", _verdict(result), sep="\n")
        return
    for run in runs_of(result) if with_history else ():
        keys = list(RECORDS)[:-1]
        rows = [[number, *map(record.get, keys)] for number, record in enumerate(run["history"])]
        headings = ["", "Value", "Gradient", "Step", "Radius", "Ratio", "Condition", "Cauchy"]
        _print(OutputSheet(METHODS[run["method"]], headings, rows), 2)
    _print(method_sheet(result), 6)
    _print(point_sheet(result | {"compared": []})._replace(name="The best point"), 12)
    for run in runs_of(result):
        if run is result or not run["converged"]:
            console.print(f"{METHODS[run['method']]}: {_verdict(run)}")


def print_example(example: Json) -> None:
    rows = [
        [METHODS[step["method"]], step["decrease"], step["cauchy_fraction"], step["optimal_fraction"]]
        for step in example["steps"]
    ]
    title = f"Example 4.1 at ε = {example['epsilon']:g}, where the condition number is {example['condition']:g}"
    _print(OutputSheet(title, ["Step", "Decrease", "Of the Cauchy decrease", "Of the optimal"], rows), 5)


def _print(sheet: OutputSheet, digits: int) -> None:
    rows = [[_text(cell, digits) for cell in row] for row in sheet.rows]
    console, table = new_console(), text_table(sheet.name, sheet.headings, rows)
    # A number folded over two lines would read as another, so the table takes the width that it needs.
    console.width = max(console.width, console.measure(table, options=console.options.update_width(_WIDEST)).maximum)
    console.print(table)


def _verdict(result: Json) -> str:
    return f"{'Converged' if result['converged'] else 'Not converged'}. {result['message']}"


def _text(value: object, digits: int) -> str:
    return "–" if value is None else f"{value:.{digits}g}" if isinstance(value, float) else str(value)
