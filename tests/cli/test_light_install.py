"""With NumPy, click and tomlkit alone, a command works or names the package that it lacks."""

import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from helpers.files import ROOT

from dhw_fmu.cli.missing import REQUIREMENTS

LIGHT = {"numpy", "click", "tomlkit"}


@pytest.fixture(scope="module")
def light(tmp_path_factory):
    """Runs dhw-fmu in a Python that has no site-packages but the light ones."""
    packages = tmp_path_factory.mktemp("light")
    for name in LIGHT | ({"colorama"} if sys.platform == "win32" else set()):
        folder = os.path.dirname(__import__(name).__file__)
        for source in filter(os.path.exists, (folder, f"{folder}.libs")):
            target = packages / os.path.basename(source)
            if sys.platform == "win32":  # where few users may make symbolic links
                shutil.copytree(source, target, ignore=shutil.ignore_patterns("tests"))
            else:
                target.symlink_to(source)

    def run(line):
        env = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(packages)])}
        command = [sys.executable, "-S", "-m", "dhw_fmu", *line.split()]
        return subprocess.run(command, env=env, capture_output=True, text=True)

    return run


@pytest.mark.parametrize(
    "line",
    [
        "generate --households 4 --year 2027 -o a.txt",
        "init -o a.toml",
        "build --runtime standalone -o a.fmu",
        "build flats --fmi 1 -o a.fmu",
    ],
)
def test_these_need_nothing_more(line, light):
    done = light(line)
    assert done.returncode == 0, done.stderr
    assert os.path.getsize(line.split()[-1]) > 1000


@pytest.mark.parametrize(
    ("line", "package"),
    [
        ("build -o a.fmu", "pythonfmu==0.7.0"),
        ("generate --step 1h -o a.parquet", "pyarrow"),
        ("generate --year 2027 --set calendar.country=DE -o a.txt", "holidays"),
        ("report --set days=2 -o a.html", "plotly"),
        ("report --set days=2 -o a.png", "matplotlib"),
        ("ui --port 0", "(starlette|uvicorn)"),
    ],
)
def test_any_other_names_its_package(line, package, light):
    done = light(line)
    assert done.returncode == 2, done.stderr
    assert re.search(f"pip install {package}$", done.stderr)
    assert os.listdir() == []


def test_each_dependency_can_be_named():
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"][
        "dependencies"
    ]
    named = {re.match(r"[\w-]+(==[\d.]+)?", dependency)[0] for dependency in dependencies}
    assert set(REQUIREMENTS.values()) == named - LIGHT - {"tzdata"}
