"""The environment variables that can be wrong, checked. A message never repeats one, since it may hold a password."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from dss.errors import InputError

_FEWEST_KEY_CHARACTERS = 50
_ESCAPES = "In a password, write characters such as / # @ ? as %2F %23 %40 %3F."
_CONNECTION_SECONDS = 60  # even SQLite's are dear, since each reads the whole schema
_DEFAULT_PORTS = {"http": 80, "https": 443}
# Web threads and workers write at once: readers must not block, and writers must queue rather than fail.
_SQLITE_OPTIONS = {"init_command": "PRAGMA journal_mode=WAL;", "transaction_mode": "IMMEDIATE", "timeout": 120}
# A database that vanishes is noticed in seconds, not hours.
_POSTGRESQL_OPTIONS = {"connect_timeout": 10, "keepalives_idle": 10, "keepalives_interval": 3, "keepalives_count": 3}


def database(home: Path) -> dict[str, Any]:
    found: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": home / "makeready.sqlite3"}
    found["CONN_MAX_AGE"] = _CONNECTION_SECONDS
    form = f"postgresql://user:password@host/name. {_ESCAPES}"
    if url := _url("DATABASE_URL", ("postgresql", "postgres", "pgsql", "sqlite"), form):
        try:
            found = dict(dj_database_url.parse(url, conn_max_age=_CONNECTION_SECONDS, conn_health_checks=True))
        except ValueError:
            raise InputError.at("DATABASE_URL", f"must look like {form}") from None
    defaults = _SQLITE_OPTIONS if "sqlite" in found["ENGINE"] else _POSTGRESQL_OPTIONS
    return found | {"OPTIONS": defaults | found.get("OPTIONS", {})}


def redis_url() -> str:
    form = f"redis://:password@host:6379/0. {_ESCAPES}"
    url = _url("REDIS_URL", ("redis", "rediss", "redis+socket"), form)
    number = urlsplit(url).path.strip("/")
    if number and not number.isdecimal() and not url.startswith("redis+socket"):
        raise InputError.at("REDIS_URL", f"must look like {form}")
    return url


def public_url() -> str:
    """As a browser names it in an Origin header."""
    form = "https://makeready.example.com, with no path"
    if not (url := _url("MAKEREADY_URL", tuple(_DEFAULT_PORTS), form)):
        return ""
    parts = urlsplit(url.lower())
    if not parts.hostname or parts.path.strip("/") or parts.query or parts.username:
        raise InputError.at("MAKEREADY_URL", f"must look like {form}")
    return f"{parts.scheme}://{parts.netloc.removesuffix(f':{_DEFAULT_PORTS[parts.scheme]}')}"


def secret_key() -> str:
    key = os.environ.get("MAKEREADY_SECRET_KEY", "")
    if 0 < len(key) < _FEWEST_KEY_CHARACTERS:
        raise InputError.at("MAKEREADY_SECRET_KEY", f"must have at least {_FEWEST_KEY_CHARACTERS} random characters")
    return key


def _url(variable: str, schemes: tuple[str, ...], form: str) -> str:
    url = os.environ.get(variable, "").strip()
    try:
        parts = urlsplit(url)
        is_sound = not url or (parts.scheme in schemes and parts.port != 0)
    except ValueError:
        is_sound = False
    if not is_sound:
        raise InputError.at(variable, f"must look like {form}")
    return url
