import dataclasses

import numpy as np
import pandas as pd
import pytest
from helpers.profiles import made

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


@pytest.mark.parametrize(
    ("index", "first", "year"),
    [
        (pd.date_range("2027-03-15 07:00", periods=3, freq="15min"), "2027-03-15 07:00", 2027),
        (pd.period_range("2028-12-31 07:00", periods=3, freq="15min"), "2028-12-31 07:00", 2028),
        (pd.timedelta_range("31 days 07:00:00", periods=3, freq="15min"), "2018-02-01 07:00", None),
        (
            pd.date_range("2027-07-01 08:00", periods=3, freq="15min", tz="Europe/Berlin"),
            "2027-07-01 07:00",
            2027,
        ),
        (
            pd.date_range("2027-01-01 00:00", periods=3, freq="15min", tz="Australia/Sydney"),
            "2026-12-31 23:00",
            2026,
        ),
    ],
)
@pytest.mark.parametrize("step", [(), (900,)])
def test_a_series_keeps_its_place_in_time(index, first, year, step):
    profile = Profile(pd.Series([40.0, 0, 80], index), *step)
    flows = profile.to_pandas()["flow_l_per_h"]
    assert (profile.step_s, profile.year, profile.volume_l) == (900, year, 30)
    assert flows[flows > 0].index[0] == pd.Timestamp(first)


def test_a_profile_comes_back_from_its_data_frame():
    profile = made(year=2028, start_day=59, days=3)
    again = Profile(profile.to_pandas()["flow_l_per_h"])
    assert again.to_pandas().equals(profile.to_pandas())


@pytest.mark.parametrize(
    ("times", "message"),
    [
        (["07:00", "07:15", "08:00"], "not a step of 900 s"),
        (["07:30", "07:15", "07:00"], "sort_index"),
        (["07:05", "07:20", "07:35"], "from midnight"),
    ],
)
def test_an_index_that_is_no_row_of_steps_needs_a_step_and_is_then_ignored(times, message):
    series = pd.Series([1.0, 2, 3], pd.to_datetime([f"2027-03-15 {time}" for time in times]))
    with pytest.raises(InputError, match=message):
        Profile(series)
    with pytest.raises(InputError, match="Give step_s"):
        Profile(series.reset_index(drop=True))
    profile = Profile(series, 900)
    assert (profile.flow_l_per_h.tolist(), profile.start_day, profile.year) == ([1, 2, 3], 1, None)
    assert message in profile.notes[0]


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
@pytest.mark.parametrize("step", [(), (3600,)])
def test_a_year_stamped_at_the_ends_of_its_hours_has_8760_values(step, zone):
    index = pd.date_range("2027-01-01 01:00", "2028-01-01", freq="h", tz=zone)
    profile = Profile(pd.Series(np.arange(8760.0), index), *step)
    assert profile.flow_l_per_h.tolist() == list(range(8760))
    assert (profile.start_day, profile.year, profile.covered_days) == (1, 2027, 365)


def test_padded_time_is_not_covered():
    late = Profile(pd.Series(1.0, pd.date_range("2027-03-15 06:00", periods=12, freq="h")))
    whole = late.whole_days().resample("15min")
    assert (whole.padding_s, whole.covered_days) == ((21600, 21600), 0.5)
    assert (whole + Profile([0] * 24, 3600, start_day=74)).covered_days == 1


def test_the_supply_flow_of_a_sum_is_the_sum_of_the_parts():
    def part(supply_c, cold_c, step_s):
        flows = [100] * (86400 // step_s)
        return Profile(flows, step_s, supply_temp_c=supply_c, daily_cold_temp_c=cold_c)

    a, b, c = part(60, 10, 3600), part(80, 10, 900), part(60, 20, 3600)  # take 70, 50 and 62.5 l/h
    for total in (a + a + b + c, (c + b) + (a + a), b + (2 * a + c)):
        assert total.supply_flow_l_per_h == pytest.approx([252.5] * 96)
        assert (total / 2).resample("1d").supply_flow_l_per_h == pytest.approx([126.25])


def test_circulation_follows_sums_factors_and_steps_and_is_no_heat_of_the_taps():
    plain = Profile([0, 60, 0, 0], 3600)
    pumped = Profile([0, 60, 0, 0], 3600, circulation_w=[0, 500, 500, 0])
    assert (plain.circulation_kwh, pumped.circulation_kwh) == (0, 1)
    assert pumped.energy_kwh == plain.energy_kwh
    total = plain + 2 * pumped + Profile([0] * 8, 1800, circulation_w=100)
    assert total.resample("2h").circulation_heat_flow_w.tolist() == [600, 600]
    assert total.whole_days().to_pandas()["circulation_heat_flow_w"].sum() == 4800
    for wrong in ([1, 2], -1, np.nan):
        with pytest.raises(InputError, match="circulation"):
            Profile([0, 60, 0, 0], 3600, circulation_w=wrong)


def test_scaling_keeps_the_temperatures_and_drops_the_model():
    profile = made(days=3, categories__shower__tap_temp_c=38)
    for scaled in (profile * 2.5, 2.5 * profile, np.float64(2.5) * profile, profile / 0.4):
        assert scaled.energy_kwh == pytest.approx(2.5 * profile.energy_kwh) and not scaled.model
    with pytest.raises(InputError, match="from 0 on"):
        profile * -1
    with pytest.raises(TypeError):
        profile * profile


def test_a_series_that_names_another_unit_gets_a_note():
    others = ["heat_flow_w", "volume_l", "Wärme [kWh]", "flow (l/min)", "m3", "V in m³/h"]
    ours = ["flow_l_per_h", "flow (l/h)", "flow", "total", "Zähler", None, 0]
    noted = [name for name in others + ours if Profile(pd.Series([1.0], name=name), 60).notes]
    assert noted == others
