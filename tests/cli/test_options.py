"""The plain options, and the numbers in options."""

import click
import pytest

from dhw_fmu.cli import cli as commands


@pytest.mark.parametrize(
    ("short", "long"),
    [
        (["--households", "3"], "households=3"),
        (["--persons", "2,5"], "persons=2.5"),
        (["--daily-volume-l", "1 200"], "daily_volume_l=1200"),
        (["--year", "2028"], "year=2028"),
        (["--step", "6min"], "step_s=360"),
    ],
)
def test_a_plain_option_is_short_for_its_key(short, long, cli):
    plain, spelt_out, neither = (
        cli("stats", "--json", "--set", "days=9", *given).json
        for given in (short, ["--set", long], [])
    )
    assert plain == spelt_out != neither


def test_an_option_that_contradicts_its_key_is_refused(cli):
    assert cli("stats", "--households", 2, "--set", "households=3").refused("--households", "one")


def test_a_number_that_cannot_be_used_names_its_option(cli):
    assert cli("stats", "--daily-volume-l", "1.000").refused("--daily-volume-l", "ambiguous")
    assert cli("stats", "--households", "2,5").refused("--households", "whole number")
    assert cli("stats", "--persons", "1e999").refused("--persons", "too large")


def test_the_step_of_a_finished_profile_changes_with_no_litre_lost(cli):
    cli("generate", "--set", "days=2", "-o", "a.csv")
    fine, hourly = (cli("stats", "a.csv", "--json", *more).json for more in ([], ["--step", "1h"]))
    assert (fine["step_s"], hourly["step_s"]) == (60, 3600)
    assert hourly["volume_l"] == pytest.approx(fine["volume_l"])


@pytest.mark.parametrize("name", commands.commands)
def test_no_option_reads_a_number_in_another_way(name):
    plain = (click.types.IntParamType, click.types.FloatParamType)
    assert [p.name for p in commands.commands[name].params if isinstance(p.type, plain)] == []
