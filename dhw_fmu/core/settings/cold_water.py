"""Reads the settings of the cold water."""

from ..temperatures import BurchChristensen, ColdWater, MonthlyCold, SineCold
from .fields import Section


def parse_cold_water(section: Section, climate: tuple[float, float, bool] | None) -> ColdWater:
    """`climate` is what the table's EPW file holds, if it names one."""
    if climate:
        return BurchChristensen(*climate)
    if "monthly_cold_temp_c" in section:
        return MonthlyCold(section.numbers("monthly_cold_temp_c"))
    if any(key in section for key in ("mean_air_temp_c", "air_temp_span_k", "southern_hemisphere")):
        return BurchChristensen(
            section.number("mean_air_temp_c"),
            section.number("air_temp_span_k"),
            section.flag("southern_hemisphere"),
        )
    mean_c = section.number("cold_temp_c")
    return SineCold(
        mean_c,
        section.number("cold_amplitude_k", high=mean_c),
        section.number("coldest_day"),
    )
