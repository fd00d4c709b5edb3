"""The manual's commands and examples run, and its references match the code."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
import threading
from pathlib import Path

import pytest
from helpers.files import ROOT, saved
from helpers.needs import needs_python_fmu, package_folder, program, reference_data
from helpers.processes import python

import dhw_fmu
from dhw_fmu.cli import cli as commands
from dhw_fmu.core.settings.declarations import KEYS
from dhw_fmu.fmu.variables import MODEL_PARAMETERS, NATIVE
from dhw_fmu.formats.registry import FORMATS
from dhw_fmu.loading import presets
from dhw_fmu.store.slave import VARIABLES
from validation import agreement

PAGES = [
    *("README.md", "CHANGELOG.md", "CONTRIBUTING.md", "validation/README.md"),
    *sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("docs/**/*.md")),
]
SHOWN_ONLY = ("text", "modelica", "idf", "matlab")  # output, or code that the hosts' tests run
TUTORIALS = ["docs/tutorial.md", "docs/tutorial.de.md"]
NOTEBOOK = "docs/python.md"
WITH_OUTSIDE_DATA = (
    "validation/blocks",
    "validation/europe",
    "validation/flats",
    "validation/homes",
    "validation/measured",
)
# What a page's commands need beyond the package, by a word that stands in them.
NEEDS = {
    "energyplus/run.py": lambda: package_folder("pyenergyplus"),
    "validation/energyplus": lambda: package_folder("pyenergyplus"),
    "distributed": lambda: package_folder("distributed"),
    "benchmarks/speed": lambda: (package_folder("OpenDHW"), program("cc")),
    "benchmarks/page": lambda: (package_folder("playwright"), program("chromium")),
    "benchmarks/": lambda: needs_history(),
    **dict.fromkeys(WITH_OUTSIDE_DATA, lambda: reference_data("homes")),
    "cosimulate": needs_python_fmu,
}


def needs_history():
    known = subprocess.run(
        [program("git"), "-C", ROOT, "cat-file", "-e", "b37b9e6"], capture_output=True
    )
    if known.returncode:
        pytest.skip("needs the first release in the repository's history")


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page):
    found = re.findall(r"(?ms)^ *```(\w*)\n(.*?)^ *```", text(page))
    return [(language, textwrap.dedent(code)) for language, code in found]


def open_the_page():
    """A script stands in for the user's browser, and fetches what it is given."""
    if sys.platform == "win32":
        return  # which splits BROWSER at other signs
    fetch = "opener = build_opener(ProxyHandler({})); print(opener.open(sys.argv[1]).read())"
    script = saved("browser.py", f"import sys; from urllib.request import *; {fetch}")
    browser = f"{shlex.join([sys.executable, str(script)])} %s &"
    command = [sys.executable, "-m", "dhw_fmu", "ui", "--port", "0"]
    env = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", "BROWSER": browser}
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, encoding="utf-8") as server:
        watchdog = threading.Timer(60, server.terminate)
        watchdog.start()
        try:
            assert any("<title>" in line for line in server.stdout)
        finally:
            watchdog.cancel()
            server.terminate()


def run_line(line, cli, is_tutorial):
    """Returns what the line prints."""
    program_name, *arguments = shlex.split(line)
    if "pip install" in line or "pytest" in line:
        assert f"\n{line}\n" in text(".ci/run")
    elif line == "dhw-fmu ui":
        open_the_page()
    elif program_name == "dhw-fmu":
        outcome = cli(*arguments)
        assert outcome.status == 0, f"{line}: {outcome.err}"
        assert not (is_tutorial and "Note:" in outcome.out + outcome.err), f"{line}: {outcome.err}"
        return outcome.out
    elif arguments[0].startswith(("benchmarks/", "validation/")):
        assert program_name == "python"
        assert "|---|" in python(ROOT / arguments[0], "--quick")
    else:
        assert program_name == "python"
        assert python(*arguments)
    return ""


def run_block(language, code, page, cli):
    """Returns what the block prints."""
    if language == "python":
        return python(saved("example.py", code))
    if language == "sh":
        return "".join(run_line(line, cli, page in TUTORIALS) for line in code.splitlines())
    if language == "toml":
        assert dhw_fmu.generate(saved("example.toml", code)).volume_l > 0
    elif language == "bat":  # the lines for Linux, in the words of Windows
        linux = code.replace("py -m", "python3 -m").replace("\\Scripts\\", "/bin/")
        assert ("sh", linux) in blocks(page)
    else:
        assert language in SHOWN_ONLY
    return ""


def marks_of(page):
    if page != "README.md":
        yield pytest.mark.slow
    if any(word in code for word in WITH_OUTSIDE_DATA for _, code in blocks(page)):
        yield pytest.mark.outside_data


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=list(marks_of(page)))
        for page in PAGES
        if blocks(page) and page not in (*TUTORIALS, NOTEBOOK)
    ],
)
def test_commands_and_examples_run(page, cli):
    for word, skip_without in NEEDS.items():
        if any(word in code for _, code in blocks(page)):
            skip_without()
    shutil.copytree(ROOT / "models", "models")
    for language, code in blocks(page):
        run_block(language, code, page, cli)


@pytest.mark.parametrize("page", TUTORIALS)
def test_the_tutorial_prints_what_it_shows(page, cli):
    printed = ""
    for language, code in blocks(page):
        if language == "text":
            assert printed.startswith(code)
        printed = run_block(language, code, page, cli)
    *_, last_size = (code for _, code in blocks(page) if "20 kW" in code)
    (report,) = Path().glob("*.html")
    assert last_size.strip() in report.read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_notebooks_cells_run_without_a_warning_and_its_fmu_has_every_litre():
    cells = saved("cells.py", "\n".join(code for _, code in blocks(NOTEBOOK)))
    printed = python("-W", "error::UserWarning", cells)
    litres, kwh = (line.split() for line in printed.splitlines())
    for of_fmu, of_profile, _unit in (litres, kwh):
        assert float(of_fmu) == pytest.approx(float(of_profile), rel=1e-9)


def test_the_install_commands_are_those_that_ci_runs():
    assert "uv tool install ." in text("README.md") and "uv tool install ." in text(".ci/run")
    [(_, light)] = blocks("docs/install.md")
    assert light.split(" . ")[1] in text(".ci/run")


def test_the_contents_list_every_page():
    for contents, folder in (
        ("docs/README.md", "docs"),
        ("docs/architecture.md", "docs/maintainers"),
    ):
        pages = {path.name for path in ROOT.glob(f"{folder}/*.md")} - {
            "README.md",
            "architecture.md",
        }
        assert [page for page in pages if f"{page})" not in text(contents)] == []


@pytest.mark.parametrize("model", sorted(path.name for path in ROOT.glob("models/*.toml")))
def test_example_models_generate(model, cli):
    assert cli("stats", ROOT / "models" / model, "--json").json["daily_volume_l"] > 150


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(page)):
        path = (ROOT / page).parent / (target or Path(page).name)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text(path))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_model_reference_has_every_key_and_no_other():
    listed = {}
    for section in re.split(r"(?m)^##+ ", text("docs/model-file.md"))[1:]:
        table = section.partition("\n")[0].strip("`").replace("Top level", "")
        listed[table] = set(
            re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| ([^|]*)", section)))
        )
    tables = {key for key in KEYS[""] if key in KEYS}
    assert listed == {
        table: set(keys) - (tables if not table else set()) for table, keys in KEYS.items()
    }


@pytest.mark.parametrize(
    ("page", "variables"),
    [("docs/fmu.md", (*NATIVE, *MODEL_PARAMETERS)), ("docs/stores.md", VARIABLES)],
)
def test_the_variable_reference_is_the_variable_table(page, variables):
    rows = re.findall(r"(?m)^\| `([\w.]+)` \|(?:[^|]*\|)? (.*?) \| ([^|]*) \|$", text(page))
    assert rows == [(v.name, v.unit, v.description) for v in variables]


def test_every_command_preset_and_format_is_described():
    for page, names in (
        ("commands", [f"dhw-fmu {name}" for name in commands.commands]),
        ("presets", presets.names()),
        ("files", FORMATS),
    ):
        assert [
            name for name in names if not re.search(f"`{name}[` ]", text(f"docs/{page}.md"))
        ] == []


def test_every_control_of_the_dhwcalc_manual_has_its_row():
    labels = {
        f"{letter}{n}"
        for letter, last in zip("ABC", (21, 4, 5), strict=True)
        for n in range(1, last + 1)
    }
    assert set(re.findall(r"\b[ABC]\d+\b", text("docs/from-dhwcalc.md"))) == labels


@pytest.mark.parametrize("part", [agreement.peaks, agreement.store])
def test_the_validation_tables_are_current(part):
    """Those on DHWcalc and Task 26 are checked in loading/dhwcalc, which makes their years."""
    assert agreement.markdown(part()) in text("docs/background/validation.md")


def test_the_citation_names_this_version():
    assert f"version: {dhw_fmu.__version__}\n" in text("CITATION.cff")
