"""DHWcalc's four output files: _DHW, _Vdot, _sum and _log."""

from pathlib import Path

import numpy as np

from ..core.calendar import Calendar
from ..core.errors import InputError
from ..core.method.probabilities import HolidayWindows, holiday_factors
from ..core.model import Model
from ..core.profile import Profile, resampled
from ..core.settings.keys import overridden
from ..core.settings.parsing import parse_model
from ..core.units import HOUR_S, Floats
from ..loading.dhwcalc import log as dhwcalc_log
from ..loading.model_toml import render_toml
from ..writing.files import Files
from ..writing.numbers import carried, delimited, number_text, unmistakable
from .options import WriteOptions
from .type9 import fixed_width, flow_field

_TITLES = (
    "Sum of draw-off volume for every day [l]",
    "Sum of draw-off volume in each hour, all days [l]",
    "Sum of draw-off volume in each hour, weekdays [l]",
    "Sum of draw-off volume in each hour, weekend-days [l]",
)


def write(profile: Profile, folder: Path, options: WriteOptions) -> Files:
    """As in DHWcalc, the files are named after their folder."""
    profile = profile.whole_days()
    name = folder.resolve().name
    field = flow_field(profile, "F6.0")
    steps = np.flatnonzero(field.units)
    model = profile.model
    if model and model.step_s != profile.step_s:
        settings = overridden(model.settings, {"step_s": profile.step_s})
        model = None if HOUR_S % profile.step_s else parse_model(settings, model.lookups, "")
    log = _log(profile, model, name)
    files = {
        folder / f"{name}_DHW.txt": fixed_width([field]),
        folder / f"{name}_Vdot.txt": delimited([field.units[steps], steps + 1], ";"),
        folder / f"{name}_sum.txt": [_sums(profile, field.units.astype(np.float64)).encode()],
    }
    if model and not _says_it_all(log, model):
        log += f"  {dhwcalc_log.MODEL_LABEL}: {name}_model.toml\n"
        files[folder / f"{name}_model.toml"] = [render_toml(model.settings).encode()]
    return files | {folder / f"{name}_log.txt": [log.encode()]}


def _says_it_all(log: str, model: Model) -> bool:
    try:
        return parse_model(dhwcalc_log.read(log, {}).settings, {}, "") == model
    except InputError:
        return False


def _sums(profile: Profile, flow: Floats) -> str:
    hours = resampled(flow, profile.step_s, HOUR_S).reshape(-1, 24)
    calendar = Calendar.of(profile.year, profile.start_day, len(hours))
    weekend = calendar.weekday >= 5
    lists = (hours.sum(1), hours.sum(0), hours[~weekend].sum(0), hours[weekend].sum(0))
    lines = []
    for title, litres in zip(_TITLES, lists, strict=True):
        lines += [title, *(number_text(tenths / 10) for tenths in carried(litres, 1).tolist())]
    lines.append("Holidays [day of the year]")
    if model := profile.model:
        factors = [holiday_factors(model)]
        if model.household_holidays:
            factors += map(HolidayWindows(model).factors, range(model.households))
        lines += [str(day) for use in factors for day in calendar.day_of_year[use != 1]]
    return "\n".join(lines) + "\n"


def _log(profile: Profile, model: Model | None, name: str) -> str:
    households = model.households if model else 1
    volume_l = model.daily_volume_l if model else profile.volume_l / profile.days
    house = "single family house"
    if households > 1:
        house = f"multi family house with {households} households"
    text = (
        f"\n LOGFILE  {name}\\{name}_log.txt\n\n  for a {house}\n\n\n"
        f"  Total duration:           {profile.days:.0f} days\n"
        f"  Start day :               {profile.start_day}. day of the year\n"
        f"  Mean daily draw-off vol.: {_number(volume_l)} l/day\n"
        f"  No. of categories:        {len(model.categories) if model else 0}\n"
        f"  Time step duration:       {_number(profile.step_s / 60)} min\n"
    )
    if model:
        text += f"  Daylight saving time:     {'' if model.daylight_saving else 'not '}applied\n"
    if model and model.categories:
        text += _flow_section(model) + _probability_section(model)
        if model.seed != 1:
            text += f"  {dhwcalc_log.SEED_LABEL}: {model.seed}\n"
    return text


def _flow_section(model: Model) -> str:
    categories = model.categories
    means = [category.mean_flow_l_per_h for category in categories]
    rows = [
        ("Mean flow Rate:", means, "l/h"),
        ("Duration of draw-off:", [category.duration_s / 60 for category in categories], "min"),
        ("portion:", [category.share_percent for category in categories], "%"),
        ("sigma:", [category.sigma_l_per_h for category in categories], "l/h"),
        ("min. flow rate:", [min(category.min_flow_l_per_h for category in categories)], "l/h"),
        ("max. flow rate:", [model.max_flow_l_per_h], "l/h"),
    ]
    text, indent = "\n\n FLOW RATE SETTINGS\n\n", 24
    if len(categories) == 1:
        del rows[2]
        indent = 26
    else:
        text += f"  {'Categories:':<24}{'     '.join(str(k + 1) for k in range(len(means)))}\n\n"
    for label, values, unit in rows:
        numbers = " ".join(f"{_number(value):<5}" for value in values).rstrip()
        text += f"  {label:<{indent}}{numbers} {unit}\n"
    return text


def _probability_section(model: Model) -> str:
    text = "\n\n PROBABILITY FUNCTION SETTINGS\n\n"
    shapes, factors = model.categories[0].shapes, model.categories[0].weekday_factors
    week = (shapes[0],) * 5 + (shapes[5],) * 3
    plain = not any(shape.hourly or shape.peaks for shape in week)
    if plain and all(category.shapes == week for category in model.categories):
        text += "  Step function probability distribution for weekdays + weekend-days\n\n"
        text += f"  Mean DHW-volume tapped during {len(shapes[0].intervals)} time periods:\n"
        for title, shape in (("weekdays", shapes[0]), ("weekend-days", shapes[5])):
            text += f"  {title}\n  time period   ratio of daily DHW-volume\n"
            for part in (shape.intervals[-1], *shape.intervals[:-1]):  # the night comes first
                text += f"  {part.label}      {_number(part.share)} %\n"
            text += "\n"
    ratio = 100 * sum(factors[5:]) / 2 / (sum(factors[:5]) / 5 or 1)
    text += "  Ratio of the mean daily draw-off volume tapped \n\n"
    text += f"    on weekend-days/on weekdays: {_number(ratio)} %\n  Seasonal Variations:\n"
    if model.season.monthly_percent:
        for month, percent in zip(dhwcalc_log.MONTHS, model.season.monthly_percent, strict=True):
            text += f"    {month + ':':<12}{_number(percent)} %\n"
    else:
        text += f"    Sine amplitude:      {_number(model.season.amplitude_percent)} %\n"
        text += f"    Day of sine maximum: {_number(model.season.peak_day)}\n"
    text += "\n  Holiday Periods:\n"
    for first, last, use in model.holidays:
        text += f"  {first.day}.{first.month}. - {last.day}.{last.month}. -> {_number(use)}%\n"
    return text + "\n\n"


def _number(value: float) -> str:
    return unmistakable(number_text(value))
