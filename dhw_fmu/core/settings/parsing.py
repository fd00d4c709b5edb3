"""Checks settings, as a model file holds them, and makes a Model of them."""

import math

from ..as_text import grouped
from ..calendar import Calendar, days_in
from ..errors import refusal
from ..messages import Message
from ..model import Category, FixedDraw, Lookups, Model, Settings
from ..units import DAY_S, HOUR_S, MAX_FLOW_L_PER_H, MAX_STEPS
from ..volume import VolumeRule
from .categories import parse_categories
from .circulation import parse_circulation
from .cold_water import parse_cold_water
from .declarations import HOUSEHOLD_L, KEYS
from .differences import parse_absences, parse_differences
from .fields import Section
from .fixed_day import parse_fixed_day
from .keys import overridden
from .periods import (
    check_years_known,
    parse_day_to_day,
    parse_days_off,
    parse_holiday,
    parse_household_holidays,
    parse_occupancy,
    parse_school_holidays,
    parse_season,
    parse_summer_time,
)
from .sizing import parse_sizing
from .volume import asked_volume_l, parse_dwellings, parse_volume_rule, volume_for_energy_l

FORMAT = 1


def parse_model(settings: Settings, lookups: Lookups, source: str) -> Model:
    """`lookups` holds what the settings name in files and libraries; `source` is for messages."""
    top = top_section(settings)
    year, start_day, days = parse_span(top)
    check_years_known(year, Calendar.of(year, start_day, days), lookups)
    households = top.whole("households")
    temperatures = top.section("temperatures")
    tap_temp_c = temperatures.number("tap_temp_c")
    cold_water = parse_cold_water(temperatures, lookups.get("climate"))

    volume_rule = parse_volume_rule(top, households)
    volume_l = _asked_volume_l(top, volume_rule, lookups)
    categories: tuple[Category, ...] = ()
    fixed_draws: tuple[FixedDraw, ...] = ()
    if "fixed_day" in top:
        cold_c = cold_water.by_day(Calendar.of(year, start_day, days))
        fixed_draws, volume_l = parse_fixed_day(top, households, volume_l, tap_temp_c, cold_c)
        limit = top.number("max_flow_l_per_h", MAX_FLOW_L_PER_H)
    else:
        categories = parse_categories(top, tap_temp_c)
        volume_l = HOUSEHOLD_L * households if volume_l is None else volume_l
        limit = _limit_l_per_h(top, households, volume_l)

    calendar = top.section("calendar")
    daylight_saving = top.flag(
        "daylight_saving", "time_zone" in calendar or "summer_shift_s" in calendar
    )
    model = Model(
        name=top.text("name"),
        daily_volume_l=volume_l,
        households=households,
        step_s=_hour_divisor(top, "step_s"),
        days=days,
        start_day=start_day,
        year=year,
        seed=top.whole("seed"),
        daylight_saving=daylight_saving,
        max_flow_l_per_h=limit,
        draw_grid_s=_draw_grid_s(top, categories),
        limit_is_shared="max_flow_l_per_h" in top or households == 1,
        categories=categories,
        fixed_draws=fixed_draws,
        season=parse_season(top.section("season")),
        holidays=tuple(parse_holiday(row, year) for row in top.rows("holidays")),
        household_holidays=(
            parse_household_holidays(top.section("household_holidays"), volume_l / households)
            if "household_holidays" in top
            else None
        ),
        differences=parse_differences(top.section("differences")),
        absences=parse_absences(top.section("absences")),
        day_to_day=parse_day_to_day(top.section("day_to_day")),
        regularity_percent=top.whole("regularity_percent"),
        one_draw_at_a_time=top.flag("one_draw_at_a_time"),
        days_off=parse_days_off(calendar, year, lookups),
        school_holidays=parse_school_holidays(calendar, year, lookups),
        summer_time=parse_summer_time(calendar, year, lookups) if daylight_saving else (),
        occupancy=(
            parse_occupancy(top.section("occupancy"), days, lookups) if "occupancy" in top else None
        ),
        cold_water=cold_water,
        supply_temp_c=temperatures.number("supply_temp_c"),
        circulation=parse_circulation(top.section("circulation"), households),
        volume_rule=volume_rule,
        settings=settings,
        lookups=lookups,
        source=source,
        has_dwellings=parse_dwellings(top),
        from_meter=top.flag("from_meter"),
        sizing=parse_sizing(top.section("sizing")),
    )
    if calendar.whole("summer_shift_s") % model.draw_grid_s:
        raise calendar.wrong(
            "summer_shift_s",
            Message("a multiple of {key} = {grid}", key="draw_grid_s", grid=model.draw_grid_s),
        )
    _check_size(model)
    _check_tap_temperatures(model)
    return model


def top_section(settings: Settings) -> Section:
    """The format is checked before the keys, as a newer one may have others."""
    if Section({"format": FORMAT} | settings, "", KEYS[""]["format"]).whole("format") > FORMAT:
        raise refusal(
            "format = {number} is newer than this version reads. Upgrade dhw-fmu.",
            number=settings["format"],
        )
    return Section(settings, "", "")


def parse_span(top: Section) -> tuple[int | None, int, int]:
    """The year, the first day and the number of days."""
    year = top.whole("year") if "year" in top else None
    start_day = top.whole("start_day", high=days_in(year))
    # A year from March on takes in the next February, not this one.
    past_february = year is not None and start_day > days_in(year) - 306
    whole_year = days_in(year + 1 if year and past_february else year)
    return year, start_day, top.whole("days", whole_year)


def _asked_volume_l(top: Section, rule: VolumeRule, lookups: Lookups) -> float | None:
    if rule.key != "yearly_energy_kwh":
        return asked_volume_l(rule, top.whole("households"))
    # A shorter run has the same daily volume as the year.
    whole_year = {"days": None, "occupancy": None, "daily_volume_per_household_l": 1}
    year = parse_model(overridden(top.values, whole_year), lookups, "")
    return volume_for_energy_l(rule.value, year)


def _limit_l_per_h(top: Section, households: int, volume_l: float) -> float:
    section = top.section("flow_limit")
    each = section.number("household_l_per_h")
    if "grows_above_daily_volume_l" in section:
        each *= max(1, volume_l / households / section.number("grows_above_daily_volume_l"))
    if "max_flow_l_per_h" in top:
        return top.number("max_flow_l_per_h")
    return float(min(math.floor(each), MAX_FLOW_L_PER_H) * households)


def _hour_divisor(top: Section, key: str, default: int | None = None) -> int:
    seconds = top.whole(key, default)
    if HOUR_S % seconds:
        raise top.wrong(
            key, Message("a number of seconds that divides an hour, such as 10, 60 or 900")
        )
    return seconds


def _draw_grid_s(top: Section, categories: tuple[Category, ...]) -> int:
    durations = [category.duration_s for category in categories]
    grid_s = _hour_divisor(top, "draw_grid_s", math.gcd(60, *durations))
    for category in categories:
        if category.duration_s % grid_s:
            duration_key = f"categories.{category.name}.duration_s"
            raise refusal(
                "{key} is not a multiple of draw_grid_s = {grid}. Change one of them, or "
                "leave draw_grid_s out.",
                key=duration_key,
                grid=grid_s,
            )
    return grid_s


def _check_size(model: Model) -> None:
    finest_s = math.gcd(model.step_s, model.draw_grid_s)
    if model.days * DAY_S // finest_s > MAX_STEPS:
        raise refusal(
            "{days} days at {step} s pass the limit of {most} steps. Lower days, or make "
            "step_s and the durations multiples of a longer time.",
            days=model.days,
            step=finest_s,
            most=grouped(MAX_STEPS),
        )
    if model.days * len(model.fixed_draws) > MAX_STEPS // 10:
        raise refusal(
            "fixed_day gives over {most} draws. Lower days.", most=grouped(MAX_STEPS // 10)
        )


def _check_tap_temperatures(model: Model) -> None:
    warmest_c = float(model.daily_cold_temp_c.max())
    for category in model.categories:
        if category.tap_temp_c <= warmest_c:
            raise refusal(
                'the tap temperature of "{name}" is {tap:g} degC, but the cold water reaches '
                "{cold:.3g}. Raise tap_temp_c or lower cold_temp_c.",
                name=category.name,
                tap=category.tap_temp_c,
                cold=warmest_c,
            )
