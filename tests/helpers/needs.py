"""Skips a test, with the reason, if it lacks an outside program, package or data set."""

import importlib.util
import shutil
import sys
from pathlib import Path

import pytest
from helpers.files import ROOT

DATA = ROOT.parent / "shared" / "data"


def reference_data(name):
    if not (DATA / name).exists():
        pytest.skip(f"needs the reference data ../shared/data/{name}")
    return DATA / name


def program(name):
    return shutil.which(name) or pytest.skip(f"needs the program {name}")


def package_folder(name):
    """Without importing it, as the hosts' native libraries do not all get on in one process."""
    spec = importlib.util.find_spec(name)
    if spec is None:
        pytest.skip(f"needs the Python package {name}")
    return Path(spec.submodule_search_locations[0])


def needs_python_fmu():
    if sys.platform == "darwin":
        pytest.skip("pythonfmu has no loader for macOS")
