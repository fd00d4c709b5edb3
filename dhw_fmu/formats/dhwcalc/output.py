"""DHWcalc's four output files: _DHW, _Vdot, _sum and _log."""

from pathlib import Path

import numpy as np

from ...core.as_text import number_text
from ...core.calendar import Calendar
from ...core.errors import InputError
from ...core.method.holidays import HolidayWindows
from ...core.model import Model
from ...core.profile import Profile
from ...core.settings.keys import overridden
from ...core.settings.parsing import parse_model
from ...core.steps import resampled
from ...core.units import HOUR_S, Floats
from ...loading.dhwcalc import log as log_reader
from ...loading.dhwcalc.controls import Controls
from ...loading.model_toml import render_toml
from ...writing.columns import carried, delimited
from ...writing.files import Files
from ..companion import temperature_comments, timing_comment
from ..options import WriteOptions
from ..type9 import Field, fixed_width, width_notes
from .controls import controls_of
from .log import log_text

_HEADINGS = (
    "sums of daily draw-off volumes",
    "sums of draw-off volumes of each hour of the day",
    "sums of draw-off volumes of each hour of weekdays",
    "sums of draw-off volumes of each hour of weekend-days",
)
_HOLIDAYS_HEADING = "holidays of household(s), numbers correspond to day of year"


def write(profile: Profile, folder: Path, options: WriteOptions) -> Files:
    """As in DHWcalc, the files are named after their folder."""
    profile = profile.whole_days()
    name = folder.resolve().name
    field = _field(profile)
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
        log += f"  {log_reader.MODEL_LABEL}: {name}_model.toml\n"
        files[folder / f"{name}_model.toml"] = [render_toml(model.settings).encode()]
    # DHWcalc knows neither years nor temperatures, so the log has only unusual ones.
    comments = temperature_comments(profile)
    if profile.year or not set(comments) <= set(temperature_comments(Profile(np.zeros(1), 60))):
        log += "".join(f"# {comment}\n" for comment in (timing_comment(profile), *comments))
    return files | {folder / f"{name}_log.txt": [log.encode()]}


def notes(profile: Profile, folder: Path) -> list[str]:
    return width_notes(profile, _field)


def _field(profile: Profile) -> Field:
    return Field.holding(carried(profile.flow_l_per_h, 0), width=6, decimals=0)


def _says_it_all(log: str, model: Model) -> bool:
    try:
        return parse_model(log_reader.read(log, {}).settings, {}, "") == model
    except InputError:
        return False


def _sums(profile: Profile, flow: Floats) -> str:
    hours = resampled(flow, profile.step_s, HOUR_S).reshape(-1, 24)
    calendar = Calendar.of(profile.year, profile.start_day, len(hours))
    weekend = calendar.weekday >= 5
    lists = (hours.sum(1), hours.sum(0), hours[~weekend].sum(0), hours[weekend].sum(0))
    lines = []
    for heading, litres in zip(_HEADINGS, lists, strict=True):
        lines += [heading, *(number_text(tenths / 10) for tenths in carried(litres, 1).tolist())]
    lines.append(_HOLIDAYS_HEADING)
    if model := profile.model:
        factors = [model.holiday_factors]
        if model.household_holidays:
            factors += map(HolidayWindows(model).factors, range(model.households))
        lines += [str(day) for use in factors for day in calendar.day_of_year[use != 1]]
    return "\n".join(lines) + "\n"


def _log(profile: Profile, model: Model | None, name: str) -> str:
    if model is None:
        volume_l = profile.volume_l / profile.days
        controls = Controls(daily_volume_l=volume_l, daylight_saving=False, flows=())
    else:
        controls = controls_of(model)
    span = controls._replace(
        step_min=profile.step_s / 60, start_day=profile.start_day, days=profile.days
    )
    text = log_text(span, name)
    if model and model.categories and model.seed != 1:
        text += f"  {log_reader.SEED_LABEL}: {model.seed}\n"
    return text
