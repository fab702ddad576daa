"""What the preview asks, and the answers that it offers."""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

from dss.errors import Problem
from dss.imports.controls import Answer, Control, Controls, answer
from dss.imports.sheets import meanings_in, path_of, unit_control
from dss.tables import DETAIL, IGNORED, Reading, Table, cell_text, values_to_choose

ORDERS_OF_DATES = {
    "day-first": "The day is first: 03/04 is 3 April",
    "month-first": "The month is first: 03/04 is March 4",
    "year-first": "The year is first: 270304 is 4 March 2027",
}
DECIMAL_MARKS = {"point": "Point: 1,250 is over a thousand", "comma": "Comma: 1.250 is over a thousand"}

_UNANSWERED = "?"
_MOST_VALUES = 30
_MOST_CORRECTED = 50


class Question(NamedTuple):
    problem: Problem
    answers: list[Answer]
    control: Control | None = None
    boxes: tuple[str, list[str]] | None = None  # their name, and the values to tick


class Fault(NamedTuple):
    problem: Problem
    correction: Control | None


def question_for(problem: Problem, reading: Reading, controls: Controls, *, may_stay: bool) -> Question | None:
    """None if no choice on the page answers it directly. A warning `may_stay` as it is."""
    if problem.option in ("dates", "decimal"):
        choices = ORDERS_OF_DATES if problem.option == "dates" else DECIMAL_MARKS
        is_year_last = re.match(r'"\d+\D\d+\D\d{4}', problem.message)
        likely = [key for key in choices if key != "year-first" or not is_year_last]
        return Question(problem, [answer(choices[key], [problem.option], key) for key in likely])
    table, position = _column_of(problem, reading)
    if table and problem.option == "totals":
        path = ["sheets", table.sheet.name, "totals"]
        return Question(
            problem, [answer("Leave it out", path, "skip"), answer("It is no total: keep it", path, "keep")]
        )
    if table and problem.option == "table":
        path, kinds = ["sheets", table.sheet.name, "table"], {own.key: own.title for own in reading.layouts}
        return Question(
            problem, [answer("Skip it", path, "")], controls.add(path, "", {"": "Or read it as…"} | kinds, "asked")
        )
    if not table or position is None or not problem.option:
        return None
    path = path_of(table, problem.option, position)
    if problem.option == "only":
        values = list(dict.fromkeys(values_to_choose(table, position)))[:_MOST_VALUES]
        answers = [answer("Use only the ticked ones", path, None)] * bool(values) + [answer("Use all rows", path, [])]
        return Question(problem, answers, boxes=(json.dumps(path), values))
    if problem.option == "units":
        return Question(
            problem, [answer("That is right", path, "")] * may_stay, unit_control(table, position, controls, "asked")
        )
    meanings, current = meanings_in(table.layout), table.meanings.get(position, IGNORED)
    keys = dict.fromkeys([*[problem.field or ""] * (problem.field in meanings), *[current] * may_stay])
    labels = {DETAIL: "Keep it as a detail", IGNORED: "Do without it"}
    answers = [answer(labels.get(key) or f"Read it as “{meanings[key]}”", path, key) for key in keys]
    others = {_UNANSWERED: "Or read it as…" if answers else "Read it as…"} | meanings
    return Question(problem, answers, controls.add(path, _UNANSWERED, others, "asked"))


def faults_of(problems: Sequence[Problem], reading: Reading, controls: Controls) -> list[Fault]:
    """The first few that lie in one cell can be corrected on the page."""
    faults = list[Fault]()
    for problem in problems:
        table, position = _column_of(problem, reading) if len(faults) < _MOST_CORRECTED else (None, None)
        correction = None
        if table and position is not None and problem.row:
            row = table.sheet.rows[problem.row - 1]
            path = ["sheets", table.sheet.name, "cells", table.sheet.reference(problem.row, position)]
            correction = controls.add(
                path, cell_text(row[position]) if position < len(row) else "", place=str(len(faults))
            )
        faults.append(Fault(problem, correction))
    return faults


def _column_of(problem: Problem, reading: Reading) -> tuple[Table | None, int | None]:
    table = next((table for table in reading.tables if table.sheet.name == problem.sheet), None)
    positions = (
        (at for at in range(len(table.headings)) if table.label(at) == problem.column)
        if table and problem.column
        else ()
    )
    return table, next(iter(positions), None)
