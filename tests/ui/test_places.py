"""The countries and regions of the page's lists, and the daylight saving that they bring."""

import numpy as np
import pytest

from dhw_fmu import load_model
from dhw_fmu.ui import places


def shifted_days(country, region):
    place = places.described(country, 2025, "en")
    place = next((one for one in place["regions"] if one["code"] == region), place)
    calendar = {"country": country, "time_zone": place["timeZone"]}
    model = load_model(year=2025, calendar=calendar | ({"region": region} if region else {}))
    return np.count_nonzero(model.clock_ahead_s)


# In 2025: 30 March to 26 October in the EU, 9 March to 2 November in North America, and all but
# 6 April to 5 October in south-east Australia.
@pytest.mark.parametrize(
    ("country", "region", "days"),
    [("DE", "BY", 210), ("GB", "", 210), ("US", "CA", 238), ("US", "AZ", 0), ("CA", "", 238),
     ("CA", "SK", 0), ("AU", "NSW", 183), ("AU", "QLD", 0), ("JP", "", 0)],
)  # fmt: skip
def test_a_place_brings_its_daylight_saving(country, region, days):
    assert shifted_days(country, region) == days


def test_regions_have_names_in_the_pages_language():
    def name(language, code):
        regions = places.described("DE", 2025, language)["regions"]
        return next(one["name"] for one in regions if one["code"] == code)

    assert [name("en", "BY"), name("de", "BY")] == ["Bavaria", "Bayern"]
