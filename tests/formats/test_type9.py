from pathlib import Path

import numpy as np
import pytest
from helpers.profiles import made
from hypothesis import given
from hypothesis import strategies as st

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
    with pytest.raises(InputError, match=r'field="F7\.0"'):
        write_profile(profile, "a.txt", field="F6.0")
    assert not list(Path().iterdir())


def test_a_field_that_the_user_did_not_choose_is_widened(cli):
    write_profile(Profile(np.array([1e6, 0]), 60), "a.txt")
    assert Path("a.txt").read_text() == "1000000\n      0\n"
    assert "Fortran format (F7.0)" in Path("a_type9.dck").read_text()
    for output in (["b.txt"], ["b", "--format", "dhwcalc"]):
        assert "need 7 characters" in cli("convert", "a.txt", "-o", *output).err
    assert read_profile("b/b_DHW.txt").volume_l == pytest.approx(1e6 / 60)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("-o a.txt --field F6.0 --households 1000000", "does not fit"),
        ("-o a.txt --field F6", "not a Fortran field"),
        ("-o a!.txt", "cannot name a file"),
        ("-o a.csv --format draws --households 3000", "at most 20 000 000 draws"),
        ("-o a.xlsx --set days=730", "Excel holds"),
        ("-o a.xlsx --set days=730 --format simulink", "Excel holds"),
        ("-o a.csv --format simulink", "is a workbook"),
    ],
)
def test_a_formats_limits_are_checked_before_any_draw_is_made(arguments, named, cli, monkeypatch):
    monkeypatch.setattr("dhw_fmu.api.sources.generate", lambda _: pytest.fail("it generated"))
    assert cli("generate", *arguments.split()).refused(named)


@pytest.mark.parametrize("name", ["a!.txt", 'a".txt', "Łódź.txt", "家.txt", "a\rb.txt", "***.txt"])
def test_a_name_that_the_deck_cannot_hold_is_refused(name):
    with pytest.raises(InputError, match="deck cannot name a file with"):
        write_profile(Profile(np.ones(24), 3600), name)
    assert not list(Path().iterdir())


def test_more_columns_than_type9_reads_are_refused():
    category = {"share_percent": 1, "mean_flow_l_per_h": 10, "duration_s": 3600}
    profile = made(days=2, step_s=3600, categories={f"c{n}": category for n in range(100)})
    with pytest.raises(InputError, match="at most 98 columns"):
        write_profile(profile, "a.txt", columns=["categories"])


def test_further_columns_keep_the_energy():
    profile = made(step_s=360, start_day=32, days=9, **VARIED)
    write_profile(profile, "out.txt", columns=["temperatures", "heat"])
    assert np.loadtxt("out.txt", skiprows=1)[:, 3].sum() / 1e4 == pytest.approx(profile.energy_kwh)
    assert read_profile("out.txt").energy_kwh == pytest.approx(profile.energy_kwh, rel=1e-3)
