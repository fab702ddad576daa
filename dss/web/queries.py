"""Values in a query string."""

from dss.errors import InputError, quoted

_MOST_DIGITS = 18


def whole_number(name: str, text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS):
        raise InputError.at(name, f"must be an id or a whole number, not {quoted(text)}")
    return int(text)
