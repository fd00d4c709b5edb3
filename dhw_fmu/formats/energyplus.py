"""EnergyPlus: a Schedule:File table, and the IDF objects for it and for the FMU."""

import re
from pathlib import Path

import numpy as np

from ..core.calendar import days_in
from ..core.errors import InputError
from ..core.profile import Profile, TapFlow
from ..core.units import DAY_S, HOUR_S
from ..writing.files import Files, beside
from ..writing.names import identifier, one_line
from ..writing.summary import summary
from .csv_table import csv_bytes
from .options import WriteOptions

Field = tuple[object, str]  # a value and its name


def idf_object(kind: str, *fields: Field) -> str:
    lines = [f"{kind},"]
    for place, (value, meaning) in enumerate(fields, 1):
        text = f"{value:.12g}" if isinstance(value, float) else str(value)
        lines.append(f"    {text + (';' if place == len(fields) else ','):<36} !- {meaning}")
    return "\n".join(lines) + "\n"


def constant_schedule(name: str, prefix: str, value: float) -> str:
    return idf_object(
        "Schedule:Constant",
        (name, "Name"),
        (f"{prefix} Any Number", "Schedule Type Limits Name"),
        (value, "Hourly Value"),
    )


def peak_m3_per_s(peak_l_per_h: float) -> float:
    return (peak_l_per_h or 1.0) / (1000 * HOUR_S)


def idf_bytes(profile: Profile, prefix: str, peak_l_per_h: float, *feeding: str) -> bytes:
    """The equipment, after the objects that feed its schedules."""
    year = f"{profile.year}" if profile.year else "a year that starts on a Monday"
    comments = (
        f"! Hot water for {one_line(profile.name)}: {summary(profile)}\n"
        f"! Add these objects to your IDF. The weekdays are those of {year}.\n"
        f'! To draw from a plant loop, list "{prefix} Taps" in a WaterUse:Connections object.\n'
    )
    equipment = idf_object(
        "WaterUse:Equipment",
        (f"{prefix} Taps", "Name"),
        ("Domestic Hot Water", "End-Use Subcategory"),
        (peak_m3_per_s(peak_l_per_h), "Peak Flow Rate {m3/s}"),
        (f"{prefix} Flow Fraction", "Flow Rate Fraction Schedule Name"),
        (f"{prefix} Tap Temperature", "Target Temperature Schedule Name"),
        (f"{prefix} Supply Temperature", "Hot Water Supply Temperature Schedule Name"),
        (f"{prefix} Cold Temperature", "Cold Water Supply Temperature Schedule Name"),
    )
    limits = idf_object("ScheduleTypeLimits", (f"{prefix} Any Number", "Name"))
    supply = constant_schedule(f"{prefix} Supply Temperature", prefix, profile.supply_temp_c)
    return "\n".join([comments, limits, supply, *feeding, equipment]).encode()


def checked_name(path: Path) -> str:
    if re.search(r"[,;!\n]", path.name):
        raise InputError("an IDF cannot name a file with a comma, ; or !. Choose another name.")
    return path.name


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """`path` names the table or, if it ends in .idf, the objects."""
    if path.suffix.lower() == ".idf":
        table, objects = beside(path, "_schedule.csv"), path
    else:
        table, objects = path, beside(path, "_schedule.idf")
    year, prefix = _calendar_year(profile), identifier(path.stem)
    columns = {
        "flow_l_per_h": year.flow_l_per_h,
        "flow_fraction": year.flow_l_per_h / (year.peak_l_per_h or 1.0),
        "tap_temp_c": year.tap_temp_c,
        "cold_temp_c": year.cold_temp_c,
    }
    schedules = [
        idf_object(
            "Schedule:File",
            (f"{prefix} {name}", "Name"),
            (f"{prefix} Any Number", "Schedule Type Limits Name"),
            (checked_name(table), "File Name"),
            (column, "Column Number"),
            (1, "Rows to Skip at Top"),
            (round(year.days * 24), "Number of Hours of Data"),
            ("Comma", "Column Separator"),
            ("Yes", "Interpolate to Timestep: No would sample, and lose volume"),
            (year.step_s // 60, "Minutes per Item"),
            ("No", "Adjust Schedule for Daylight Savings: the data are in standard time"),
        )
        for column, name in enumerate(("Flow Fraction", "Tap Temperature", "Cold Temperature"), 3)
    ]
    files = {
        table: csv_bytes({"time": year.time_stamps(), **columns}),
        objects: [idf_bytes(year, prefix, year.peak_l_per_h, *schedules)],
    }
    return {path: files[path]} | files


def _calendar_year(profile: Profile) -> Profile:
    """Schedule:File wants one whole year from 1 January, in minutes that divide an hour."""
    if profile.days > 366:
        raise InputError(
            f"an EnergyPlus schedule holds one year, but the profile has {profile.days:g} days. "
            "Set days to one year, or build an FMU with --fmi 1."
        )
    if profile.step_s % 60 or HOUR_S % profile.step_s:
        profile = profile.resample(HOUR_S if profile.step_s % HOUR_S == 0 else 60)
    profile = profile.whole_days()
    own_days = round(profile.days)
    year = profile.year
    if own_days >= 365 and own_days != days_in(year):  # keep every litre of a whole year
        year = None
    days = np.arange(max(days_in(year), own_days)) - (profile.start_day - 1)
    days %= own_days
    per_day = DAY_S // profile.step_s
    return profile.with_tap_flows(
        [TapFlow(c, flow.reshape(-1, per_day)[days].ravel()) for c, flow in profile.tap_flows],
        profile.step_s,
        start_day=1,
        year=year,
        daily_cold_temp_c=profile.daily_cold_temp_c[days],
    )
