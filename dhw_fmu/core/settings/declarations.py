"""Every key of a model file, declared once for the checks, the local page and the FMU."""

from typing import Literal, NamedTuple

from ..temperatures import COLD_TEMP_C, SUPPLY_TEMP_C, TAP_TEMP_C
from ..units import (
    DAY_S,
    HOUR_S,
    MAX_DAYS,
    MAX_DRAW_FLOW_L_PER_H,
    MAX_FLOW_L_PER_H,
    MAX_HOUSEHOLDS,
    MAX_SEED,
)

Kind = Literal[
    "number", "whole", "flag", "text", "file", "date", "clock",
    "numbers", "dates", "date lists",
    "shape",  # 24 hourly weights, or intervals and peaks
    "section",  # [name], with the keys that KEYS lists under that name
    "rows",  # [[name]], any number of such sections
    "named sections",  # [name.ANY]
]  # fmt: skip


class Key(NamedTuple):
    kind: Kind
    label: str
    unit: str = ""
    low: float = 0
    high: float = 0
    default: float | str | None = None  # None: required, optional, or following from other keys
    help: str = ""
    length: int | None = None  # of a list of numbers


WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
HOUSEHOLD_L = 200

SHARE = Key("number", "Share", "%", 0, 100, help="Of the day's volume")
HOURLY_WEIGHTS = Key("numbers", "Hourly weights", "", 0, 1e9, length=24)

_FIRST = Key("date", "First day", help="Such as 07-14 or 14.07.")
_LAST = Key("date", "Last day", help="Included")
_USE = Key("number", "Use", "%", 0, 1000, 0, "Against a normal day's")
_OWN_TAP = Key("number", "Tap temperature", "°C", 0, 100, help="Left out, the model's")
_FACTORS = Key("numbers", "Weekday factors", "", 0, 1e9, help="Seven, from Monday", length=7)
_HABITS = "A household's own times of day. The fewer, the more households differ; 0 for none"
_WEEKDAY_HABITS = Key("whole", "Habits on weekdays", "", 0, 1000, 0, _HABITS)
_WEEKEND_HABITS = Key("whole", "Habits at weekends", "", 0, 1000, 0, _HABITS)
_BY_VOLUME = "One for each of the daily volumes of a household"
_LOGNORMAL = "Standard deviation of the logarithm"

# By the name of the section; "" is the top level. docs/model-file.md is checked against this.
KEYS: dict[str, dict[str, Key]] = {
    "": {
        "format": Key("whole", "File format", "", 1, 1000, 1),
        "name": Key("text", "Name", default="model", help="Shown in decks, FMUs and reports"),
        "daily_volume_l": Key("number", "Daily volume", "l/day", 0, 1e9,
            help="At the tap, for the whole building"),
        "households": Key("whole", "Households", "", 1, MAX_HOUSEHOLDS, 1,
            "Each draws independently of the others"),
        "dwellings": Key("flag", "Dwellings",
            help="Whether the households are flats or houses, and not an office or a hotel"),
        "from_meter": Key("flag", "From a water meter", default=False,
            help="The tap temperature is that of the metered water, which the taps may mix"),
        "daily_volume_per_household_l": Key("number", "Volume per household", "l/day", 0, 1e5,
            HOUSEHOLD_L, "Instead of the daily volume or the persons"),
        "persons": Key("number", "Persons", "", 0, 1e7,
            help="In the whole building, instead of the daily volume"),
        "persons_per_household": Key("number", "Persons per household", "", 0, 100,
            help="The mean, instead of the persons in the whole building"),
        "floor_area_m2": Key("number", "Floor area", "m²", 1, 1e9,
            help="Of all dwellings together. It gives their persons by the formula of SAP"),
        "yearly_energy_kwh": Key("number", "Heat in a year", "kWh", 0, 1e10,
            help="At the taps of the whole building, without losses. It gives the daily volume"),
        "daily_volume_per_person_l": Key("number", "Volume per person", "l/day", 0, 10_000, 40,
            "With an exponent below 1, that of a person who lives alone"),
        "persons_exponent": Key("number", "Exponent of the persons", "", 0, 1, 1,
            "A household's volume grows with its persons to this power"),
        "step_s": Key("whole", "Time step", "s", 1, HOUR_S, 60, "It must divide an hour"),
        "days": Key("whole", "Length", "days", 1, MAX_DAYS, help="Left out, one year"),
        "start_day": Key("whole", "First day of the year", "", 1, 366, 1, "1 is 1 January"),
        "year": Key("whole", "Year", "", 1900, 2200,
            help="For true weekdays and leap days. Left out, 365 days from a Monday"),
        "seed": Key("whole", "Seed", "", 0, MAX_SEED, 1, "Another seed gives another year"),
        "daylight_saving": Key("flag", "Daylight saving",
            help="Draws come earlier in summer. Left out, on with a time zone or a shift"),
        "max_flow_l_per_h": Key("number", "Flow limit of the building", "l/h", 1, MAX_FLOW_L_PER_H,
            help="Left out, each household has a limit of its own"),
        "draw_grid_s": Key("whole", "Draw grid", "s", 1, HOUR_S,
            help="Draws start on multiples of this, whatever the step"),
        "one_draw_at_a_time": Key("flag", "One draw at a time", default=False,
            help="In each household, a draw waits until the last has ended"),
        "regularity_percent": Key("whole", "Regularity", "%", 0, 100, 0,
            "The share of draws that spread evenly over the days, not by chance"),
        "categories": Key("named sections", "Categories of draws",
            help="Their shares add up to 100"),
        "daily_shape": Key("section", "Daily shape", help="In clock time"),
        "week": Key("section", "Week"),
        "season": Key("section", "Season"),
        "holidays": Key("rows", "Holidays", help="The total volume stays, so other days get more"),
        "household_holidays": Key("section", "Each household's own holidays",
            help="Once a year, at a random time within a window"),
        "absences": Key("section", "Short absences", help="Each household's own, at random"),
        "differences": Key("section", "Differences between households"),
        "day_to_day": Key("section", "Variation from day to day",
            help="A random factor on each day, shared by all households"),
        "circulation": Key("section", "Circulation", help="Its heat loss, beside the taps' heat"),
        "sizing": Key("section", "Store sizing", help="It changes no draw"),
        "calendar": Key("section", "Place and calendar"),
        "occupancy": Key("section", "Occupancy", help="Weights the probability of a draw"),
        "temperatures": Key("section", "Temperatures"),
        "flow_limit": Key("section", "Flow limit of each household"),
        "fixed_day": Key("section", "Fixed day", help="It repeats, in place of random draws"),
    },
    "categories": {
        "share_percent": Key("number", "Share", "%", 0, 100, help="Of the volume"),
        "mean_flow_l_per_h": Key("number", "Mean flow", "l/h", 1, MAX_DRAW_FLOW_L_PER_H),
        "sigma_l_per_h": Key("number", "Standard deviation", "l/h", 0, MAX_DRAW_FLOW_L_PER_H, 0,
            "Flows lie within two of these from the mean"),
        "duration_s": Key("whole", "Duration", "s", 1, DAY_S),
        "min_flow_l_per_h": Key("number", "Lowest flow", "l/h", 0, MAX_DRAW_FLOW_L_PER_H, 1),
        "max_flow_l_per_h": Key("number", "Highest flow", "l/h", 1, MAX_DRAW_FLOW_L_PER_H,
            MAX_DRAW_FLOW_L_PER_H),
        "flow_step_l_per_h": Key("whole", "Flow step", "l/h", 1, MAX_DRAW_FLOW_L_PER_H,
            help="The flows of draws lie this far apart"),
        "tap_temp_c": _OWN_TAP,
        "weekday_factors": _FACTORS,
        "daily_shape": Key("section", "Own daily shape", help="Left out, the model's"),
        "weekday_habits": _WEEKDAY_HABITS,
        "weekend_habits": _WEEKEND_HABITS,
        "share_factors": Key("numbers", "Factors on the share", "", 0.05, 20, help=_BY_VOLUME),
        "size_factors": Key("numbers", "Factors on the size", "", 0.05, 20, help=_BY_VOLUME),
    },
    "daily_shape": {
        "all_days": Key("shape", "All days"),
        "weekday": Key("shape", "Monday to Friday"),
        "weekend": Key("shape", "Saturday and Sunday"),
        **{day: Key("shape", day.title()) for day in WEEKDAYS},
        "day_off": Key("shape", "Days off", help="Left out, as Sunday"),
        "school_holiday": Key("shape", "Weekdays in school holidays",
            help="Left out, as other weekdays"),
    },
    "peaks": {
        "time": Key("clock", "Time of the peak"),
        "sigma_min": Key("number", "Standard deviation", "min", 1, DAY_S // 60),
        "share_percent": SHARE,
    },
    "week": {
        "weekend_ratio_percent": Key("number", "Weekend ratio", "%", 0, 10_000,
            help="A weekend day's volume against a weekday's"),
        "weekday_factors": _FACTORS,
    },
    "season": {
        "amplitude_percent": Key("number", "Amplitude", "%", 0, 100, 10, "Of a sine over the year"),
        "peak_day": Key("number", "Day of the highest demand", "", 0, 366, 45),
        "monthly_percent": Key("numbers", "Monthly factors", "%", 0, 1e9,
            help="Twelve, instead of the sine", length=12),
    },
    "holidays": {"first": _FIRST, "last": _LAST, "use_percent": _USE},
    "household_holidays": {
        "first": _FIRST,
        "last": _LAST,
        "duration_days": Key("whole", "Duration", "days", 1, 365, 14),
        "use_percent": _USE,
        "one_per_daily_volume_l": Key("number", "One period for each", "l/day", 1, 1e9,
            help="Each removes its part of the use, as in Task 26"),
        "fixed_starts": Key("date lists", "Fixed first days", help="Of the first household"),
    },
    "absences": {
        "share_percent": Key("number", "Share of the days", "%", 0, 50, 0),
        "mean_days": Key("number", "Mean length", "days", 1, 365, 2),
    },
    "differences": {
        "daily_volume_sigma": Key("number", "Spread of daily volumes", "", 0, 1, 0, _LOGNORMAL),
        "draw_size_sigma": Key("number", "Spread of the size of draws", "", 0, 1, 0, _LOGNORMAL),
        "weekday_habits": _WEEKDAY_HABITS,
        "weekend_habits": _WEEKEND_HABITS,
        "at_daily_volumes_l": Key("numbers", "Daily volumes of a household", "l/day", 0, 1e9,
            help="At which the categories' factors hold"),
    },
    "day_to_day": {
        "sigma_percent": Key("number", "Standard deviation", "%", 0, 50, 0,
            "Of the factor. The total volume stays"),
        "correlation": Key("number", "Correlation with the day before", "", 0, 0.99, 0),
    },
    "circulation": {
        "loss_w": Key("number", "Heat loss of the building", "W", 0, 1e9,
            help="While the pump runs"),
        "loss_per_household_w": Key("number", "Heat loss per household", "W", 0, 1e6,
            help="While the pump runs. 100 is a usual planning figure"),
        "hours": Key("text", "Hours of the pump", help="Such as 05:00-23:00. Left out, all day"),
    },
    "sizing": {
        "heater_power_w": Key("number", "Heater power", "W", 0, 1e10,
            help="Give this to find the store"),
        "volume_l": Key("number", "Store volume", "l", 1, 1e7, help="Give this to find the heater"),
        "blocked": Key("text", "Heater blocked", help="Hours without heating, such as 17:00-21:00"),
        "margin_percent": Key("number", "Margin", "%", 0, 300, 0,
            "For a building that uses this much more water than its model"),
        "usable_percent": Key("number", "Usable share", "%", 5, 100, 50,
            "The part of the store that is hot when it is fully charged"),
        "seeds": Key("whole", "Simulated years", "", 1, 1000, 30),
        "set_temp_c": Key("number", "Set temperature", "°C", 1, 100,
            help="For the sizing alone. Left out, the supply temperature"),
        "band_k": Key("number", "Switching difference", "K", 0.5, 90, 5,
            "The heater starts this much below the store's temperature"),
        "ambient_temp_c": Key("number", "Room temperature", "°C", -50, 100, 20, "Around the store"),
        "loss_w": Key("number", "Standing loss", "W", 0, 1e9,
            help="Left out, that of a tank with 4 cm of foam"),
    },
    "calendar": {
        "country": Key("text", "Country", help="Such as DE, for public holidays. Needs a year"),
        "region": Key("text", "Region", help="Such as BY"),
        "time_zone": Key("text", "Time zone", help="Such as Europe/Berlin. Needs a year"),
        "summer_shift_s": Key("whole", "Summer shift", "s", -2 * HOUR_S, 2 * HOUR_S, HOUR_S,
            "How much earlier summer draws come without a time zone"),
        "days_off": Key("dates", "Further days off"),
        "school_holidays": Key("date lists", "School holidays",
            help="The first and last day of each, or true for those of the country and region"),
    },
    "occupancy": {
        "values": Key("numbers", "Values", "", 0, 1e9, help="One day, one week or all days"),
        "file": Key("file", "File"),
        "column": Key("text", "Column"),
        "step_s": Key("whole", "Time step", "s", 1, DAY_S),
    },
    "temperatures": {
        "tap_temp_c": Key("number", "Tap temperature", "°C", 0, 100, TAP_TEMP_C,
            "Volumes are at this temperature"),
        "supply_temp_c": Key("number", "Supply temperature", "°C", 0, 150, SUPPLY_TEMP_C,
            "Of the store behind the mixing valve"),
        "cold_temp_c": Key("number", "Cold water", "°C", 0, 100, COLD_TEMP_C, "The year's mean"),
        "cold_amplitude_k": Key("number", "Amplitude of the cold water", "K", 0, 100, 0),
        # An assumption: mains water lags the air by some weeks.
        "coldest_day": Key("number", "Day of the coldest water", "", 1, 366, 60),
        "monthly_cold_temp_c": Key("numbers", "Monthly cold water", "°C", 0, 100, length=12),
        "mean_air_temp_c": Key("number", "Mean air temperature", "°C", -30, 40,
            help="Gives the cold water after Burch and Christensen"),
        "air_temp_span_k": Key("number", "Span of the air temperature", "K", 0, 70,
            help="The warmest monthly mean less the coldest"),
        "southern_hemisphere": Key("flag", "Southern hemisphere", default=False),
        "epw_file": Key("file", "Weather file"),
    },
    "flow_limit": {
        "household_l_per_h": Key("number", "Limit of a household", "l/h", 1, MAX_FLOW_L_PER_H,
            1200),
        "grows_above_daily_volume_l": Key("number", "Grows in proportion above", "l/day", 1, 1e9),
    },
    "fixed_day": {"draws": Key("rows", "Draws")},
    "draws": {
        "time": Key("clock", "Time of day"),
        "flow_l_per_h": Key("number", "Flow", "l/h", 0.001, MAX_FLOW_L_PER_H),
        "volume_l": Key("number", "Volume", "l", 0.001, 1e9),
        "energy_kwh": Key("number", "Energy", "kWh", 1e-6, 1e9, help="Instead of the volume"),
        "tap_temp_c": _OWN_TAP,
        "category": Key("text", "Category", default="draw"),
    },
}  # fmt: skip


def declared(dotted: str) -> Key:
    """The declaration of a key at the top level or in one section, such as "season.peak_day"."""
    section, _, key = dotted.rpartition(".")
    return KEYS[section][key]
