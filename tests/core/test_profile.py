import dataclasses

import numpy as np
import pytest
from support import made

from dhw_fmu import InputError, Profile


def test_a_profile_cannot_be_changed():
    flows = np.ones(24)
    profile = Profile(flows, 3600)
    flows[0] = 5
    assert profile.volume_l == 24
    with pytest.raises(ValueError, match="read-only"):
        profile.flow_l_per_h[0] = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        profile.step_s = 60
    with pytest.raises(TypeError, match="cannot be replaced"):
        dataclasses.replace(profile, flow_l_per_h=flows)


@pytest.mark.parametrize(
    ("flows", "step_s"), [([], 60), ([-1], 60), ([np.nan], 60), ([1], 7), ([1], 0.5)]
)
def test_impossible_series_are_refused(flows, step_s):
    with pytest.raises(InputError):
        Profile(flows, step_s)


def test_adding_keeps_volume_and_energy_across_steps_and_temperatures():
    parts = [
        made(step_s=900, temperatures__cold_amplitude_k=5),
        made("eu-m", step_s=360),
        made("task26-1h", temperatures__cold_temp_c=15),
    ]
    total = sum(parts)
    assert total.step_s == 180
    assert total.volume_l == pytest.approx(sum(part.volume_l for part in parts))
    assert total.energy_kwh == pytest.approx(sum(part.energy_kwh for part in parts))


@pytest.mark.parametrize("other", [{"days": 8}, {"start_day": 2}, {"year": 2028}])
def test_profiles_of_other_days_cannot_be_added(other):
    with pytest.raises(InputError, match="same days"):
        made(days=7, year=2027) + made(**{"days": 7, "year": 2027} | other)


def test_the_data_frame_has_the_calendars_stamps():
    frame = made(year=2028, step_s=3600).to_pandas()
    assert (str(frame.index[0]), str(frame.index[-1])) == (
        "2028-01-01 00:00:00",
        "2028-12-31 23:00:00",
    )
    assert frame["flow_l_per_h"].sum() == pytest.approx(73200, abs=0.1)
    assert frame["heat_flow_w"].sum() == pytest.approx(73200 * 35 * 1.163, rel=1e-5)
