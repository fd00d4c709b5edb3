"""A command's help is short at the top, fits 80 columns, and leads to every option."""

import re
import shlex
import shutil

import pytest
from helpers.files import ROOT

from dhw_fmu.api.options import READING
from dhw_fmu.cli import cli as commands
from dhw_fmu.core.flags import flag_name

READING_FLAGS = set(map(flag_name, READING))


def flags_of(name):
    return {p.opts[-1] for p in commands.commands[name].params if p.opts[-1].startswith("--")}


READERS = [name for name in commands.commands if flags_of(name) >= READING_FLAGS]


def listed(text):
    return re.findall(r"(?m)^  (?:-o, )?(--[\w-]+)(?: \S+)?(?:  |$)", text)


@pytest.fixture(autouse=True)
def _usual_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


@pytest.mark.parametrize("name", commands.commands)
def test_the_everyday_options_and_an_example_fit_one_screen(name, cli):
    text = cli(name, "--help").out
    top = text[: re.search(r"(?m)^Examples?:\n(  .*\n)+", text).end()]
    required = {p.opts[-1] for p in commands.commands[name].params if p.required} & flags_of(name)
    assert len(listed(top)) <= 6 and required <= set(listed(top))
    assert len(top.splitlines()) <= 24
    assert [line for line in text.splitlines() if len(line) > 80] == []


@pytest.mark.parametrize("name", commands.commands)
def test_each_option_is_listed_once_and_those_for_reading_only_by_convert(name, cli):
    text = cli(name, "--help").out
    points_there = name in READERS and name != "convert"
    left_out = READING_FLAGS if points_there else set()
    assert sorted(listed(text)) == sorted(flags_of(name) - left_out)
    assert text.endswith("dhw-fmu convert --help\n") == points_there


def test_the_commands_that_read_files_have_all_options_for_it():
    assert len(READING_FLAGS) == 14 and len(READERS) == 11


@pytest.mark.parametrize("name", READERS)
def test_an_option_that_is_not_listed_is_still_suggested(name, cli):
    assert re.search("Did you mean.*--time-zone", cli(name, "--timezone", "UTC").err)


@pytest.mark.slow
@pytest.mark.parametrize("name", commands.commands)
def test_the_examples_in_the_help_run(name, cli):
    shutil.copytree(ROOT / "models", ".", dirs_exist_ok=True)
    shutil.copytree("energyplus", ".", dirs_exist_ok=True)
    examples = re.findall(r"(?m)^  dhw-fmu (.*)", cli(name, "-h").out.partition("\nExample")[2])
    assert any(line.startswith(name) for line in examples)
    for line in examples:
        arguments = shlex.split(line) + ["--help"] * (name == "ui")  # which would not end
        outcome = cli(*arguments)
        assert outcome.status == 0, f"{line}: {outcome.err}"
