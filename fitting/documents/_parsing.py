"""Checks a document, and tells its unknowns from its columns."""

import re
from collections.abc import Collection
from typing import NamedTuple

from dss.documents import parse, problem_at
from dss.errors import InputError, Location, quoted, suggestion
from fitting.documents._fit import READY_MODELS, Fit
from fitting.documents._formula import Formula, parse_formula, parse_model, written
from fitting.documents._limits import MAX_UNKNOWNS, MAX_WORK


class Model(NamedTuple):
    observed: Formula
    explaining: Formula
    parameters: list[str]

    @property
    def predictors(self) -> list[str]:
        return [name for name in self.explaining.names if name not in self.parameters]

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys([*self.observed.names, *self.predictors]))


def parse_fit(data: object) -> Fit:
    """Raises InputError. A ready model's columns are written in, since the order of a JSON object may not last."""
    fit = parse(Fit, data)
    if (fit.formula is None) == (fit.model is None):
        raise _refusal((), "must have either a formula to minimise, or a model to fit")
    if fit.formula is not None:
        for key in (key for key in ("data", "x", "y") if getattr(fit, key) is not None):
            raise _refusal((key,), "belongs to a model to fit, and this document has a formula to minimise")
        variables_of(fit)
        return fit
    rows = _row_count(fit)
    fit = with_its_columns(fit, fit.data or {})
    if rows * len(model_of(fit, fit.data or {}).explaining.nodes) > MAX_WORK:
        raise _refusal(
            ("model",), f"is too long for {rows:,} rows; the limit is {MAX_WORK:,} terms and operations in all"
        )
    return fit


def variables_of(fit: Fit) -> tuple[Formula, list[str]]:
    formula = parse_formula(fit.formula or "")
    for name, at in formula.names.items():
        if fit.start and name not in fit.start:
            raise formula.fault(at, f"{quoted(name)} has no start{suggestion(name, fit.start)}")
    return formula, _counted(formula, sorted(formula.names, key=_naturally), "variable")


def with_its_columns(fit: Fit, columns: Collection[str]) -> Fit:
    """Where it is plain which two a ready model is to use."""
    if fit.model not in READY_MODELS:
        for key in (key for key in "xy" if getattr(fit, key)):
            raise _refusal((key,), "is for a ready model; a typed one names its own columns")
        return fit
    roles = {key: getattr(fit, key) or (key if key in columns and key not in (fit.x, fit.y) else None) for key in "xy"}
    for key, name in roles.items():
        if name and name not in columns:
            raise _refusal((key,), f"no column of numbers is called {quoted(name)}{_hint(name, columns)}")
    others, unset = [name for name in columns if name not in roles.values()], [key for key in "xy" if not roles[key]]
    if unset and len(others) != len(unset):
        cause = f"must say which column to use: {', '.join(map(quoted, others[:10]))}"
        raise _refusal((unset[0],), cause if len(columns) > 1 else "needs a second column of numbers")
    if roles["x"] and roles["x"] == roles["y"]:
        raise _refusal(("y",), "must be another column than x")
    return fit.model_copy(update=roles | dict(zip(unset, others, strict=False)))


def model_of(fit: Fit, columns: Collection[str]) -> Model:
    """A name with a start is a parameter. Without starts, each name that is no column is one."""
    text, declared = fit.model or "", list(fit.start)
    if ready := READY_MODELS.get(text):
        declared = [name + "_" * (name in (fit.x, fit.y)) for name in ready.parameters]
        text = f"{written(fit.y or '')} ~ {ready.formula.format(*declared, x=written(fit.x or ''))}"
    elif "~" not in text and (hint := suggestion(text, READY_MODELS)):
        raise _refusal(("model",), f'has no "~", and is no ready model{hint}')
    observed, explaining = parse_model(text)
    for name, at in observed.names.items():
        if name not in columns or name in declared:
            cause = 'is a parameter, and only columns may stand before "~"' if name in declared else "is no column"
            raise observed.fault(at, f"{quoted(name)} {cause}{'' if name in declared else _hint(name, columns)}")
    if not observed.names:
        raise observed.fault(0, 'needs a column before "~"')
    for name, at in explaining.names.items():
        if declared and name not in declared and name not in columns:
            raise explaining.fault(
                at, f"{quoted(name)} is no column, and has no start{_hint(name, [*columns, *declared])}"
            )
    parameters = [name for name in explaining.names if name in declared or name not in columns]
    for name in (name for name in fit.start if name not in parameters):
        raise _refusal(("start", name), f"is not in the model{suggestion(name, parameters)}")
    in_order = parameters if ready else sorted(parameters, key=_naturally)
    return Model(observed, explaining, _counted(explaining, in_order, "parameter"))


def _naturally(name: str) -> str:
    """So that b2 comes before b10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name.casefold())


def _hint(name: str, known: Collection[str]) -> str:
    return suggestion(name, map(written, known)) or f"; there are {', '.join(map(written, list(known)[:10]))}"


def _counted(formula: Formula, unknowns: list[str], noun: str) -> list[str]:
    if not 0 < len(unknowns) <= MAX_UNKNOWNS:
        cause = f"has {len(unknowns):,} {noun}s; the limit is {MAX_UNKNOWNS}" if unknowns else f"has no {noun}"
        raise _refusal((formula.key,), cause)
    return unknowns


def _row_count(fit: Fit) -> int:
    if not fit.data:
        raise _refusal(("data",), "is required, to fit a model")
    first, count = next((name, len(column)) for name, column in fit.data.items())
    for name, column in fit.data.items():
        if len(column) != count:
            raise _refusal(("data", name), f"has {len(column):,} rows, and {quoted(first)} has {count:,}")
        if "`" in name:
            raise _refusal(("data", name), "must have no ` in its name")
    if not count:
        raise _refusal(("data",), "has no rows")
    return count


def _refusal(path: Location, message: str) -> InputError:
    return InputError([problem_at(None, path, message)])
