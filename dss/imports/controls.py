"""The preview's controls. Each is named after the path in the options that it sets."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.http import QueryDict

from dss.documents import load_json
from dss.errors import InputError

Path = list[str]
Change = tuple[Path, Any]

_MAY_BE_EMPTY = ("columns", "table")  # elsewhere an empty value takes a choice back


class Control(NamedTuple):
    name: str
    value: str
    choices: Mapping[str, str]  # none for free text


class Answer(NamedTuple):
    """A button."""

    label: str
    value: str


class Controls:
    """The page carries what each showed, so that only what the user changed counts as chosen."""

    def __init__(self) -> None:
        self._shown: dict[str, str] = {}

    def add(self, path: Path, value: str, choices: Mapping[str, str] | None = None, place: str = "") -> Control:
        """`place` tells apart two controls for one path."""
        self._shown[name := json.dumps([place, *path])] = value
        return Control(name, value, choices or {})

    @property
    def shown(self) -> str:
        return json.dumps(self._shown)


def answer(label: str, path: Path, value: Any) -> Answer:
    return Answer(label, json.dumps([path, value]))


def changes_in(sent: QueryDict) -> Iterator[Change]:
    """Raises InputError. A button's value of None stands for the boxes that are ticked under its path,
    and False takes a choice back.
    """
    try:
        for name, shown in load_json(sent.get("shown") or "{}").items():
            if (value := sent.get(name, shown)) != shown:
                _, *path = map(str, load_json(name))
                yield path, value if value or not set(_MAY_BE_EMPTY).isdisjoint(path[2:3]) else None
        if pressed := sent.get("answer"):
            path, value = load_json(pressed)
            yield (
                list(map(str, path)),
                sent.getlist(json.dumps(path)) if value is None else None if value is False else value,
            )
    except (AttributeError, TypeError, ValueError):
        raise InputError.at("the page", "is out of date; load it again") from None
