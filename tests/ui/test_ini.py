"""The page gives DHWcalc the nearest building that it can hold, and says how that differs."""

from pathlib import Path

import numpy as np
import pytest
from helpers.page_visitor import answered, english_in, written_by

from dhw_fmu import generate, load_model

BAVARIA = {"country": "DE", "region": "BY", "time_zone": "Europe/Berlin"}


def hours_of_the_week(model):
    """The share of each hour, over 52 weeks."""
    flows = generate(model, step_s=3600, days=364).flow_l_per_h
    return flows.reshape(52, -1).sum(axis=0) / flows.sum()


@pytest.mark.parametrize("preset", ["flats-europe", "flats", "measured-uk"])
def test_the_file_keeps_the_volume_and_the_mean_week(preset):
    answer = answered("download", preset, {"households": 100}, tool="ini")
    ours, theirs = load_model(preset, households=100), load_model(*answer["files"])
    assert theirs.daily_volume_l == pytest.approx(ours.daily_volume_l, abs=0.01)
    assert (theirs.households, theirs.season) == (100, ours.season)
    # Chance and the flats' own habits move a few percent, and a shift by one hour far more.
    weeks = hours_of_the_week(ours), hours_of_the_week(theirs)
    moved, shifted = (np.abs(weeks[0] - np.roll(weeks[1], hours)).sum() / 2 for hours in (0, 1))
    assert moved < 0.05 < shifted


def test_what_is_left_out_is_said_before_the_download_whose_command_gives_the_same(cli):
    settings = {
        "households": 24,
        "yearly_energy_kwh": 30_000,
        "year": 2028,
        "calendar": BAVARIA,
        "step_s": 900,
        "circulation.loss_w": 2400,
    }
    told = answered("instructions", "flats-europe", settings, "en", tool="ini")
    for words in ("Do not size", "“Circulation”", "“Place and calendar”", "“Year”", "1 min"):
        assert words in " ".join(told["notes"])
    file = Path(*answered("download", "flats-europe", settings, tool="ini")["files"])
    theirs, content = load_model(file), file.read_bytes()
    file.unlink()
    assert written_by(told["lines"], cli) == {file.name: content}
    ours = load_model("flats-europe", set=settings)
    assert theirs.daily_volume_l == pytest.approx(ours.daily_volume_l, abs=0.01)
    assert theirs.daylight_saving


def test_the_temperature_of_the_litres_is_said_as_the_file_loses_it():
    answer = answered("download", "school", {"temperatures.tap_temp_c": 38}, tool="ini")
    assert load_model(*answer["files"]).categories[0].tap_temp_c == 45
    assert "gelten für 38 °C; das steht nicht in der Datei" in answer["notes"][0]


def test_a_building_that_fits_is_left_as_it_is():
    told = answered("instructions", "single-family", tool="ini")
    assert told["notes"] == [] and "--set" not in told["lines"][0]


@pytest.mark.parametrize(
    ("preset", "settings", "reason"),
    [
        ("eu-l", {}, "festen Tag"),
        ("office", {"occupancy": {"values": [0, 1], "step_s": 43_200}}, "Belegung"),
        ("flats", {"categories.shower.tap_temp_c": 38}, "Zapftemperatur"),
    ],
)
def test_what_would_be_another_building_is_not_offered(preset, settings, reason):
    said = answered("instructions", preset, settings, tool="ini")["fault"]["message"]
    assert reason in said and "DHWcalc-Profil" in said and english_in(said) == []
