"""Tags and filters that every template has."""

from datetime import datetime
from functools import cache
from zoneinfo import ZoneInfo

from django import template
from django.forms import BoundField
from django.templatetags.static import static
from django.utils.html import format_html
from django.utils.timesince import timesince
from django.utils.timezone import now

from dss.limits import MAX_INPUT_BYTES

register = template.Library()


@register.simple_tag
@cache
def icon(name: str) -> str:
    return format_html('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', static("dss/icons.svg"), name)


@register.simple_tag
def max_input_bytes() -> int:
    return MAX_INPUT_BYTES


@register.filter
def wall_clock(moment: str | datetime | None, zone: ZoneInfo) -> str:
    """Like "Mon 15 Mar 08:00", with the year unless it is within five months of today."""
    if not moment:
        return ""
    local = datetime.fromisoformat(moment) if isinstance(moment, str) else moment
    local = local.astimezone(zone) if local.tzinfo else local
    year = "" if abs((local.date() - now().date()).days) < 150 else f" {local.year}"
    return f"{local:%a} {local.day} {local:%b}{year}, {local:%H:%M}"


@register.filter
def ago(moment: datetime) -> str:
    return "just now" if (now() - moment).total_seconds() < 60 else f"{timesince(moment, depth=1)} ago"


@register.filter
def figure(value: float | None) -> str:
    """Thousands separated, with one decimal below 100."""
    if value is None:
        return ""
    return (f"{value:,.0f}" if abs(value) >= 100 or isinstance(value, int) else f"{value:,.1f}").replace("-", "−")


@register.filter
def signed(value: float) -> str:
    return f"{'+' if value > 0 else ''}{figure(value)}"


@register.filter
def brief(value: float | str | None) -> str:
    """Any number to five significant digits, without the zeros after it. Text stays as it is."""
    if value is None or isinstance(value, str):
        return value or "–"
    return (f"{value:,.0f}" if 1e4 <= abs(value) < 1e12 else f"{value:,.5g}").replace("-", "−")


@register.filter
def precise(value: float | str | None) -> str:
    """To seven significant digits, or whole if it has more before the point."""
    if value is None or isinstance(value, str):
        return "–"
    return (f"{value:,.0f}" if abs(value) >= 1e7 else f"{value:,.7g}").replace("-", "−")


@register.filter
def fine_percent(share: float) -> str:
    return "< 0.01%" if 0 < share < 0.00005 else f"{share:.2%}"


@register.filter
def item(row: dict[str, object], key: str) -> object:
    return row[key]


@register.filter
def percent(share: float) -> str:
    return f"{share:.0%}"


@register.filter
def span_of_hours(hours: float) -> str:
    """Its size, in minutes, hours or days as suits it."""
    size = abs(hours)
    return f"{60 * size:.0f} min" if size < 1 else f"{size:.1f} h" if size < 48 else f"{size / 24:,.1f} days"


@register.filter
def hours_and_minutes(minutes: int | None) -> str:
    hours, rest = divmod(minutes or 0, 60)
    return " ".join([f"{hours:,} h"] * bool(hours) + [f"{rest} min"] * bool(rest or not hours))


@register.filter
def span_of_seconds(seconds: float) -> str:
    if seconds < 10:
        return f"{round(seconds, 2 if seconds < 1 else 1):g} s"
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 10:
        return span_of_hours(seconds / 3600)
    return " ".join(f"{count} {unit}" for count, unit in ((minutes, "min"), (rest, "s")) if count)


@register.filter
def labelled(field: BoundField) -> str:
    """A field's widget that names itself, for a table cell."""
    return field.as_widget(attrs={} if field.use_fieldset else {"aria-label": str(field.label)})
