"""Bare flows keep their year and temperatures beside them, and say what had to be assumed."""

from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from helpers.profiles import daily_l, made

from dhw_fmu import read_profile, write_profile

WARM = {"temperatures": {"tap_temp_c": 58, "cold_temp_c": 8, "supply_temp_c": 70}, "year": 2027}
VARIED = WARM | {"temperatures__cold_amplitude_k": 4, "categories__shower__tap_temp_c": 38}
FILES = [
    ("a.txt", "type9", "a.txt"),
    ("a", "dhwcalc", "a/a_DHW.txt"),
    ("a", "dhwcalc", "a/a_Vdot.txt"),
]


@pytest.mark.parametrize("settings", [WARM, VARIED])
@pytest.mark.parametrize("has_model", [True, False])
@pytest.mark.parametrize(("path", "format", "read"), FILES)
def test_our_own_files_keep_year_and_energy(path, format, read, has_model, settings):
    profile = made(days=40, **settings) * 1 if not has_model else made(days=40, **settings)
    write_profile(profile, path, format)
    again = read_profile(read)
    assert (again.year, again.notes) == (2027, ())
    assert again.energy_kwh == pytest.approx(profile.energy_kwh, rel=1e-7)
    assert again.supply_flow_l_per_h.sum() == pytest.approx(
        profile.supply_flow_l_per_h.sum(), rel=1e-7
    )


def test_assumed_temperatures_are_named_until_they_are_set(cli):
    write_profile(made(**WARM), "a.txt")
    assert cli("stats", "a.txt", "--json").json["energy_kwh"] == pytest.approx(4245, abs=0.1)
    Path("a_type9.dck").unlink()
    assert (
        "45 degC at the tap and cold water of 10 degC" in cli("convert", "a.txt", "-o", "b.txt").err
    )
    said = cli("stats", "b.txt", "--set", "temperatures.tap_temp_c=58").err
    assert "cold water of 10" in said and "at the tap" not in said
    both = ("--set", "temperatures.tap_temp_c=58", "--set", "temperatures.cold_temp_c=8")
    assert "assumed" not in cli("stats", "b.txt", *both).succeeded().err


def test_a_damaged_comment_is_named(cli):
    write_profile(made(days=2), "a.txt")
    deck = Path("a_type9.dck")
    deck.write_text(deck.read_text().replace("tap_temp_c=45", "tap_temp_c=45,5"))
    assert cli("stats", "a.txt").refused("a_type9.dck", "tap_temp_c", "decimal point")


@pytest.mark.parametrize("file", ["a.txt", "a.csv"])
@pytest.mark.parametrize(
    "change",
    ["tap_temp_c=50", "cold_temp_c=6", "cold_temp_c=47", "cold_amplitude_k=1", "coldest_day=200"],
)
def test_one_key_changes_a_file_as_it_would_its_model(cli, file, change):
    settings = WARM | {"temperatures__cold_amplitude_k": 4, "step_s": 3600}
    write_profile(made(**settings), file)
    assert cli("convert", file, "-o", "b.csv", "--set", f"temperatures.{change}").status == 0
    key, value = change.split("=")
    found, expected = read_profile("b.csv"), made(**settings | {f"temperatures__{key}": int(value)})
    assert np.allclose(found.cold_temp_c, expected.cold_temp_c, atol=1e-4)
    assert np.allclose(found.tap_temp_c, expected.tap_temp_c)


def test_other_weekdays_are_noted_wherever_a_profile_gets_them(cli):
    office, flats = made("office", days=14), made(days=14, year=2027)
    assert daily_l(office)[[1, 2]].all()  # which in 2027 are a Saturday and a Sunday
    for total in (office + flats, flats + office, sum([office, flats, flats])):
        [note] = total.notes
        assert '"office" was made to start on a Monday, but now starts on a Friday' in note
    assert (office + made(days=14, year=2029)).notes == (office + office).notes == ()
    write_profile(office, "office.txt")
    write_profile(flats, "flats.txt")
    assert (
        cli("superpose", "office.txt", "flats.txt", "-o", "a.csv").err.count("weekdays differ") == 1
    )
    assert "weekdays differ" in cli("stats", "office.txt", "--set", "year=2027").err


SEASONS = {
    "a sine": {"cold_amplitude_k": 4.7, "coldest_day": 26},
    "a sine that touches 0": {"cold_temp_c": 4, "cold_amplitude_k": 4, "coldest_day": 365},
    "from the air": {"mean_air_temp_c": 9.69, "air_temp_span_k": 28.1},
    "from the air, frozen in winter": {"mean_air_temp_c": -2, "air_temp_span_k": 35},
    "in the south": {"mean_air_temp_c": 18, "air_temp_span_k": 12, "southern_hemisphere": True},
}


@pytest.mark.parametrize("season", SEASONS)
@pytest.mark.parametrize("span", [{}, {"year": 2027, "start_day": 300, "days": 800}, {"days": 20}])
def test_a_season_of_cold_water_takes_one_line_and_comes_back(season, span):
    profile = source = made(step_s=3600, temperatures=SEASONS[season], **span)
    for name in ("a", "b"):  # the second time without its model
        table, deck = write_profile(source, f"{name}.txt")
        source = read_profile(table)
        assert len(deck.read_text().splitlines()) == 21
        assert source.cold_temp_c == pytest.approx(profile.cold_temp_c, abs=2e-6)


def test_the_deck_names_the_curve_of_the_model():
    _, deck = write_profile(made(step_s=3600, temperatures=SEASONS["a sine"]), "a.txt")
    assert "mean_c=10 amplitude_k=4.7 coldest_day=26 period_days=365\n" in deck.read_text()


def test_temperatures_that_follow_no_curve_are_listed_after_all_that_trnsys_needs():
    total = made("flats", step_s=3600) + made(step_s=3600)
    table, deck = write_profile(total, "a.txt")
    needed, rest = deck.read_text().split("* You need not paste the rest.")
    assert len(needed.splitlines()) == 18
    assert all(line.startswith("* dhw-fmu: ") for line in rest.splitlines()[1:])
    assert read_profile(table).energy_kwh == pytest.approx(total.energy_kwh, rel=1e-4)


@pytest.mark.parametrize(("good", "bad"), [("=4.7", "=4,7"), ("=365\n", "=0\n"), ("mean_c=10", "")])
def test_a_damaged_curve_is_named(cli, good, bad):
    _, deck = write_profile(made(step_s=3600, temperatures=SEASONS["a sine"]), "a.txt")
    deck.write_text(deck.read_text().replace(good, bad))
    assert cli("stats", "a.txt").refused("a_type9.dck", "cold_water", "decimal point")


def test_a_typed_cold_temperature_is_not_passed_over_for_the_curve(cli):
    _, deck = write_profile(made(step_s=3600, temperatures=SEASONS["a sine"]), "a.txt")
    deck.write_text(deck.read_text() + "* dhw-fmu: cold_temp_c=15\n")
    assert cli("stats", "a.txt").refused("a_type9.dck", "cold_water", "cold_temp_c")


@pytest.mark.parametrize(("second_tap_c", "told"), [(45, ""), (8, "For 75 % of the file's water")])
def test_water_that_is_no_warmer_than_the_cold_water_is_named(second_tap_c, told):
    rows = [f"2027-01-01 {hour:02}:00,0,0,10" for hour in range(24)]
    rows[7], rows[8] = "2027-01-01 07:00,10,45,10", f"2027-01-01 08:00,30,{second_tap_c},10"
    table = saved("a.csv", "\n".join(["time,flow_l_per_h,tap_temp_c,cold_temp_c", *rows]))
    notes = [note[: len(told)] for note in read_profile(table).notes if "no heat" in note]
    assert notes == ([told] if told else [])
