"""The units that people use, and the places in a queue's document that fields stand for."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django import forms

from dss.web.forms import NumberField, WholeNumberField
from queueing.forms.fields import MinutesField, PercentField

Conversion = Callable[[Any, int], Any]  # of a value, given the seconds in the document's unit of time


def _unchanged(value: Any, seconds: int) -> Any:
    return value


class Unit(NamedTuple):
    field: Callable[..., forms.Field]
    shown: Conversion = _unchanged
    stored: Conversion = _unchanged


def _minutes_each(rate: float, seconds: int) -> float:
    return seconds / 60 / rate if rate else 0


TEXT, COUNT, NUMBER = Unit(forms.CharField), Unit(WholeNumberField), Unit(NumberField)
AN_HOUR = Unit(NumberField, lambda rate, seconds: rate * 3600 / seconds, lambda rate, seconds: rate * seconds / 3600)
MINUTES = Unit(MinutesField, lambda time, seconds: time * seconds / 60, lambda time, seconds: time * 60 / seconds)
SECONDS = Unit(NumberField, lambda time, seconds: time * seconds, lambda time, seconds: time / seconds)
MINUTES_EACH = Unit(MinutesField, _minutes_each, _minutes_each)
MINUTES_FOR_SECONDS = Unit(MinutesField, lambda time, _: time / 60, lambda time, _: time * 60)
PERCENT = Unit(PercentField, lambda share, _: 100 * share, lambda share, _: share / 100)


def one_of(choices: Mapping[str, str]) -> Unit:
    return Unit(lambda **options: forms.ChoiceField(choices=choices, **options))


class Setting(NamedTuple):
    place: str  # with dots between its keys; "options" is the run's, and not the document's
    label: str
    unit: Unit
    placeholder: str = ""
    help_text: str = ""
    required: bool = False

    @property
    def name(self) -> str:
        return self.place.replace(".", "-")
