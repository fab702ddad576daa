"""Times in documents: ISO 8601 to the minute, local to the shop unless they carry an offset."""

from datetime import date, datetime, timedelta
from functools import cache
from typing import Annotated
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, PlainSerializer, PlainValidator, WithJsonSchema

from dss.errors import quoted, suggestion

FIRST_YEAR, LAST_YEAR = 1980, 2199
_DATE_ONLY_LENGTH = len("2027-03-19")


def moment_text(moment: datetime) -> str:
    return moment.isoformat(timespec="minutes")


def on_wall_clock(moment: datetime, zone: ZoneInfo) -> datetime:
    """To the minute, and with an offset only in an hour that the wall clock shows for the second time."""
    local = moment.astimezone(zone).replace(second=0, microsecond=0)
    return datetime.fromisoformat(local.isoformat()) if local.fold else local.replace(tzinfo=None)


def moment_words(moment: datetime, this_year: int) -> str:
    return f"{moment:%a} {moment.day} {moment:%b}{f' {moment.year}' * (moment.year != this_year)}, {moment:%H:%M}"


def duration_words(minutes: int) -> str:
    """Like "2 h 5 min", or "3.5 days" from two days on."""
    hours, rest = divmod(minutes, 60)
    if hours >= 48:
        return f"{minutes / 1440:,.1f} days"
    return f"{hours} h {rest} min".removeprefix("0 h ").replace(" h 0 min", " h")


def epoch_minute(moment: datetime, zone: ZoneInfo) -> int:
    """Minutes since 1970. A wall-clock time that happens twice is its first occurrence."""
    return round((moment if moment.tzinfo else moment.replace(tzinfo=zone)).timestamp() / 60)


def read_moment(value: object) -> datetime:
    try:
        moment = value if isinstance(value, datetime) else datetime.fromisoformat(str(value))
    except ValueError:
        moment = None
    if moment is None or not isinstance(value, str | date):
        raise ValueError(f"must be an ISO 8601 time such as 2027-03-15T08:00, not {quoted(value)}")
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise ValueError(f"must lie in the years {FIRST_YEAR} to {LAST_YEAR}, not in {moment.year}")
    if moment.second or moment.microsecond:
        return (moment + timedelta(seconds=30)).replace(second=0, microsecond=0)
    return moment


def read_deadline(value: object) -> datetime:
    """As `read_moment`, but a date alone is the end of that day."""
    moment = read_moment(value)
    return moment.replace(hour=23, minute=59) if len(str(value)) <= _DATE_ONLY_LENGTH else moment


def _read_day(value: object) -> date:
    try:
        return date.fromisoformat(value.isoformat() if isinstance(value, date) else value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise ValueError(f"must be a date such as 2027-03-26, not {quoted(value)}") from None


@cache
def zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def zone_or_utc(name: object) -> str:
    return name if isinstance(name, str) and name in zone_names() else "UTC"


def _check_zone(name: str) -> str:
    if name not in zone_names():
        hint = suggestion(name, zone_names()) or "; write it like Europe/Lisbon"
        raise ValueError(f"unknown time zone {quoted(name)}{hint}")
    return name


_AS_TEXT = PlainSerializer(moment_text, return_type=str)
_MOMENT_SCHEMA = WithJsonSchema({"type": "string", "examples": ["2027-03-15T08:00"]})

Moment = Annotated[datetime, PlainValidator(read_moment), _AS_TEXT, _MOMENT_SCHEMA]
Deadline = Annotated[datetime, PlainValidator(read_deadline), _AS_TEXT, _MOMENT_SCHEMA]
Day = Annotated[
    date,
    PlainValidator(_read_day),
    PlainSerializer(date.isoformat, return_type=str),
    WithJsonSchema({"type": "string", "format": "date"}),
]
ZoneName = Annotated[str, AfterValidator(_check_zone)]
