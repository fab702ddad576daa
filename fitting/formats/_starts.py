"""Starts as people type them: a=1, b=2e-3."""

import re
from collections.abc import Mapping

from dss.errors import InputError, Problem, quoted
from dss.tables import read_number

_NAME = r"(?:`[^`]+`|[^\s=,;`]+)"
_BETWEEN = re.compile(rf"[,;\s]+(?={_NAME}\s*=)")
_LONGEST = 20_000


def read_start(text: str) -> dict[str, float]:
    """A comma inside a value is a decimal comma. Raises InputError."""
    start: dict[str, float] = {}
    try:
        if len(text) > _LONGEST:
            raise ValueError(f"is longer than {_LONGEST:,} characters")
        for entry in filter(None, _BETWEEN.split(" ".join(text.split()).strip(",; "))):
            if not (found := re.fullmatch(rf"({_NAME})\s*=\s*([^=]+)", entry)):
                raise ValueError(f"{quoted(entry)} must be a name and its value; write them like a=1, b=0.5")
            if (name := found[1].strip("`")) in start:
                raise ValueError(f"{quoted(name)} is given twice")
            start[name] = read_number(found[2], None if "," in found[2] else "point")
    except ValueError as error:
        raise InputError([Problem(str(error), "start", ("start",))]) from None
    return start


def start_text(start: Mapping[str, float]) -> str:
    names = (name if re.fullmatch(_NAME, name) else f"`{name}`" for name in start)
    return ", ".join(
        f"{name}={repr(value).removesuffix('.0')}" for name, value in zip(names, start.values(), strict=True)
    )
