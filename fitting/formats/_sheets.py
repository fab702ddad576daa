"""Results as tables."""

from collections.abc import Iterator
from typing import Any

from dss.documents import Json
from dss.tables import OutputSheet, csv_bytes, number_text, workbook_bytes
from fitting.documents import Fit
from fitting.documents._fit import METHODS

RECORDS = {
    "value": "Value",
    "gradient_norm": "Gradient norm",
    "step": "Step",
    "radius": "Radius",
    "ratio": "Ratio",
    "condition": "Condition number",
    "cauchy_fraction": "Of the Cauchy decrease",
    "mu": "μ",
}


def fit_csv(result: Json) -> bytes:
    """A fit's parameters, or the iterations of every method."""
    return csv_bytes(parameter_sheet(result) if "parameters" in result else iteration_sheet(result))


def fit_workbook(result: Json) -> bytes:
    if "parameters" not in result:
        return workbook_bytes([method_sheet(result), point_sheet(result), iteration_sheet(result)])
    sheets = [parameter_sheet(result), OutputSheet("Summary", ["Of", "Value"], [*summary_rows(result)])]
    if table := result.get("residuals"):
        rows = list(zip(*(table[key] for key in ("row", "observed", "fitted", "residual")), strict=True))
        title = "Residuals" if len(rows) == result["rows"] else "A sample of the residuals"
        sheets.append(OutputSheet(title, ["Data row", "Observed", "Fitted", "Residual"], rows))
    return workbook_bytes(sheets)


def runs_of(result: Json) -> list[Json]:
    return [result, *result.get("compared", [])]


def parameter_sheet(result: Json) -> OutputSheet:
    keys = ("value", "std_error", "low", "high")
    rows = [[name, *map(result["parameters"][name].get, keys)] for name in result["names"]]
    return OutputSheet("Parameters", ["Parameter", "Value", "Standard error", "95% from", "95% to"], rows)


def summary_rows(result: Json) -> Iterator[tuple[str, str | float]]:
    labels = {"model": "Model", "message": "Outcome", "loss": "Loss", "rows": "Rows", "rss": "Residual sum of squares"}
    labels |= {"residual_sd": "Residual standard deviation", "r_squared": "R²", "outliers": "Outliers"}
    return ((label, result[key]) for key, label in labels.items() if result.get(key) is not None)


def method_sheet(result: Json) -> OutputSheet:
    rows = [
        [
            METHODS[run["method"]],
            run["status"],
            run["value"],
            run["gradient_norm"],
            run["iterations"],
            run["evaluations"]["value"],
        ]
        for run in runs_of(result)
    ]
    return OutputSheet("Methods", ["Method", "Outcome", "Value", "Gradient", "Iterations", "Evaluations"], rows)


def point_sheet(result: Json) -> OutputSheet:
    runs = runs_of(result)
    rows = [[name, *(run["x"][name] for run in runs)] for name in result["variables"]]
    return OutputSheet("Best points", ["Variable", *(METHODS[run["method"]] for run in runs)], rows)


def iteration_sheet(result: Json) -> OutputSheet:
    rows: list[list[Any]] = [
        [METHODS[run["method"]], number, *map(record.get, RECORDS), step_words(record), *record.get("x", ())]
        for run in runs_of(result)
        for number, record in enumerate(run["history"])
    ]
    names = result["variables"] if "x" in result["history"][0] else []
    return OutputSheet("Iterations", ["Method", "Iteration", *RECORDS.values(), "Outcome", *names], rows)


def step_words(record: Json) -> str:
    if "accepted" not in record:
        return "start"
    return "check" if record.get("is_check") else "accepted" if record["accepted"] else "refused"


def pasted_table(fit: Fit) -> str:
    """Text that imports back as the data."""
    data = fit.data or {}
    rows = (["" if cell is None else number_text(cell) for cell in row] for row in zip(*data.values(), strict=True))
    headings = ['"{}"'.format(name.replace('"', '""')) if '"' in name else name for name in data]
    return "\n".join(map("\t".join, [headings, *rows]))
