"""A heading as words and qualifiers: "Avg Talk (s)" is the word "talk", a mean, in seconds."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from dss.tables._options import DateOrder
from dss.tables._units import HOURS, PIECE, SECONDS, Unit, take_unit, unit_named
from dss.tables._vocabulary import english_words, letters_of

DETAIL_MARK = " (detail)"  # after a heading, it keeps the column as a detail whatever its words are

_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^][]*)]")
_CLOCK_FORM = re.compile(r"\[?\b(h+|m+)]?:(?:mm|ss)(?::ss)?\b", re.IGNORECASE)
_DATE_FORM = re.compile(
    r"\b(?:(dd?|jj|tt)[-/.]?mm?|(mm?)[-/.]?dd?)[-/.]?[yaj]{2,4}\b|\byy(?:yy)?[-/.]?mm[-/.]?dd\b", re.I
)
_RANK_OF_ONE = re.compile(r"\b1 ?(?:[=:]|is)? ?(?:(high|first|top|most|urgent)|low|last|least)[^()[\]]*", re.IGNORECASE)
_A_NAME = re.compile(r"[a-z] [A-Z]$|^M[ _]?2$")  # "Press S" is in no seconds, nor "M2" in square metres
_FOR_ONE_PIECE = {"cycle", "unit", "piece", "unitario", "unitaire"}  # as in "Cycle time" and "Stückzeit"


@dataclass(frozen=True)
class Heading:
    text: str
    letters: str  # all of it, less case, accents and signs
    words: frozenset[str]  # all of it, in English
    subject: tuple[str, ...]  # the words outside brackets, less the qualifiers
    asides: tuple[str, ...]  # the words in brackets that are no qualifiers
    unit: Unit | None
    clock: Unit | None  # of what stands before the colon in 1:20, if the heading tells
    date_order: DateOrder | None
    is_total: bool
    is_utc: bool
    one_is_first: bool | None = None  # among priorities

    def in_unit(self, text: str) -> "Heading":
        """With the qualifiers that a user, or a row of units, gives. Raises ValueError."""
        said = read_heading(f"x ({text})")
        if said.one_is_first is not None:
            return replace(self, one_is_first=said.one_is_first)
        if said.asides or not (said.unit or said.clock or said.is_total or "mean" in said.words):
            raise ValueError(text)
        return replace(self, unit=said.unit, clock=said.clock, is_total=said.is_total, asides=())


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    rest, clock, order = text[:200], None, None
    if form := _CLOCK_FORM.search(rest):
        rest, clock = rest.replace(form[0], " "), HOURS if form[1][0] in "hH" else SECONDS
    if form := _DATE_FORM.search(rest):
        rest, order = rest.replace(form[0], " "), "day-first" if form[1] else "month-first" if form[2] else "year-first"
    if rank := _RANK_OF_ONE.search(rest):
        rest = rest.replace(rank[0], " ")
    rest = re.sub(r"(?:/ ?|(?<=per ))M\b", "/1000", rest).replace("per /", "/")  # as printers write a thousand
    if re.search("zeit|dauer|stk|stück", rest, re.IGNORECASE):  # in German, Std is hours and not standard
        rest = re.sub(r"(?i)\bstd\b", "hours", rest)
    outside = _BRACKETS.sub(" ", rest).strip()
    unit, subject = take_unit(words := english_words(outside), in_brackets=False)
    if _A_NAME.search(outside) and {"time", "duration", "per"}.isdisjoint(words):
        unit, subject = None, list(words)
    asides: list[str] = []
    for inside in map("".join, _BRACKETS.findall(rest)):
        own, others = (
            (whole, []) if (whole := unit_named(inside)) else take_unit(english_words(inside), in_brackets=True)
        )
        unit, asides = _joined(unit, own), asides + others
    if not (unit and unit.per) and _FOR_ONE_PIECE & set(subject) and {"time", "duration"} & set(subject):
        unit, subject = Unit(unit.of if unit else None, PIECE), [word for word in subject if word not in _FOR_ONE_PIECE]
    flags = {"total", "mean", "utc", "gmt"}
    found = flags & {*subject, *asides}
    return Heading(
        text,
        letters_of(text),
        frozenset(english_words(rest)),
        tuple(word for word in subject if word not in flags and word != "per"),
        tuple(word for word in asides if word not in flags),
        unit,
        clock,
        order,  # type: ignore[arg-type]
        is_total=("total" in found or "per interval" in " ".join(english_words(rest))) and "mean" not in found,
        is_utc=bool(found & {"utc", "gmt"}),
        one_is_first=bool(rank[1]) if rank else None,
    )


def _joined(outside: Unit | None, inside: Unit | None) -> Unit | None:
    """ "Time per piece (s)" and "Minutes (per piece)" each give half of their unit in brackets."""
    if not (outside and inside):
        return inside or outside
    return Unit(inside.of or outside.of, inside.per or outside.per)
