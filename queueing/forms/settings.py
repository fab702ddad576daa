"""A form over parts of a queue's document."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict

from dss.documents import Json
from dss.errors import InputError, sentence
from queueing.documents._queue import SECONDS_IN
from queueing.forms.units import MINUTES_EACH, Setting, Unit


class SettingsForm(forms.Form):
    """Only the fields that the user changed are written, so figures keep their digits and others' changes stay."""

    GROUPS: Mapping[str, list[Setting]] = {}

    def __init__(self, data: QueryDict | Json | None, document: Json) -> None:
        super().__init__(data)
        self.seconds = SECONDS_IN[document.get("time_unit", "hour")]
        self.settings = {setting.name: setting for group in self.GROUPS.values() for setting in group}
        for name, setting in self.settings.items():
            value = _at(document, setting.place)
            value = None if value is None else setting.unit.shown(value, self.seconds)
            self.initial = {**self.initial, name: float(f"{value:.6g}") if isinstance(value, float) else value}
            self.fields[name] = setting.unit.field(
                label=setting.label, required=setting.required, help_text=setting.help_text, show_hidden_initial=True
            )
            self.fields[name].widget.attrs |= {"placeholder": setting.placeholder} if setting.placeholder else {}

    @property
    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[setting.name] for setting in group]) for title, group in self.GROUPS.items()]

    def laid_over(self, document: Json) -> Json:
        changed = [name for name in self.changed_data if name in self.settings and not name.startswith("options-")]
        for name in changed:
            document = _with(document, self.settings[name].place.split("."), self._stored(name))
        return document

    def options(self) -> Json:
        given = {
            name.removeprefix("options-"): self._stored(name) for name in self.settings if name.startswith("options-")
        }
        return {key: value for key, value in given.items() if value is not None}

    def show(self, error: InputError) -> None:
        """Put each fault at its field."""
        for problem in error.problems:
            key = "-".join(map(str, problem.path)) or problem.place
            name = next((name for name in self.settings if name == key or name.endswith(f"-{key}")), None)
            if name:
                self.add_error(name, sentence(_in_its_unit(problem.message, self.settings[name].unit, self.seconds)))
            else:
                self.add_error(None, sentence(str(problem)))

    def _stored(self, name: str) -> Any:
        value = self.cleaned_data[name]
        return None if value in (None, "", []) else self.settings[name].unit.stored(value, self.seconds)


def _in_its_unit(message: str, unit: Unit, seconds: int) -> str:
    if not (match := re.fullmatch(r"must be (more than|at least|at most) ([\d,.e+-]+), not .*", message)):
        return message
    bound = float(match[2].replace(",", ""))
    if unit is MINUTES_EACH:
        return "must be more than 0" if not bound else "is out of range"
    return f"must be {match[1]} {unit.shown(bound, seconds):,.10g}"


def _at(document: Any, place: str) -> Any:
    for key in place.split("."):
        document = (document or {}).get(key)
    return document


def _with(document: Json, keys: list[str], value: Any) -> Json:
    """A copy. What is left empty is left out."""
    key, *rest = keys
    inner = _with(document.get(key, {}), rest, value) or None if rest else value
    return {name: held for name, held in (document | {key: inner}).items() if held is not None}
