"""What is set takes effect, whichever other key said the same before."""

import pytest
from helpers.profiles import hourly_l, made

from dhw_fmu import load_model

NOON = {"12:00-13:00": 100, "13:00-12:00": 0}


@pytest.mark.parametrize("preset", ["office", "task26-1min", "measured-uk"])
def test_each_way_to_give_the_volume_displaces_the_others(preset):
    model = load_model(preset, households=3, daily_volume_per_household_l=70)
    assert model.daily_volume_l == 210
    assert load_model(model, daily_volume_l=500).daily_volume_l == 500
    assert load_model(model, persons=2, daily_volume_per_person_l=30).daily_volume_l == 60


def test_a_shape_for_all_days_displaces_those_of_single_days():
    hours = hourly_l(made(days=7, daily_shape__all_days=NOON))
    assert hours[:, 12:14].sum() == pytest.approx(hours.sum())
    night = {"03:00-04:00": 100, "04:00-03:00": 0}
    hours = hourly_l(made(days=7, daily_shape__sunday=night, daily_shape__all_days=NOON))
    assert hours.argmax(axis=1).tolist() == [12] * 6 + [3]
