import pytest

from dhw_fmu import InputError, load_model


@pytest.mark.parametrize(
    ("key", "value", "mend"),
    [
        ("daily_volume_gal", 50, "daily_volume_l = 189.27,"),
        ("daily_volume_m3", 0.2, "daily_volume_l = 200,"),
        ("tap_temp_f", 113, "temperatures.tap_temp_c = 45,"),
        ("temperatures.cold_temp_f", 50, "Write cold_temp_c = 10,"),
        ("temperatures.cold_amplitude_f", 9, "cold_amplitude_k = 5,"),
        ("temperatures.monthly_cold_temp_f", [41, 50], "monthly_cold_temp_c = [5, 10],"),
        ("categories.shower.mean_flow_gpm", 2.5, "mean_flow_l_per_h = 567.81,"),
        ("max_flow_l_per_min", 20, "max_flow_l_per_h = 1200,"),
        ("step_min", 15, "step_s = 900,"),
    ],
)
def test_a_key_in_another_unit_gets_its_converted_value(key, value, mend):
    with pytest.raises(InputError, match="unknown key") as error:
        load_model(**{key: value})
    assert mend in str(error.value)
