from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import made

from dhw_fmu import InputError, Profile, read_profile, write_profile

VARIED = {"categories__shower__tap_temp_c": 38, "temperatures__cold_amplitude_k": 4}


@given(st.lists(st.floats(0, 9e4), min_size=1, max_size=200), st.sampled_from(["F6.0", "F7.1"]))
def test_type9_carries_its_rounding(flows, field):
    write_profile(Profile(np.array(flows), 60), "a.txt", field=field)
    lines, unit = Path("a.txt").read_text().splitlines(), 1 if field == "F6.0" else 0.1
    assert set(map(len, lines)) == {int(field[1])}
    values = np.array(lines, float)
    assert np.cumsum(values) == pytest.approx(np.cumsum(flows), abs=0.5001 * unit, rel=1e-12)
    assert not values[np.array(flows) == 0].any()


def test_type9_takes_a_decimal_only_for_hourly_fractions():
    for flows, step_s, text in (
        ([3.25], 3600, "    3.3\n"),
        ([3], 3600, "     3\n"),
        ([3.25], 900, "     3\n"),
    ):
        write_profile(Profile(np.array(flows), step_s), "a.txt")
        assert Path("a.txt").read_text() == text


def test_a_value_too_wide_is_never_cut():
    profile = Profile(np.array([1e6, 0]), 60)
    with pytest.raises(InputError, match=r"--field F7\.0"):
        write_profile(profile, "a.txt")
    assert not list(Path().iterdir())
    write_profile(profile, "a.txt", field="F7.0")
    assert Path("a.txt").read_text() == "1000000\n      0\n"


def deck_parameters():
    before, _, after = Path("out_type9.dck").read_text("cp1252").partition("\nPARAMETERS ")
    count, *values = (float(line.partition("!")[0]) for line in after.splitlines())
    assert count == len(values)
    assert [line for line in before.splitlines() if line[0] != "*"] == [
        'ASSIGN "out.txt" 90',
        "UNIT 90 TYPE 9 Hot water",
    ]
    return values


def test_the_deck_reads_averages_without_interpolating(year):
    write_profile(year, "out.txt")
    assert deck_parameters() == [6, 0, 1, 1 / 60, -1, 1, 0, 0, 90, -1]
    profile = made(step_s=360, start_day=32, days=9, **VARIED)
    write_profile(profile, "out.txt", columns=["temperatures", "heat"])
    assert deck_parameters() == [5, 1, 4, 0.1, *[-1, 1, 0, 0] * 4, 90, -1]
    assert np.loadtxt("out.txt", skiprows=1)[:, 3].sum() / 1e4 == pytest.approx(profile.energy_kwh)
    assert read_profile("out.txt").energy_kwh == pytest.approx(profile.energy_kwh, rel=1e-3)
