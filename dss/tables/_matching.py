"""Which column is which: by the words of its heading, its unit, and the values under it."""

from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from dss.tables._columns import DATES, TIMES, Column, Layout, Phrase
from dss.tables._headings import DETAIL_MARK, Heading
from dss.tables._units import as_time

COLUMNS_SEARCHED = 500


class Likeness(IntEnum):
    """How a heading compares with one of a column's own."""

    NONE = 0
    RESEMBLES = 1  # it has words that may make it something else: "Paper weight"
    BESIDE = 2  # "Time" right after a date
    WITH_ASIDE = 3  # "Minutes (first side)"
    PADDED = 4  # with words that add nothing: "Planned run time"
    QUALIFIED = 5  # "Run time (h)"
    TRANSLATED = 6
    LITERAL = 7


class Offer(NamedTuple):
    """The greater is the better."""

    fits: bool  # some value under the heading suits the column
    likeness: Likeness
    closeness: float
    position: int
    key: str


# The shapes of unit that each kind takes.
_SHAPES = {
    **dict.fromkeys(["minutes", "wait"], ("time",)),
    "amount": ("time", "pace"),
    "work": ("time", "pace", "rate"),
    "seconds": ("time", "pace"),
    "rate": ("rate", "pace"),
    "whole": ("count",),
    "number": ("count", "rate", "money", "money/time"),
    "money": ("money",),
    "hourly": ("money", "money/time", "rate"),
    "percent": ("share",),
    **dict.fromkeys(["latitude", "longitude", "position"], ("angle",)),
}
_A_DAY = 1440
_NAMING = frozenset({"id", "number", "name", "code", "reference", "key", "label"})
_PLANNED = frozenset(
    {"planned", "estimated", "standard", "expected", "required", "scheduled", "forecast", "requested", "allowed"}
)
_IDLE = {
    "text": _NAMING,
    **dict.fromkeys(TIMES, _PLANNED | {"time", "length"}),
    **dict.fromkeys(DATES, _PLANNED | {"date", "time", "hour", "day", "timestamp", "local", "at", "by", "on"}),
    **dict.fromkeys(
        ["latitude", "longitude", "position"],
        frozenset({"coordinate", "gps", "geo", "wgs84", "decimal", "n", "e", "w", "north", "east", "west", "south"}),
    ),
}
_IDLE["position"] |= {"latitude", "longitude"}
_IDLE_IN_NUMBERS = _PLANNED | {"number", "count", "value", "level"}
_CONTRARY = {"actual", "abandoned", "lost", "missed", "remaining", "idle", "wait", "queue", "lead", "max", "down", "id"}
_CONTRARY_IN_TIMES = {"start", "end", "due", "delivery"}


def takes_unit(column: Column, heading: Heading) -> bool:
    unit = as_time(heading.unit) if column.kind in (*TIMES, "rate") else heading.unit
    if (
        column.kind == "rate"
        and unit
        and unit.per
        and (unit.per.dimension == "lot" or (unit.per.size >= _A_DAY and unit.shape == "rate"))
    ):
        return False  # since a shift or a working day has no fixed length
    if unit is None or unit.shape == "lot" or column.kind == "figure":
        return True
    is_a_word = unit.shape == "time" and not heading.words.isdisjoint(["hour", "day"])  # as in "Delivery day"
    return unit.shape in _SHAPES.get(column.kind, ()) or (is_a_word and column.kind in DATES)


def compare(heading: Heading, column: Column, layout: Layout) -> tuple[Likeness, float]:
    """The likeness to the nearest of the column's own headings, and how close it is among others as like."""
    if column.exact:
        return Likeness.LITERAL if heading.text == column.also != "" else Likeness.NONE, 0
    if not heading.words or heading.text.endswith(DETAIL_MARK):
        return Likeness.NONE, 0
    is_of_its_unit = takes_unit(column, heading)
    idle = _IDLE.get(column.kind, _IDLE_IN_NUMBERS) | layout.idle_words
    words = _comparable({*heading.subject, *(word for word in heading.asides if word in idle)}, column)
    if column.kind in TIMES and heading.unit and is_of_its_unit:
        words |= {"time"}
    elif column.kind in DATES and heading.unit:
        words |= {"date" if "day" in heading.words else "time"}
    if (
        column.kind == "rate"
        and heading.unit
        and is_of_its_unit
        and words <= idle | {"time", "run", "process", "cycle"}
    ):
        return Likeness.TRANSLATED, 0  # the unit says it all

    def likeness(phrase: Phrase) -> tuple[Likeness, float]:
        if heading.letters == phrase.letters and is_of_its_unit | (heading.words == phrase.words):
            return Likeness.LITERAL, 0
        if heading.words == phrase.words:
            return Likeness.TRANSLATED, 0
        own = _comparable(set(phrase.words), column)
        if own <= words | set(heading.asides) and heading.asides and own >= words:
            is_whole = own >= set(heading.asides) - idle  # as "X (lon)" is
            return (
                Likeness.QUALIFIED if is_whole else Likeness.WITH_ASIDE
            ) if is_of_its_unit else Likeness.RESEMBLES, 0
        if not own or not own <= words:
            return Likeness.NONE, 0
        # "Job name" is no "Name" in a table where that means the operation's.
        if not is_of_its_unit or not words - own <= (_NAMING if column.kind == "text" and own <= _NAMING else idle):
            return Likeness.RESEMBLES, len(own - idle)
        if set(heading.asides) - idle:
            return Likeness.WITH_ASIDE, 0
        return Likeness.PADDED if words - own else Likeness.QUALIFIED, len(own - idle) - len(words - own)

    ranked = ((*likeness(phrase), index) for index, phrase in enumerate(column.phrases))
    best, closeness, index = max(ranked, key=lambda own: (own[0], own[1], -own[2]))
    return best, closeness - index / 100


def _comparable(words: set[str], column: Column) -> set[str]:
    return {"time" if word == "duration" else word for word in words} if column.kind in TIMES else words


def offers(layout: Layout, headings: Mapping[int, Heading], fits: Callable[[int, Column], bool]) -> list[Offer]:
    """Every likeness between these headings and the layout's columns, the best first."""
    found = [
        Offer(fits(position, column), likeness, closeness, position, column.key)
        for position, heading in headings.items()
        if position < COLUMNS_SEARCHED
        for column in layout.fields.values()
        for likeness, closeness in [compare(heading, column, layout)]
        if likeness
    ]
    likely = {(offer.position, offer.key) for offer in found if offer.likeness > Likeness.RESEMBLES}
    for position, heading in headings.items():
        for column in layout.fields.values() if heading.words in ({"time"}, {"hour"}) else ():
            if (position - 1, column.clock_of) in likely and fits(position, column):
                # It is likelier a duration, unless another column gives that.
                is_spare = any(at != position and layout.fields[key].kind == "work" for at, key in likely)
                found.append(Offer(True, Likeness.LITERAL if is_spare else Likeness.BESIDE, 1, position, column.key))
    return sorted(found, key=lambda offer: (*offer[:3], -offer.position), reverse=True)


def accepted(
    layout: Layout, headings: Mapping[int, Heading], found: Sequence[Offer], taken: Sequence[str] = ()
) -> list[Offer]:
    """At most one offer for each heading, and for each column that is not `taken`."""
    chosen: dict[int, Offer] = {}
    keys = list(taken)

    def take(offer: Offer) -> None:
        if offer.position not in chosen and (offer.key not in keys or layout.fields[offer.key].many):
            chosen[offer.position] = offer
            keys.append(offer.key)

    for offer in found:
        column = layout.fields[offer.key]
        # Where no value suits, only its own title holds a column, whose cells are then the ones at fault.
        is_title = column.exact or headings[offer.position].letters == column.phrases[0].letters
        is_held = is_title or (offer.likeness >= Likeness.TRANSLATED and (column.required or column.guessed))
        is_held |= offer.likeness >= Likeness.QUALIFIED and column.required
        if offer.likeness > Likeness.RESEMBLES and (offer.fits or is_held):
            take(offer)
    for column in sorted(layout.columns, key=lambda own: not own.required):
        if (column.required or column.guessed) and not {column.key, *column.unless} & set(keys):
            like = [
                offer
                for offer in found
                if offer.key == column.key and offer.fits and offer.position not in chosen
                if takes_unit(column, headings[offer.position]) and _CONTRARY.isdisjoint(headings[offer.position].words)
                if column.kind not in TIMES or _CONTRARY_IN_TIMES.isdisjoint(headings[offer.position].words)
            ]
            if len(like) == 1:
                take(like[0])
    return [offer for offer in chosen.values() if layout.fields[offer.key].clock_of in ("", *keys)]
