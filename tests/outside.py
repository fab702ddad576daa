"""Programs and reference files that a clone may lack."""

import importlib
import os
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def program(name, *other_places):
    """Its path. Without it the test skips, or fails under CI."""
    found = shutil.which(name) or next(filter(None, map(shutil.which, other_places)), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return found


def chromium():
    """The one that CHROMIUM names, or else the lightest that is installed."""
    if "CHROMIUM" in os.environ:
        return program(os.environ["CHROMIUM"])
    on_a_mac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
    return program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", on_a_mac)


def reference_file(name):
    if not (SHARED / name).exists():
        pytest.skip(f"the reference file ../shared/{name} is absent")
    return SHARED / name


def reference_tool(name):
    folder = str(reference_file(f"tools/{name}.py").parent)
    if folder not in sys.path:
        sys.path.append(folder)
    return importlib.import_module(name)
