"""Guards against lost updates: a write may name the version that its writer last read."""

import hashlib
import json

from dss.errors import StaleError


def version_of(value: object) -> str:
    """For JSON that has no counter of its own."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def check_version(what: str, current: str | int, read: str | None) -> None:
    if read is not None and read != str(current):
        raise StaleError.at(what, "has been changed by somebody else since you read it")
