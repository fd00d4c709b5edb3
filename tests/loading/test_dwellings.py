"""Whether a model is of dwellings is a key of its own."""

import pytest
from helpers.files import saved

from dhw_fmu import load_model, size_store

SHORT = {"households": 6, "days": 3, "heater_power_w": 90_000, "seeds": 1}
LIKE_A_HOTEL = {"flow_limit.grows_above_daily_volume_l": 5000, "daily_volume_per_person_l": 60}


def without_the_key(preset):
    (path,) = load_model(preset).save("new.toml")
    lines = path.read_text(encoding="utf-8").splitlines()
    return saved("old.toml", "\n".join(line for line in lines if not line.startswith("dwellings")))


@pytest.mark.parametrize("preset", ["flats", "multi-family"])
def test_flats_stay_flats_whatever_else_is_set(preset):
    size = size_store(preset, persons=14, **SHORT, **LIKE_A_HOTEL)
    assert size["din_4708_dwellings"] == 4
    assert any("no circulation" in note for note in size["notes"])


def test_a_hotel_stays_one_without_its_flow_limit():
    assert "din_4708_dwellings" not in size_store("hotel", flow_limit=None, **SHORT)


@pytest.mark.parametrize("preset, is_home", [("flats", True), ("hotel", False), ("office", False)])
def test_a_file_from_before_the_key_is_still_known(preset, is_home):
    size = size_store(without_the_key(preset), **SHORT, **LIKE_A_HOTEL)
    assert ("din_4708_dwellings" in size) == is_home
