"""What the repository holds beside the package."""

import os
import subprocess
import sys

import pytest
from helpers.files import ROOT
from helpers.needs import program

TOP_LEVEL = """
.ci .clang-format .clang-tidy .gitattributes .github .gitignore .pre-commit-config.yaml biome.jsonc
CHANGELOG.md CITATION.cff CONTRIBUTING.md LICENSE README.md
build_fmu.py hatch_build.py hatch_readme.py pyproject.toml
benchmarks dhw_fmu docs models tests validation website
"""


def tracked_files():
    listed = subprocess.run([program("git"), "ls-files"], cwd=ROOT, capture_output=True, text=True)
    if not listed.stdout:
        pytest.skip("needs a git checkout")
    return listed.stdout.splitlines()


def test_the_top_level_holds_only_what_is_listed():
    assert {name.partition("/")[0] for name in tracked_files()} == set(TOP_LEVEL.split())


def test_only_ci_knows_where_others_data_lie():
    folder = b"/".join([b"..", b"shared"])
    assert [name for name in tracked_files() if folder in (ROOT / name).read_bytes()] == [".ci/run"]


@pytest.mark.parametrize("script", ["blocks", "europe", "flats_preset", "homes", "references"])
def test_a_validation_script_without_the_data_says_where_to_get_them(script):
    command = [sys.executable, ROOT / f"validation/{script}.py"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": ""}, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert done.stderr.startswith("This needs others' data") and "README.md" in done.stderr


def test_the_workflow_runs_the_readmes_commands():
    readme = (ROOT / "README.md").read_text(encoding="utf-8").splitlines()
    workflow = (ROOT / ".github/workflows/test.yml").read_text(encoding="utf-8").splitlines()
    commands = [line for line in readme if line.startswith(("python3 -m", "py -m", ".venv"))]
    assert len(commands) == 4 and set(commands) <= {line.strip() for line in workflow}
