"""The measured presets and the fit, against the homes in $DHW_FMU_DATA/homes."""

import tomllib

import numpy as np
import pytest
from helpers.needs import reference_data

from dhw_fmu import load_model
from dhw_fmu.loading import presets
from validation import fit, homes, measured_presets

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def _needs_the_data():
    reference_data("homes")


@pytest.mark.outside_data
def test_the_presets_are_what_the_script_derives():
    for name, settings in measured_presets.derived().items():
        assert tomllib.loads(presets.text(name)) == settings


@pytest.mark.outside_data
def test_measured_canada_has_the_houses_sizing_shape_habits_and_common_peak():
    errors, _, shape, spread, peak = homes.agreement([load_model("measured-canada").settings] * 23)
    assert np.abs(errors).max() <= 0.15 and shape <= 0.15 and 0.18 <= spread <= 0.3
    assert peak == pytest.approx(homes.as_measured()[3], rel=0.25)


@pytest.mark.outside_data
def test_measured_uk_has_each_deciles_draws_litres_and_hours():
    draws, litres, shape = np.max(list(homes.uk_errors(200)), axis=0)
    assert draws <= 0.1 and litres <= 0.1 and shape <= 0.05


@pytest.mark.outside_data
def test_a_fit_to_the_first_half_year_holds_in_the_second():
    assert np.less_equal(fit.fit_errors(fit.fitted), [0.15, 0.13, 0.1, 0.13, 0.17]).all()


@pytest.mark.outside_data
@pytest.mark.parametrize("scored_at_s", [60, 300])
def test_sizing_holds_from_five_minute_means(scored_at_s):
    def fitted(home, half):
        return fit.fitted(home, half, 300)

    assert fit.fit_errors(fitted, step_s=scored_at_s, seeds=2)[0] <= 0.15


@pytest.mark.outside_data
@pytest.mark.parametrize(
    ("days", "scored"), [(fit.YEAR, fit.YEAR), (fit.ODD_FORTNIGHTS, ~fit.ODD_FORTNIGHTS)]
)
def test_a_fit_to_the_sum_of_the_houses_has_its_peaks_and_its_twelve_hour_store(days, scored):
    peak_10, peak_60, _, store = fit.block_errors(fit.years_of(fit.block_model(days), 8), scored)
    assert np.abs([peak_10, peak_60, store]).max() <= 0.15


@pytest.mark.outside_data
def test_the_sum_alone_shows_the_day_factor_that_the_single_houses_share():
    shared = fit.block_model(fit.YEAR, calendar=fit.HOLIDAYS).day_to_day
    assert shared == (pytest.approx(6.5, abs=1.5), pytest.approx(0.6, abs=0.15))
