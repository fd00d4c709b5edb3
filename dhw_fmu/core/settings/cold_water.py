"""Reads the settings of the cold water."""

from ..temperatures import COLD_TEMP_C, BurchChristensen, ColdWater, MonthlyCold, SineCold
from .fields import Table


def parse_cold_water(table: Table, climate: tuple[float, float, bool] | None) -> ColdWater:
    """`climate` is what the table's EPW file holds, if it names one."""
    if climate:
        return BurchChristensen(*climate)
    if "monthly_cold_temp_c" in table:
        return MonthlyCold(table.numbers("monthly_cold_temp_c", 12, 0, 100))
    if any(key in table for key in ("mean_air_temp_c", "air_temp_span_k", "southern_hemisphere")):
        return BurchChristensen(
            table.number("mean_air_temp_c", -30, 40),
            table.number("air_temp_span_k", 0, 70),
            table.flag("southern_hemisphere", False),
        )
    mean_c = table.number("cold_temp_c", 0, 100, COLD_TEMP_C)
    # Day 60 is an assumption: mains water lags the air by some weeks.
    return SineCold(
        mean_c,
        table.number("cold_amplitude_k", 0, mean_c, 0),
        table.number("coldest_day", 1, 366, 60),
    )
