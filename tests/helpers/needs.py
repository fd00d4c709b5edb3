"""Skips a test, with the reason, if it lacks an outside program, package or data set."""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

import pytest

from validation.data import VARIABLE


def reference_data(name):
    """Only a test with the marker outside_data finds any."""
    folder = os.environ.get(VARIABLE)
    if not (folder and Path(folder, name).exists()):
        pytest.skip(f"needs others' data in ${VARIABLE}/{name}, and the marker outside_data")
    return Path(folder, name)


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
