"""Every tool's download, its steps and its snippet, without a browser."""

import io
import re
import shutil
import sys
import tempfile
from pathlib import Path

import fmpy
import pytest
from helpers.files import ROOT, saved
from helpers.needs import needs_python_fmu
from helpers.openmodelica import compiled
from helpers.page_visitor import answered, english_in, written_by
from helpers.processes import run
from helpers.profiles import made

from dhw_fmu.loading.preset_index import INDEX, TEST_DAYS
from dhw_fmu.ui.commands import shell_line
from dhw_fmu.ui.tools import TOOLS

SHORT = {"name": "house", "households": 3, "days": 2, "start_day": 100}
# The test days differ only in their draws, which are given as volumes or as heat.
KINDS = [name for name, entry in INDEX.items() if entry.group != TEST_DAYS] + ["rdp1", "eu-l"]


@pytest.mark.parametrize("tool", TOOLS)
def test_each_download_is_what_its_command_writes(client, cli, tool):
    needs_python_fmu()
    files = client.upload(saved("house.toml", "days = 14  # two weeks\nstep_s = 900\n"))
    settings = {
        "name": "house",
        "days": 14,
        "step_s": "60",
        "holidays": [{"first": "3.1.", "last": "4.1."}],
    }
    source = ("house.toml", files, settings)
    lines = client.ask("instructions", *source, tool=tool)["lines"]
    assert client.ask("download", *source, tool=tool) == written_by(lines, cli) != {}


@pytest.mark.parametrize(
    "tool", ["modelica", "simulink", "fmpy", "trnsys", "energyplus", "dhwcalc"]
)
def test_the_steps_name_only_files_and_variables_that_the_download_has(client, tool):
    needs_python_fmu()
    order = {"settings": {"name": "house", "days": 7}, "tool": tool}
    files, steps = client.ask("download", **order), client.ask("instructions", **order)["steps"]
    known = {Path(name).name for name in files} | {"start_values", "simulate.py"}  # the example's
    for fmu in (content for name, content in files.items() if name.endswith(".fmu")):
        description = fmpy.read_model_description(io.BytesIO(fmu))
        known |= {variable.name for variable in description.modelVariables}
    named = set(re.findall(r'[`"]([a-z][\w.]+)[`"]', " ".join(steps)))
    assert named and named <= known


@pytest.mark.slow
@pytest.mark.parametrize("preset", KINDS)
def test_every_download_works_for_every_kind_of_building_in_both_languages(preset, monkeypatch):
    """The language changes what is said, but no file apart from the report."""
    needs_python_fmu()
    week = {"days": 7, "step_s": 3600, "circulation.loss_w": 500}
    for tool in TOOLS:
        monkeypatch.chdir(tempfile.mkdtemp(dir="."))
        english, german = (
            answered("instructions", preset, week, language, tool=tool) for language in ("en", "de")
        )
        if tool == "ini" and INDEX[preset].group == TEST_DAYS:
            assert "fixed day" in english["fault"]["message"]
            continue
        made_files = answered("download", preset, week, tool=tool)
        assert made_files["files"] and len(english["steps"]) == len(german["steps"]) > 2
        said = " ".join([*german["steps"], *made_files["notes"]])
        assert english_in(re.sub("`.*?`", "", said)) == []
    Path(*made_files["files"]).unlink()
    assert answered("download", preset, week, "en", tool="report")["files"]


def test_a_commands_refusal_reaches_the_user(client):
    answer = client.ask("download", settings={"step_s": 10}, tool="excel")
    assert "rows" in answer["fault"]["message"]


def test_command_lines_are_quoted_for_their_shell():
    words = ["init", "a b.ini", "--set", "days_off=['12-24','12-31']", "--set", "name=$x"]
    start = "dhw-fmu init \"a b.ini\" --set \"days_off=['12-24','12-31']\" --set "
    assert shell_line(words, windows=False) == start + "'name=$x'"
    assert shell_line(words, windows=True) == start + '"name=$x"'


def snippet_beside_its_files(client, tool):
    order = {"settings": SHORT, "tool": tool}
    for name, content in client.ask("download", **order).items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content)
    return client.ask("instructions", **order)["snippet"]


def test_the_fmpy_snippet_prints_the_volume_and_the_true_peak(client):
    needs_python_fmu()
    printed = run(sys.executable, "-c", snippet_beside_its_files(client, "fmpy"))
    volume_l, _, peak_l_per_h, _ = printed.split()
    profile = made(**SHORT)
    assert float(volume_l) == pytest.approx(profile.volume_l)
    assert float(peak_l_per_h) == pytest.approx(profile.peak_l_per_h)


def test_the_model_files_snippet_gives_the_profile(client, cli):
    files = written_by([snippet_beside_its_files(client, "model")], cli)
    assert list(map(float, files["house.txt"].split())) == made(**SHORT).flow_l_per_h.tolist()


@pytest.mark.openmodelica
def test_the_modelica_snippet_simulates_the_building(client):
    snippet = snippet_beside_its_files(client, "library")
    start_s, stop_s = map(int, re.search(r"StartTime = (\d+), StopTime = (\d+)", snippet).groups())
    simulation = compiled("Building", snippet, load=["DHW/package.mo"], folder="run")
    result = simulation.run(start_s, stop_s, step_s=30)
    litres = result["demand.V_flow"][1::2].sum() * 60 * 1000  # in the middle of each minute
    assert litres == pytest.approx(made(**SHORT).volume_l, rel=0.01)


@pytest.mark.slow
def test_the_energyplus_snippet_changes_a_model(client, cli):
    pytest.importorskip("idfkit")
    shutil.copy(ROOT / "models/energyplus/house.idf", ".")
    assert "house_draws.idf" in written_by([snippet_beside_its_files(client, "energyplus")], cli)


def test_the_file_for_trnsys_holds_a_circulation(client):
    files = client.ask(
        "download", settings=SHORT | {"circulation": {"loss_w": "123"}}, tool="trnsys"
    )
    assert {float(line.split()[-1]) for line in files["house.txt"].splitlines()[1:]} == {123}


@pytest.mark.parametrize(
    ("name", "file"), [("Łąkowa 5", "Lakowa_5.txt"), ("Дом", "Dom.txt"), ("Süd", "Süd.txt")]
)
def test_the_file_for_trnsys_keeps_every_letter_of_the_name(client, name, file):
    assert file in client.ask("download", settings=SHORT | {"name": name}, tool="trnsys")


def test_the_two_fmus_have_different_names(client):
    needs_python_fmu()
    names = [
        client.ask("download", settings=SHORT, tool=tool).keys() for tool in ("modelica", "fmpy")
    ]
    assert names == [{"house_standalone.fmu"}, {"house_python.fmu"}]


@pytest.mark.parametrize("tool", ["trnsys", "energyplus", "dhwcalc", "model"])
def test_a_file_with_a_long_chinese_name_can_be_opened_and_downloaded(client, tool):
    files = client.upload(saved("a.toml", "days = 2"), name="热水" * 100 + ".toml")
    assert "fault" not in client.ask("download", *files, files, tool=tool)


@pytest.mark.slow
def test_a_list_too_long_for_a_command_line_is_downloaded_all_the_same(client):
    values = [str(1 + k % 7) for k in range(35_040)]
    order = {"settings": {"name": "a", "occupancy": {"values": values, "step_s": 900}}}
    assert client.ask("instructions", tool="trnsys", **order)["lines"] == []
    flows = client.ask("download", tool="trnsys", **order)["a.txt"].split()
    profile = made(occupancy={"values": list(map(int, values)), "step_s": 900})
    assert list(map(float, flows)) == profile.flow_l_per_h.tolist()
    assert "a.toml" in client.ask("download", tool="model", **order)


@pytest.mark.parametrize(
    ("fields", "words"), [({}, "No heater was given"), ({"heater_power_w": "2,5"}, "of 2.5 kW")]
)
def test_a_report_takes_the_sizing_fields_of_its_request(client, fields, words):
    settings = {"days": 2, "sizing": {"seeds": 2}}
    files = client.ask("download", settings=settings, tool="report", report={"sizing": fields})
    (report,) = files.values()
    assert words in report.decode().replace("\u00a0", " ")
