"""Weekdays, clock times, and spans that come round every week."""

import re
from collections.abc import Sequence
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field, WithJsonSchema, field_validator

from dss.documents import Document
from dss.errors import quoted

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
MINUTES_A_DAY = 24 * 60
MINUTES_A_WEEK = 7 * MINUTES_A_DAY

_DAY_NAMES = (  # in English, which comes first, and in Portuguese, Spanish, French and German
    "monday segunda lunes lundi montag",
    "tuesday terça terca martes mardi dienstag",
    "wednesday quarta miércoles miercoles mercredi mittwoch",
    "thursday quinta jueves jeudi donnerstag",
    "friday sexta viernes vendredi freitag",
    "saturday sábado sabado samedi samstag",
    "sunday domingo dimanche sonntag",
)
_DAY_GROUPS = {"weekdays": "mon-fri", "weekends?": "sat-sun", "daily|every day|all": "mon-sun"}


def _check_clock(text: str) -> str:
    if not re.fullmatch(r"([01][0-9]|2[0-3]):[0-5][0-9]|24:00", text):
        raise ValueError(f"must be a clock time such as 08:00, not {quoted(text)}")
    return text


Clock = Annotated[str, AfterValidator(_check_clock), WithJsonSchema({"type": "string", "examples": ["08:00"]})]


class Shift(Document):
    """A shift whose `to` is not after its `from` ends next day."""

    days: list[Weekday] = Field(max_length=len(WEEKDAYS))
    from_: Clock = Field(alias="from")
    to: Clock

    @field_validator("from_")
    @classmethod
    def _begins_within_the_day(cls, clock: str) -> str:
        if clock == "24:00":
            raise ValueError("a shift that begins at midnight begins at 00:00")
        return clock


def clock_minutes(clock: str) -> int:
    return 60 * int(clock[:2]) + int(clock[3:])


def clock_text(minutes: int) -> str:
    return f"{minutes % MINUTES_A_DAY // 60:02}:{minutes % 60:02}"


def minutes_between(first: str, last: str) -> int:
    """From one clock time to the next time that the clock shows another: a whole day if they are the same."""
    return (clock_minutes(last) - clock_minutes(first)) % MINUTES_A_DAY or MINUTES_A_DAY


def weekday_named(word: str) -> Weekday | None:
    """From its name, or as much of it as tells it apart."""
    stem = word.lower().removesuffix(".").removesuffix("-feira")
    if stem == "do":  # Donnerstag, since domingo is shortened to dom
        return "thu"
    for count in (1, None):
        if days := [
            day
            for day, names in zip(WEEKDAYS, _DAY_NAMES, strict=True)
            if any(n.startswith(stem) for n in names.split()[:count])
        ]:
            return days[0] if len(days) == 1 else None
    return None


def read_days(text: str) -> list[str]:
    """From "Mon, Tue", "mon-fri" or "weekdays"."""
    spelt = " ".join(text.lower().split())
    if spelt in ("none", "-", "[]"):
        return []
    for group, span in _DAY_GROUPS.items():
        spelt = re.sub(rf"\b({group})\b", span, spelt)
    days = []
    spelt = re.sub(r" (and|e|y|et|und) ", " ", spelt.replace("-feira", ""))
    for part in re.findall(r"[^\s,;/+&.]+", re.sub(r"\.?\s*([-–—]|\b(to|a|à|au|bis)\b)\s*", "-", spelt)):
        ends = [WEEKDAYS.index(day) if (day := weekday_named(word)) else -1 for word in part.split("-")]
        if len(ends) > 2 or -1 in ends:
            raise ValueError(f"{quoted(text)} is not a list of weekdays; write it like Mon-Fri or Mon, Wed")
        first, last = ends[0], ends[-1]
        days += [WEEKDAYS[(first + offset) % 7] for offset in range((last - first) % 7 + 1)]
    return list(dict.fromkeys(days))


def days_text(days: Sequence[str]) -> str:
    if len(days) > 2 and " ".join(days) in " ".join(WEEKDAYS):
        return f"{days[0].title()}-{days[-1].title()}"
    return ", ".join(day.title() for day in days) or "none"
