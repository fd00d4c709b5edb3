"""What a release wrote reads back whole, and a program finds the columns that it knows."""

from pathlib import Path

import pytest
from helpers.profiles import made

from dhw_fmu import read_profile, write_profile

CASES = Path(__file__).with_name("cases")


@pytest.mark.parametrize(
    ("name", "volume_l", "energy_kwh"),
    [("released-de.csv", 200, 9.7944), ("tiny.txt", 2400, 118.345)],
)
def test_a_released_file_has_the_litres_and_heat_of_its_profile(name, volume_l, energy_kwh):
    profile = read_profile(CASES / name)
    assert (profile.year, profile.notes) == (2027, ())
    assert (profile.volume_l, profile.energy_kwh) == pytest.approx((volume_l, energy_kwh), rel=1e-5)


def test_csv_de_is_written_as_it_was_released():
    temperatures = {"tap_temp_c": 50, "cold_amplitude_k": 4}
    profile = made(step_s=3600, days=1, year=2027, temperatures=temperatures).resample("6h")
    [path] = write_profile(profile, "a.csv", "csv-de")
    assert path.read_bytes() == (CASES / "released-de.csv").read_bytes()
