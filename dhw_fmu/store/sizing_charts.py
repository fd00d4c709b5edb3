"""The charts of a sizing: the design day, and the store against the heater."""

import math

import numpy as np

from ..analysis.charts import COLOURS, Chart, Series
from ..core.messages import Message, joined
from .design import rounded_up
from .design_day import DesignDay
from .quantities import kilowatts, litres, number
from .sizing import SHOWN_DIGITS, Sizing

GREY = COLOURS[6]


def design_day_chart(day: DesignDay) -> Chart:
    at_gap = [day.widest] * 2
    gap_kwh = np.array([day.supply_kwh[day.widest], day.demand_kwh[day.widest]])
    gap = Message("Largest gap, which the store gives: {heat} kWh", heat=number(day.gap_kwh))
    series = [
        Series(Message("Demand with losses"), day.hours, day.demand_kwh),
        Series(Message("Supply by the heater"), day.hours, day.supply_kwh, COLOURS[2]),
        Series(gap, day.hours[at_gap], gap_kwh, COLOURS[1], "bold"),
    ]
    title = Message("Summed demand and supply on the design day")
    labels = Message("Hours from midnight"), Message("Heat (kWh)")
    return Chart("design-day", "curves", title, *labels, series)


def curve_chart(result: Sizing) -> Chart:
    powers_w, design_l, least_l, _, most_l, _, din_l = np.array(result.curve, np.float64).T
    powers_kw = powers_w / 1000
    shown_l = np.array([rounded_up(volume_l, SHOWN_DIGITS) for volume_l in design_l])
    series = [Series(Message("Store"), powers_kw, shown_l)]
    if len(result.needs) > 1:
        spread_l = np.array([least_l, most_l])
        series.append(
            Series(Message("Range of the single years"), powers_kw, spread_l, style="band")
        )
    if not np.isnan(din_l).any():
        series.append(Series("DIN 4708", powers_kw, din_l, GREY, "dotted"))
    if math.isfinite(result.volume_l):
        power_w, volume_l = result.shown_power_w, result.shown_volume_l
        name = joined([kilowatts(power_w), litres(volume_l)], " / ")
        point = np.array([power_w / 1000]), np.array([volume_l])
        series.append(Series(name, *point, COLOURS[1], "point"))
    labels = Message("Heater power (kW)"), Message("Store volume (l)")
    return Chart("curve", "curves", Message("Store volume against heater power"), *labels, series)
