"""Units, as they stand in headings and in cells: min, pcs/h, $/h, kg, g/m2."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from dss.tables._vocabulary import english_words


class Measure(NamedTuple):
    dimension: str
    size: float  # in minutes, pieces, kilograms or metres
    symbol: str


class Unit(NamedTuple):
    """So much `of` one thing `per` another. "Per hour" has no `of`."""

    of: Measure | None
    per: Measure | None = None

    @property
    def shape(self) -> str:
        """A dimension; or a `rate`, in pieces for a time; or a `pace`, in time for a piece; or else like money/time."""
        of, per = (measure.dimension if measure else "" for measure in self)
        if per in ("", "lot"):
            return of or "lot"
        if per == "time" and of in ("", "count"):
            return "rate"
        return "pace" if per == "count" and of in ("", "time") else f"{of}/{per}"

    @property
    def size(self) -> float:
        return (self.of.size if self.of else 1) / (self.per.size if self.per else 1)

    def __str__(self) -> str:
        if not self.per:
            return self.of.symbol if self.of else ""
        per = self.per.symbol.removesuffix("s") if len(self.per.symbol) > 3 else self.per.symbol
        return f"{self.of.symbol}/{per}" if self.of else f"per {per}"


def _measures(dimension: str, *rows: tuple[float, str]) -> dict[str, Measure]:
    return {word: Measure(dimension, size, words.split()[0]) for size, words in rows for word in words.split()}


_MEASURES = {
    **_measures(
        "time",
        (1 / 60_000, "ms"),
        (1 / 60, "s second"),
        (1, "min minute"),
        (60, "h hour"),
        (1440, "days day d"),
        (10_080, "weeks week"),
    ),
    **_measures(
        "count",
        (1, "pieces piece unit item part copy each call customer contact"),
        (1, "sheets sheet impression imp"),
        (100, "100 hundred"),
        (1000, "1000 000 000s thousand k mil mille"),
    ),
    **_measures("lot", (1, "lot job order operation run setup shift interval")),
    **_measures("mass", (1e-3, "g gr gram"), (1, "kg kilo"), (1000, "t ton tonne"), (0.45359237, "lb lbs")),
    **_measures("length", (1e-3, "mm"), (1e-2, "cm"), (1, "m metre meter"), (1000, "km"), (1609.344, "miles mile mi")),
    **_measures("area", (1, "m2 sqm")),
    **_measures("share", (1, "% percent pct")),
    **_measures("angle", (1, "degrees degree deg")),
    **{
        word: Measure("money", 1, words.split()[0])
        for words in ("€ eur euro", "$ usd dollar", "£ gbp", "¥ jpy", "CHF chf", "R$ brl", "CAD cad", "AUD aud")
        for word in words.split()
    },
}
MINUTES, SECONDS, HOURS = (Unit(_MEASURES[word]) for word in ("min", "s", "h"))
PIECE = _MEASURES["piece"]

_IN_ONE_WORD = {
    **dict.fromkeys(["sph", "iph"], ("sheet", "per", "hour")),
    **dict.fromkeys(["cph", "pph", "uph"], ("piece", "per", "hour")),
    "ppm": ("piece", "per", "minute"),
    "gsm": ("g", "per", "m2"),
    "hourly": ("per", "hour"),
    "each": ("per", "piece"),
}
# Outside brackets these name what a column holds, unless they are divided by something.
_NOUNS = ("count", "lot")


def take_unit(words: Sequence[str], *, in_brackets: bool) -> tuple[Unit | None, list[str]]:
    """The unit among some English words, and the other words."""
    words = [part for word in words for part in _IN_ONE_WORD.get(word, (word,))]
    for at, word in enumerate(words[:-1]):
        if word == "per" and (per := _MEASURES.get(words[at + 1])):
            of = _MEASURES.get(words[at - 1]) if at else None
            of = None if of and (of.dimension == "lot" or (of.dimension == "count" and at > 1)) else of
            tail = at + 2 + (per.size > 1 and per.dimension == "count" and _is_a_count(words[at + 2 : at + 3]))
            rest = [*words[: at - bool(of)], *words[tail:]]
            if not of and per.dimension != "time":  # as in "minutes needed per piece"
                of, rest = _take_measure(rest, in_brackets)
            return Unit(of, per), rest
    of, rest = _take_measure(words, in_brackets)
    if of and "per" in rest[:-1] and words[words.index("per") - 1] in _MEASURES:  # by something unknown, such as a side
        at = rest.index("per")
        return Unit(of, Measure(rest[at + 1], 1, rest[at + 1])), [*rest[:at], *rest[at + 2 :]]
    return of and Unit(of), rest


def _is_a_count(words: Sequence[str]) -> bool:
    return any(word in _MEASURES and _MEASURES[word].dimension == "count" for word in words)


def _take_measure(words: list[str], in_brackets: bool) -> tuple[Measure | None, list[str]]:
    for at, word in reversed(list(enumerate(words))):
        if (measure := _MEASURES.get(word)) and measure.dimension != "lot":
            is_plain = measure.dimension not in _NOUNS and (len(word) > 1 or (at > 0 and at == len(words) - 1))
            if in_brackets or is_plain:
                return measure, [*words[:at], *words[at + 1 :]]
    return None, words


@lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit | None:
    """If the text is a unit and nothing more."""
    for sign, word in (("US$", "usd"), ("R$", "brl")):
        text = text.replace(sign, f" {word} ")
    unit, rest = take_unit(english_words(text), in_brackets=True)
    return None if rest else unit


def as_time(unit: Unit | None) -> Unit | None:
    """Where a time is expected, m is minutes."""
    return unit._replace(of=MINUTES.of) if unit and unit.of == _MEASURES["m"] and unit.shape != "length/time" else unit
