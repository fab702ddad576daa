"""The product's settings, in a home folder of their own."""

import atexit
import os
import shutil
import tempfile

if "MAKEREADY_TEST_HOME" not in os.environ:  # pool workers inherit it
    os.environ["MAKEREADY_TEST_HOME"] = tempfile.mkdtemp(prefix="makeready-tests-")
    atexit.register(shutil.rmtree, os.environ["MAKEREADY_TEST_HOME"], ignore_errors=True)
os.environ["MAKEREADY_HOME"] = os.environ["MAKEREADY_TEST_HOME"]
os.environ.update(REDIS_URL="", MAKEREADY_URL="")  # DATABASE_URL stays, and chooses the database that is tested

from dss.settings import *  # noqa: F403
from dss.settings import DATABASES, HOME, INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.jobs.trials"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would scan the static files
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["TEST"] = {"NAME": HOME / "tests.sqlite3"}  # a file, which pool workers can open
