"""Writes DHWcalc's controls as its log, to the letter."""

from ...core.as_text import number_text, unmistakable
from ...core.day_shape import interval_label
from ...loading.dhwcalc.controls import Controls
from ...loading.dhwcalc.log import MONTHS, TABLE_HEADER


def log_text(controls: Controls, name: str) -> str:
    """Without flows, as for a meter's profile, the log ends after the span and the volume."""
    house = "single family house"
    if controls.households is not None:
        house = f"multi-family house with {controls.households} households"
    text = (
        f"\n LOGFILE  {name}\\{name}_log.txt\n\n  for a {house}\n\n\n"
        f"  Total duration:           {number(controls.days)} days\n"
        f"  Start day :               {number(controls.start_day)}. day of the year\n"
        f"  Mean daily draw-off vol.: {number(controls.daily_volume_l)} l/day\n"
        f"  No. of categories:        {len(controls.flows)}\n"
        f"  Time step duration:       {number(controls.step_min)} min\n"
        f"  Daylight saving time:     {'' if controls.daylight_saving else 'not '}applied\n"
    )
    if not controls.flows:
        return text
    return (
        f"{text}\n\n FLOW RATE SETTINGS\n\n{_flows(controls)}"
        f"\n\n PROBABILITY FUNCTION SETTINGS\n\n{_daily_shape(controls)}"
        "  Ratio of the mean daily draw-off volume tapped \n\n"
        f"    on weekend-days/on weekdays: {number(controls.weekend_ratio_percent)} %\n"
        f"  Seasonal Variations:\n{_season(controls)}"
        f"\n  Holiday Periods:\n{_holidays(controls)}\n\n"
    )


def number(value: float) -> str:
    return unmistakable(number_text(value))


def holiday_text(first: str, last: str, use_percent: float) -> str:
    return f"{first} - {last} -> {number(use_percent)}%"


def _flows(controls: Controls) -> str:
    shares, means, sigmas, minutes = zip(*controls.flows, strict=True)
    several = len(shares) > 1
    rows = [  # with the gap between the categories
        ("Mean flow Rate:", means, 3, "l/h"),
        ("Duration of draw-off:", minutes, 5, "min"),
        *([("portion:", shares, 4, "%")] if several else []),
        ("sigma:", sigmas, 3, "l/h"),
        ("min. flow rate:", (controls.min_flow_l_per_h,), 0, "l/h"),
        ("max. flow rate:", (controls.max_flow_l_per_h,), 0, "l/h"),
    ]
    others = "     ".join(str(place) for place in range(2, len(shares) + 1))
    text = f"  Categories:              1    {others}\n\n" if several else ""
    for label, values, gap, unit in rows:
        numbers = (" " * gap).join(map(number, values)) + (" " if len(values) > 1 else "")
        text += f"  {label:<{24 if several else 26}}{numbers} {unit}\n"
    return text


def _daily_shape(controls: Controls) -> str:
    if controls.shape == "table":
        hours = zip(*controls.table, strict=True)
        return (
            "  Step function probability distribution for each day of the week\n\n"
            f"  Mean DHW-volume tapped during each hour:\n{TABLE_HEADER}\n"
        ) + "".join(f"  {'  '.join(map(number, days))}\n" for days in hours)
    if controls.shape == "steps":
        text = (
            "  Step function probability distribution for weekdays + weekend-days\n\n"
            "  Mean DHW-volume tapped during 6 time periods:\n"
        )
        for title, periods in zip(("weekdays", "weekend-days"), controls.periods, strict=True):
            text += f"  {title}\n  time period   ratio of daily DHW-volume\n"
            for start, end, share in periods:
                text += f"  {interval_label(start, end)}      {number(share)} %\n"
            text += "\n"
        return text
    return "  Standard probability distribution\n" if controls.shape else ""


def _season(controls: Controls) -> str:
    if controls.monthly_percent:
        return "".join(
            f"    {month + ':':<{12 + (month == 'December')}}{number(percent)} %\n"  # sic
            for month, percent in zip(MONTHS, controls.monthly_percent, strict=True)
        )
    return (
        f"    Sine amplitude:      {number(controls.amplitude_percent)} %\n"
        f"    Day of sine maximum: {number(controls.peak_day)}\n"
    )


def _holidays(controls: Controls) -> str:
    text = "".join(f"    {holiday_text(*holiday)}\n" for holiday in controls.holidays)
    if controls.holiday_window:
        first, last, use_percent = controls.holiday_window
        text += (
            f"    Period:               {first} - {last}\n"
            f"    Nr. of holidays:      {number(controls.holiday_days)}\n"
            f"    Relative consumption: {number(use_percent)}\n"
        )
    return text
