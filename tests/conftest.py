import os
import sys

import pytest
from helpers.browser import chromium
from helpers.processes import Outcome
from hypothesis import HealthCheck, settings

import dhw_fmu
from dhw_fmu.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# For the workers and all that they start. They fill the cores, and OpenBLAS's threads would spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# They come first, so that no worker is left alone with one of them at the end.
LONGEST_FILES = ("test_same_year.py", "test_docs.py", "test_fmu_and_schedule.py")


def pytest_collection_modifyitems(config, items):
    marker = os.environ.get("LEAVE_OUT_MARKER", "")
    config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker(marker)])
    items[:] = [item for item in items if not item.get_closest_marker(marker)]
    items.sort(key=lambda item: item.path.name not in LONGEST_FILES)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _skip_as_failure((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _skip_as_failure((yield))


def _skip_as_failure(report):
    if report.skipped and os.environ.get("DHW_FMU_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Nothing may skip here: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _outside_data_only_with_the_marker(request, monkeypatch):
    if not request.node.get_closest_marker("outside_data"):
        monkeypatch.delenv("DHW_FMU_DATA", raising=False)


@pytest.fixture(scope="session")
def year():
    return dhw_fmu.generate(dhw_fmu.load_model())


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs dhw-fmu in this process. A traceback would fail the test."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["dhw-fmu", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code, *capsys.readouterr())

    return run
