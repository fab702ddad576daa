"""Brings Django up for a command."""

import os

import django
from django.core.management import call_command
from django.db import OperationalError

from dss.errors import InputError


def open_database() -> None:
    """Set Django up and apply any migrations."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "dss.settings"
    try:
        django.setup()
        call_command("migrate", verbosity=0, interactive=False)
    except OSError as error:
        raise InputError.at(str(error.filename), f"cannot be used as MAKEREADY_HOME: {error.strerror}") from None
    except OperationalError as error:
        raise InputError.at("the database", f"cannot be opened: {error}") from None
