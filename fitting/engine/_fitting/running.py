"""A model fitted to a table, as a result."""

import numpy as np
from scipy.special import fdtrc, ndtri, stdtrit

from dss.documents import Json
from dss.progress import Report
from fitting.documents import Fit, FitOptions
from fitting.documents._fit import READY_MODELS
from fitting.engine._budget import Budget
from fitting.engine._fitting.marquardt import Solution
from fitting.engine._fitting.rows import Rows, usable_rows
from fitting.engine._fitting.searching import search
from fitting.engine._fitting.starts import automatic_start
from fitting.engine._fitting.uncertainty import covariance, undetermined
from fitting.engine._rules import Flags, Floats

_CONFIDENCE = 0.95
_OUTLIER = 3  # standard deviations
_MOST_SHOWN, _FURTHEST_SHOWN = 2_000, 100
_CURVE_POINTS = 200


def fit_model(fit: Fit, options: FitOptions, report: Report) -> Json:
    rows, budget = usable_rows(fit), Budget(options, report)
    names, start = rows.model.parameters, _start(fit, rows)
    result: Json = {
        "model": rows.model.explaining.text,
        "names": names,
        "loss": options.loss,
        "rows": len(rows.numbers),
    }
    result |= {"start": dict(zip(names, start, strict=True)), "notes": _notes(fit, rows)}
    if (first := rows.residuals.linearised(start)) is None:
        parameters = {name: {"value": value, "std_error": None} for name, value in result["start"].items()}
        message = f"At the start, {_trouble(rows, start)}. Start somewhere else, or mend the data."
        return {"parameters": parameters, "rss": None, **_ending("undefined", message), "iterations": 0} | result
    residuals, solution = search(rows.residuals, first, options, budget)
    point, is_loose = solution.found.point, undetermined(solution.found, start)
    errors, spread = residuals.at(point), residuals.observed - residuals.observed.mean()
    matrix, deviation, freedom = covariance(residuals, solution.found, errors)
    standard = np.where(is_loose | (not solution.is_at_rest), np.nan, np.sqrt(matrix.diagonal()))
    reach = standard * stdtrit(freedom, (1 + _CONFIDENCE) / 2)
    parameters = {
        name: {"value": value, "std_error": error, "low": value - margin, "high": value + margin}
        for name, value, error, margin in zip(names, point, standard, reach, strict=True)
    }
    loose = [name for name, own in zip(names, is_loose, strict=True) if own]
    if not residuals.loss:
        result["notes"] += _on_what_is_explained(
            float(errors @ errors), float(spread @ spread), len(errors), len(names)
        )
    if fit.model == "setup-and-rate":
        result["notes"] += _on_set_up_and_rate(parameters[names[0]], parameters[names[1]], fit)
    scale = residuals.scale if residuals.loss else deviation
    is_outlier = np.abs(errors) > max(_OUTLIER * scale, solution.found.rounding)
    return {
        "parameters": parameters,
        "rss": errors @ errors,
        **_ending(*_verdict(rows, solution, loose)),
        "iterations": budget.iterations,
        "evaluations": dict(residuals.evaluations),
        **result,
        **({"loss_scale": residuals.scale} if residuals.loss else {}),
        "degrees_of_freedom": freedom,
        "residual_sd": deviation,
        "r_squared": 1 - (errors @ errors) / (spread @ spread),
        "correlation": matrix / standard / standard[:, None],
        "outliers": is_outlier.sum(),
        **_pictures(rows, point, errors, is_outlier),
    }


def _start(fit: Fit, rows: Rows) -> Floats:
    guessed = np.ones(len(rows.model.parameters))
    if fit.model in READY_MODELS:
        guessed = automatic_start(fit.model, rows.residuals.columns[fit.x or ""], rows.residuals.observed)
    return np.array([fit.start.get(name, guess) for name, guess in zip(rows.model.parameters, guessed, strict=True)])


def _notes(fit: Fit, rows: Rows) -> list[str]:
    notes = [f"Rows left out for an empty cell: {rows.left_out:,}."] * bool(rows.left_out)
    if not fit.start and fit.model not in READY_MODELS:
        notes.append(
            f"No start was given, so these were taken as parameters, from 1: {', '.join(rows.model.parameters)}."
        )
    if "e" in rows.model.parameters and not fit.start:
        notes.append("e was taken as a parameter; for Euler's number write exp(1), and for its powers exp(x).")
    if shadowed := [name for name in fit.start if name in (fit.data or {})]:
        notes.append(f"Taken as parameters, since they have starts, and not as columns: {', '.join(shadowed)}.")
    return notes


def _on_what_is_explained(left: float, spread: float, rows: int, parameters: int) -> list[str]:
    """By the F test against a flat line."""
    if left > (1 + 1e-6) * spread > 0:
        return ["This fits worse than a flat line would. Try another start, or another model."]
    if parameters < 2 or rows <= parameters or not left > 0 < spread:
        return []
    ratio = max(0, spread - left) / (parameters - 1) / (left / (rows - parameters))
    if left < 0.99 * spread and (
        left < spread / 2 or fdtrc(parameters - 1, rows - parameters, ratio) < 1 - _CONFIDENCE
    ):
        return []
    return [
        f"This fit explains next to nothing: {max(0, 1 - left / spread):.0%} of the variation, which a flat line would"
        " nearly match. Check that the right columns are used."
    ]


def _on_set_up_and_rate(setup: Json, rate: Json, fit: Fit) -> list[str]:
    notes = []
    if rate["value"] < 0:
        notes.append(f"The rate is negative, which cannot be meant: in these rows {fit.y} falls as {fit.x} rises.")
    elif rate["low"] <= 0:
        notes.append(f"The rate cannot be told from 0: these rows hardly show that {fit.y} depends on {fit.x}.")
    if setup["value"] < -1e-9 * abs(rate["value"]) and not setup["high"] >= 0:
        notes.append(f"The set-up is negative, which cannot be meant. The columns {fit.x} and {fit.y} may be swapped.")
    return notes


def _ending(status: str, message: str) -> Json:
    return {"converged": status == "converged", "status": status, "message": message}


def _verdict(rows: Rows, solution: Solution, loose: list[str]) -> tuple[str, str]:
    count, wanted = len(rows.numbers), len(rows.model.parameters)
    if count <= wanted:
        return (
            "too-few-rows",
            f"There are too few rows: {count}, where these parameters and their errors need {wanted + 1}.",
        )
    if solution.stopped:
        return "stopped", f"It stopped before it had found the best fit, since {solution.stopped}."
    if len(loose) > 1:
        cause = f"The data cannot tell {', '.join(loose[:-1])} and {loose[-1]} apart: other values fit as well"
        return "undetermined", f"{cause}. Drop a parameter, add rows that differ more, or try another start."
    if loose:
        return "undetermined", f"The data do not fix {loose[0]}: near this value it has no effect on the fit."
    if solution.is_at_rest:
        return "converged", "No small change of the parameters fits better."
    if solution.obstacle is not None:
        return (
            "edge",
            f"The fit improves towards the edge of the model's domain: beyond, {_trouble(rows, solution.obstacle)}.",
        )
    return (
        "stalled",
        "The parameters have not settled. They may be running off without limit; try another start or model.",
    )


def _trouble(rows: Rows, point: Floats) -> str:
    at, cause = rows.residuals.trouble(point)
    return cause if at is None else f"in data row {rows.numbers[at]:,}, {cause}"


def _pictures(rows: Rows, point: Floats, errors: Floats, is_outlier: Flags) -> Json:
    """Of a long table, a sample of the rows and those furthest from the model."""
    residuals, shown = rows.residuals, np.arange(len(errors))
    if len(errors) > _MOST_SHOWN:
        sample = np.random.default_rng(0).choice(len(errors), _MOST_SHOWN - _FURTHEST_SHOWN, replace=False)
        shown = np.union1d(sample, np.argpartition(np.abs(errors), -_FURTHEST_SHOWN)[-_FURTHEST_SHOWN:])
    observed = residuals.observed[shown]
    table = {"row": rows.numbers[shown], "observed": observed, "fitted": observed - errors[shown]}
    table |= {"residual": errors[shown], "is_outlier": is_outlier[shown]}
    shares = (np.arange(min(len(errors), _CURVE_POINTS)) + 0.5) / min(len(errors), _CURVE_POINTS)
    found: Json = {
        "residuals": table,
        "quantiles": {"normal": ndtri(shares), "residual": np.quantile(errors, shares, method="hazen")},
    }
    if len(rows.model.predictors) == 1:
        [name] = rows.model.predictors
        across = np.linspace(residuals.columns[name].min(), residuals.columns[name].max(), _CURVE_POINTS)
        table["x"] = residuals.columns[name][shown]
        found["curve"] = {"name": name, "x": across, "y": residuals.expression.over(point, {name: across}, len(across))}
    return found
