"""Words that stand for a value: yes and no, priorities and grades. The readers raise ValueError with the cause."""

import re
from collections.abc import Iterable, Sequence

from dss.errors import quoted
from dss.tables._numbers import read_whole_number
from dss.tables._sheet import Cell, cell_text, is_empty, is_unknown
from dss.tables._vocabulary import letters_of


def _by_word(meanings: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in [meaning, *words.split()]}


_ANSWERS = _by_word({"yes": "y true on 1 x sim si oui ja", "no": "n false off 0 nao non nein"})
_PRIORITIES = _by_word(
    {  # the least first
        "low": "c lowest verylow minor baixa baixo baja bajo basse bas faible niedrig gering",
        "normal": "standard regular routine normale no n false nao non nein",
        "medium": "b med mid moderate media medio moyenne moyen mittel",
        "high": "a important major alta alto haute haut elevee hoch",
        "urgent": "rush critical hot express highest veryhigh asap urgente critica critique dringend eilig "
        "yes y true x sim si oui ja",
    }
)
# Words that are taken for a scale without being told, the lowest first.
_KNOWN_SCALES = [
    scale.split(", ")
    for scale in (
        "no, yes",
        "false, true",
        "low, medium, high",
        "very low, low, medium, high, very high",
        "very bad, bad, average, good, very good",
        "poor, fair, good, very good, excellent",
        "very poor, poor, average, good, very good, excellent",
        *("não, sim", "no, sí", "non, oui", "nein, ja"),
    )
]


def read_yes(cell: Cell) -> bool:
    if (answer := _ANSWERS.get(letters_of(cell_text(cell)))) is None:
        raise ValueError(f"{quoted(cell_text(cell))} is not yes or no")
    return answer == "yes"


def _level(cell: Cell) -> str | None:
    """Of "High", and of "2 · High"."""
    return _PRIORITIES.get(re.sub(r"^p?\d+|\d+$|priority", "", letters_of(cell_text(cell))))


def priority_scale(cells: Iterable[Cell]) -> dict[str, int]:
    """What each of a column's words counts. High is the top of Low, Medium and High, but stands below Urgent."""
    used = {level for cell in set(cells) if (level := _level(cell))}
    is_high_the_top = "urgent" not in used and not used.isdisjoint(["low", "medium"])
    is_normal_the_middle = is_high_the_top and used >= {"low", "high"}
    numbers = (1, 1 + is_normal_the_middle, 2, 3, 3) if is_high_the_top else (1, 1, 1, 2, 3)
    scale = dict(zip(dict.fromkeys(_PRIORITIES.values()), numbers, strict=True))
    return {level: number for level, number in scale.items() if level in used}


def scale_of_ranks(ranks: Sequence[int], highest: int | None, one_is_first: bool) -> dict[str, int]:
    """Numbers turned so that the highest goes first. More than `highest` levels are shared out evenly."""
    top = max(*ranks, highest or 0)
    turned = {str(rank): top + 1 - rank if one_is_first else rank for rank in ranks}
    if not highest or top == highest:
        return turned
    top = max(top, 5)  # so that a file which lacks its last level counts like one that has it
    shares = {str(rank): (max(rank, 1) - 1) / (top - 1) for rank in ranks}
    return {rank: 1 + round((highest - 1) * (1 - own if one_is_first else own)) for rank, own in shares.items()}


def read_priority(cell: Cell, scale: dict[str, int]) -> int:
    if (level := _level(cell) or cell_text(cell)) in scale:
        return scale[level]
    try:
        return read_whole_number(cell)
    except ValueError:
        cause = "write 1, 2 or 3, or Normal, High or Urgent"
        raise ValueError(f"{quoted(cell_text(cell))} is not a priority; {cause}") from None


def known_scale(cells: Iterable[Cell]) -> list[str] | None:
    words = {cell_text(cell).casefold() for cell in set(cells) if not (is_empty(cell) or is_unknown(cell))}
    return next((scale for scale in _KNOWN_SCALES if words and words <= set(scale)), None)
