"""What a user of pandas hands over, and is told about it."""

import numpy as np
import pandas
import pytest

from dhw_fmu import InputError, Profile, fit_model, generate_district, read_profile, write_profile

HOURS = pandas.date_range("2027-07-01", periods=72, freq="h")
FLOWS = pandas.Series(np.tile([0.0, 30, 10], 24), HOURS)


@pytest.mark.parametrize(
    ("series", "said"),
    [
        (FLOWS.cumsum(), "rises as a meter's count"),
        (FLOWS.cumsum() % 900, "rises as a meter's count"),  # the meter was changed
        (FLOWS.tz_localize("UTC"), "UTC+0"),
        (FLOWS.tz_localize("+02:00"), "UTC+2"),
    ],
)
def test_a_series_that_is_easily_misread_gets_a_note(series, said):
    [note] = Profile(series).notes
    assert said in note


def test_flows_in_a_place_s_own_time_get_no_note():
    assert Profile(FLOWS).notes == Profile(FLOWS.tz_localize("Europe/Berlin")).notes == ()


@pytest.mark.parametrize(
    ("values", "said"),
    [
        (FLOWS.mask(FLOWS == 10), "nan at 2027-07-01 02:00"),
        ([0, 5, -2], r"-2 at \[2\]"),
    ],
)
def test_a_refusal_names_the_fault_in_a_series(values, said):
    with pytest.raises(InputError, match=said):
        Profile(values)


def test_a_step_may_be_numpy_s_time_span():
    assert Profile(FLOWS).resample(np.timedelta64(15, "m")).step_s == 900


def test_a_series_or_table_in_place_of_a_file_is_told_the_way():
    with pytest.raises(InputError, match=r"Profile\(series\)"):
        fit_model(FLOWS)
    with pytest.raises(InputError, match="to_csv"):
        generate_district(pandas.DataFrame({"name": ["Mill"]}), "street")


def test_a_path_may_start_in_the_user_s_folder_as_in_pandas(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    assert write_profile(Profile(FLOWS), "~/flows.csv") == [tmp_path / "home" / "flows.csv"]
    assert read_profile("~/flows.csv").volume_l == pytest.approx(24 * 40)
