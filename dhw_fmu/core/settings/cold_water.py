"""Reads the settings of the cold water."""

from ..temperatures import COLD_TEMP_C, BurchChristensen, ColdWater, MonthlyCold, SineCold
from .fields import Section


def parse_cold_water(section: Section, climate: tuple[float, float, bool] | None) -> ColdWater:
    """`climate` is what the table's EPW file holds, if it names one."""
    if climate:
        return BurchChristensen(*climate)
    if "monthly_cold_temp_c" in section:
        return MonthlyCold(section.numbers("monthly_cold_temp_c", 12, 0, 100))
    if any(key in section for key in ("mean_air_temp_c", "air_temp_span_k", "southern_hemisphere")):
        return BurchChristensen(
            section.number("mean_air_temp_c", -30, 40),
            section.number("air_temp_span_k", 0, 70),
            section.flag("southern_hemisphere", False),
        )
    mean_c = section.number("cold_temp_c", 0, 100, COLD_TEMP_C)
    # Day 60 is an assumption: mains water lags the air by some weeks.
    return SineCold(
        mean_c,
        section.number("cold_amplitude_k", 0, mean_c, 0),
        section.number("coldest_day", 1, 366, 60),
    )
