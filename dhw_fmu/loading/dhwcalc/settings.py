"""DHWcalc's controls as a model's settings, with the effect that they have on its output."""

import datetime
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...core.as_text import shown
from ...core.clock import hh_mm
from ...core.day_shape import MINUTES, interval_label
from ...core.errors import refusal
from ...core.flags import Flag
from ...core.messages import Message
from ...core.model import Settings
from ...core.settings.declarations import WEEKDAYS
from . import curves
from .controls import SHAPES, Controls, Holiday, Period

SHAPE_KEY = "dhwcalc.daily_shape"
_DAY_NAMES = {"weekday": Message("weekday"), "weekend": Message("weekend")}
_SHAPE_NAMES = {"steps": Message("step functions"), "table": Message("week table")}


class Imported(NamedTuple):
    settings: Settings
    notes: list[str]


def asked_shape(overrides: Mapping[str, Any]) -> str | None:
    """The one of SHAPES that --set puts in place of a file's own."""
    asked = overrides.get(SHAPE_KEY)
    if asked not in (None, "task26", *SHAPES):
        raise refusal(
            "{key} must be standard, steps or table, not {value}.",
            key=SHAPE_KEY,
            value=shown(asked),
        )
    return "standard" if asked == "task26" else asked


def settings_of(controls: Controls, overrides: Mapping[str, Any]) -> Imported:
    """`overrides` are not applied, but they may choose or replace the daily shape."""
    step_s = round(controls.step_min * 60)
    categories = _categories(controls)
    durations = [category["duration_s"] for category in categories.values()]
    settings: Settings = {
        "daily_volume_l": controls.daily_volume_l,
        "days": controls.days,
        "start_day": controls.start_day,
        "daylight_saving": controls.daylight_saving,
        "step_s": step_s,
        # DHWcalc starts draws on its steps, which are whole minutes.
        "draw_grid_s": math.gcd(60 if step_s % 60 else step_s, *durations),
        "max_flow_l_per_h": controls.max_flow_l_per_h,
        "categories": categories,
        "week": {"weekend_ratio_percent": controls.weekend_ratio_percent},
        "season": {"amplitude_percent": controls.amplitude_percent, "peak_day": controls.peak_day},
    }
    if controls.households is not None:
        settings["households"] = controls.households
    if controls.monthly_percent:
        settings["season"] = {"monthly_percent": list(controls.monthly_percent)}
    imported = Imported(settings, [])
    if controls.holidays:
        settings["holidays"] = [_holiday(row, imported.notes) for row in controls.holidays]
        imported.notes.extend(ignored_holiday_notes(controls))
    if controls.holiday_window and controls.holiday_days:
        window = _holiday(controls.holiday_window, imported.notes)
        settings["household_holidays"] = window | {"duration_days": controls.holiday_days}
    _add_daily_shape(imported, controls, overrides)
    return imported


def _holiday(holiday: Holiday, notes: list[str]) -> Settings:
    """DHWcalc has one list for the day and one for the month, so a date need not exist."""
    first, last, use_percent = holiday
    dates = {"first": first, "last": last}
    for key, date in dates.items():
        if past_end := re.fullmatch(r"31\. ?(0?[469]|11)\.|3[01]\. ?0?2\.", date):
            dates[key] = f"30.{past_end[1]}." if past_end[1] else "28.2."
            notes.append(
                Message(
                    "The holiday date {date} does not exist, and is read as {taken}",
                    date=date,
                    taken=dates[key],
                )
            )
    return dates | {"use_percent": use_percent}


def ignored_holiday_notes(controls: Controls) -> list[str]:
    """DHWcalc 2.02b writes such holidays into its log, but its profile does not have them."""
    last_day = controls.start_day + controls.days - 1
    notes: list[str] = []
    for first, last, _ in controls.holidays:
        if _day_of_year(first) > _day_of_year(last):
            notes.append(
                Message(
                    "DHWcalc ignores the holiday {first} - {last}, as it runs across New "
                    "Year. dhw-fmu applies it. For DHWcalc, split it into two periods.",
                    first=first,
                    last=last,
                )
            )
        elif _day_of_year(first) + 365 <= last_day:
            notes.append(
                Message(
                    "After 31 December, DHWcalc ignores the holiday ({first} - {last}). dhw-fmu "
                    "applies it in every year.",
                    first=first,
                    last=last,
                )
            )
    return notes


def _day_of_year(date: str) -> int:
    """In a year of 365 days. A date that does not exist is refused later, with its key."""
    day, month = map(int, date.split(".")[:2])
    return datetime.date(2018, min(max(month, 1), 12), 1).timetuple().tm_yday + day - 1


def _categories(controls: Controls) -> dict[str, Settings]:
    count = len(controls.flows)
    names = {1: ["draw"], 4: list(curves.STANDARD)}.get(count)
    return {
        names[place] if names else f"cat{place + 1}": {
            "share_percent": share,
            "mean_flow_l_per_h": mean,
            "sigma_l_per_h": sigma,
            "duration_s": round(minutes * 60),
            "min_flow_l_per_h": controls.min_flow_l_per_h,
        }
        for place, (share, mean, sigma, minutes) in enumerate(controls.flows)
        if share or (mean and minutes)  # else it was cleared, to leave fewer than four
    }


def _add_daily_shape(imported: Imported, controls: Controls, overrides: Mapping[str, Any]) -> None:
    asked = asked_shape(overrides)
    shape = asked or controls.shape
    # What --set gives would be silently outranked by a category's or a single day's own shape.
    own = {key for key in overrides if key.partition(".")[0] == "daily_shape"}
    if shape == "table":
        own -= {f"daily_shape.{day}" for day in WEEKDAYS}
    if own and not asked and shape != "steps":
        if own & {"daily_shape", "daily_shape.all_days"}:
            imported.settings["daily_shape"] = {}
        else:
            imported.notes.append(
                Message(
                    "Your daily shape replaces the file's. Days that it leaves out get the default "
                    "shape."
                )
            )
        return
    if shape == "standard":
        _add_standard_curves(imported, len(controls.flows))
    elif shape == "steps" and controls.periods:
        _add_step_functions(imported, controls)
    elif shape == "table" and any(map(any, controls.table)):
        days = map(list, controls.table)
        imported.settings["daily_shape"] = dict(zip(WEEKDAYS, days, strict=True))
    else:
        what = _SHAPE_NAMES.get(shape or "", Message("daily shape"))
        raise refusal(
            "the file holds no {what}. Check that it is whole, or give {flag} for DHWcalc's "
            "standard curves.",
            what=what,
            flag=Flag("set", f"{SHAPE_KEY}=standard"),
        )


def _add_standard_curves(imported: Imported, count: int) -> None:
    settings = imported.settings
    if count != len(curves.STANDARD):
        settings["daily_shape"] = {"all_days": list(curves.BLENDED)}
        imported.notes.append(
            Message(
                "DHWcalc has standard curves for four categories only. Their mean is taken, "
                "weighted by its default shares."
            )
        )
        return
    settings["daily_shape"] = {"all_days": list(curves.STANDARD["short"])}
    for name in settings["categories"].keys() & {"bath", "shower"}:
        settings["categories"][name]["daily_shape"] = {"all_days": list(curves.STANDARD[name])}


def _add_step_functions(imported: Imported, controls: Controls) -> None:
    """DHWcalc gives each hour the density that its step function has at the full hour.

    It does not scale the day back to 100 %, so what a day gains or loses changes the weekend ratio.
    """
    shapes, totals = {}, []
    for day, periods in zip(("weekday", "weekend"), controls.periods, strict=True):
        shares = _on_full_hours(periods, day)
        typed, total = math.fsum(period[2] for period in periods), math.fsum(shares.values())
        if abs(typed - 100) > 0.5:
            imported.notes.append(
                Message(
                    "The {day} periods add up to {total:g} %. All are scaled alike.",
                    day=_DAY_NAMES[day],
                    total=typed,
                )
            )
        if abs(total - 100) > 0.5 or any(period[0] % 60 for period in periods):
            shares = {label: round(share * 100 / total, 1) for label, share in shares.items()}
        shapes[day] = shares
        totals.append(total)
    imported.settings["daily_shape"] = shapes
    if moved := sorted({start for day in controls.periods for start, _, _ in day if start % 60}):
        times = ", ".join(hh_mm(60 * minute) for minute in moved)
        imported.notes.append(
            Message(
                "As in DHWcalc's output, interval ends move to the next full hour: {times}.",
                times=times,
            )
        )
    gain = totals[1] / totals[0]
    ratio = round(controls.weekend_ratio_percent * gain)
    # Shares that are rounded to add up to 100 give a gain of up to 1 %, which shows in no year.
    if abs(gain - 1) > 0.011 and ratio != controls.weekend_ratio_percent:
        imported.settings["week"]["weekend_ratio_percent"] = ratio
        imported.notes.append(
            Message("As in DHWcalc's output, that makes the weekend ratio {ratio} %.", ratio=ratio)
        )


def _on_full_hours(periods: Sequence[Period], day: str) -> dict[str, float]:
    lengths = [(end - start) % MINUTES for start, end, _ in periods]
    if periods and not any(lengths):
        lengths[0] = MINUTES
    joined = all((p[0] - periods[k - 1][1]) % MINUTES == 0 for k, p in enumerate(periods))
    if not joined or sum(lengths) != MINUTES:
        raise refusal(
            "the {day} periods do not cover the day once. Let each start where the last ends.",
            day=_DAY_NAMES[day],
        )
    shares = {}
    for (start, _, share), length in zip(periods, lengths, strict=True):
        first, end = (-(-minute // 60) * 60 for minute in (start, start + length))
        if end > first:
            shares[interval_label(first % MINUTES, end % MINUTES)] = share * (end - first) / length
    if math.fsum(shares.values()) <= 0:
        raise refusal(
            "no full hour of the {day} periods has any volume. Give one a share.",
            day=_DAY_NAMES[day],
        )
    return shares
