"""Keeney and Raiffa's trade-off questions. Each answer gives the ratio of two swings' worth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dss.errors import quoted
from mcda.documents._judgements import TradeOff
from mcda.engine._values import value_at
from mcda.engine._weighing.table import Found, Swing, Table, islands, level_text, listed, names, number_at, refusal

_TOLERATED = 1.1  # the factor by which the weights may depart from an answer without remark
_FAR_BEYOND = 2  # swings


class _Answer(NamedTuple):
    criterion: str
    against: str
    ratio: float
    words: str


def weigh_by_trade_offs(table: Table, given: Sequence[TradeOff]) -> Found:
    """Answers beyond those needed are reconciled by least squares on the logarithms."""
    swings = table.swings()
    answers = [answer for at, one in enumerate(given) if (answer := _answer(table, swings, one, at))]
    worthless = {answer.criterion: answer for answer in answers if not answer.ratio}
    for answer in answers:
        if other := worthless.get(answer.against) or (answer.ratio and worthless.get(answer.criterion)):
            raise refusal(("trade_off",), f"these cannot both hold: {other.words}; {answer.words}")
    answers, priced = [answer for answer in answers if answer.ratio], [name for name in swings if name not in worthless]
    links = [(priced.index(answer.criterion), priced.index(answer.against)) for answer in answers]
    joined, *apart = ([priced[at] for at in island] for island in islands(len(priced), links))
    if apart:
        loose = names(name for island in apart for name in island)
        raise refusal(("trade_off",), f"no answer yet links {loose} to {names(joined)}")
    unit = np.eye(len(priced))
    rows = np.array([unit[one] - unit[other] for one, other in links]).reshape(-1, len(priced))
    wanted = np.log([answer.ratio for answer in answers])
    logs = np.linalg.lstsq(rows, wanted)[0]
    misses = np.exp(np.abs(rows @ logs - wanted)).tolist()
    worth = np.exp(logs - logs.max()).tolist()
    found = Found({name: own / swings[name].gain for name, own in zip(priced, worth, strict=True)})
    found.value_functions = {name: swing.points for name, swing in swings.items()}
    found.details = {"checks": len(answers) - len(priced) + 1, "greatest_departure": max(misses, default=1) - 1}
    if beyond := [answer.words for answer in answers if answer.ratio > _FAR_BEYOND]:
        found.notes.append(f"These go far beyond the best in the table; check them: {listed(beyond, '; ')}.")
    if doubtful := [answer.words for answer, miss in zip(answers, misses, strict=True) if miss > _TOLERATED]:
        found.notes.append(f"These answers disagree, and the weights are a compromise: {listed(doubtful, '; ')}.")
    return found


def _answer(table: Table, swings: dict[str, Swing], given: TradeOff, index: int) -> _Answer | None:
    """None if either criterion is switched off, or has nothing to gain."""
    path = ("trade_off", index)
    are_on = [table.is_on(given.criterion, (*path, "criterion")), table.is_on(given.against, (*path, "against"))]
    if given.criterion == given.against:
        raise refusal(path, f"trades {quoted(given.against)} against itself")
    if not (all(are_on) and given.criterion in swings and given.against in swings):
        return None
    criterion, swing = table.criteria[given.against], swings[given.against]
    level = number_at(criterion, given.level, (*path, "level"))
    start, end = value_at(swing.points, [swing.low, level]).tolist()
    since, until = level_text(criterion, swing.low), level_text(criterion, level)
    if end < start:
        raise refusal((*path, "level"), f"{until} is worse than {since}, where {quoted(given.against)} starts")
    price = f"{quoted(given.against)} going from {since} to {until}" if end > start else "nothing"
    return _Answer(
        given.criterion, given.against, (end - start) / swing.gain, f"{quoted(given.criterion)} is worth {price}"
    )
