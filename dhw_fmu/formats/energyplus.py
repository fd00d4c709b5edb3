"""EnergyPlus: a Schedule:File table, and the IDF objects for it and for the FMU."""

import datetime
import re
import textwrap
from pathlib import Path

from ..core.calendar import first_date
from ..core.errors import refusal
from ..core.messages import Message
from ..core.profile import Profile
from ..core.units import HOUR_S
from ..writing.files import Files, beside
from ..writing.names import identifier, one_line
from ..writing.summary import summary
from .calendar_year import calendar_year, calendar_year_notes, weekday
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


def comment(text: str) -> str:
    return "".join(f"! {line}\n" for line in textwrap.wrap(text, 98))


def run_period(advice: str, year: int | None, start_day: int, days: int) -> str:
    """A comment with the RunPeriod in which EnergyPlus's weekdays are the profile's."""
    first = first_date(year, start_day)
    dates = (f"{d.month}, {d.day}, {d.year}" for d in (first, first + datetime.timedelta(days - 1)))
    return f"{comment(advice)}!   RunPeriod, Hot Water, {', '.join(dates)}, {weekday(first)};\n"


def idf_bytes(profile: Profile, prefix: str, remarks: str, *feeding: str) -> bytes:
    """The equipment, after the objects that feed its schedules. `remarks` are comment lines."""
    comments = (
        f"! Hot water for {one_line(profile.name)}: {summary(profile)}\n"
        "! Add these objects to your IDF, and remove the taps that they replace.\n"
        f'! To draw from a plant loop, list "{prefix} Taps" in a WaterUse:Connections object.\n'
        f"{remarks}"
    )
    equipment = idf_object(
        "WaterUse:Equipment",
        (f"{prefix} Taps", "Name"),
        ("Domestic Hot Water", "End-Use Subcategory"),
        (peak_m3_per_s(profile.peak_l_per_h), "Peak Flow Rate {m3/s}"),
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
        raise refusal("an IDF cannot name a file with a comma, ; or !. Choose another name.")
    return path.name


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """`path` names the table or, if it ends in .idf, the objects."""
    if path.suffix.lower() == ".idf":
        table, objects = beside(path, "_schedule.csv"), path
    else:
        table, objects = path, beside(path, "_schedule.idf")
    year, prefix = calendar_year(profile), identifier(path.stem)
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
    advice = "The weekdays are right with this RunPeriod, or any part of it:"
    remarks = run_period(advice, year.year, 1, round(year.days))
    remarks += "".join(map(comment, _notes(profile, year)))
    files = {
        table: csv_bytes({"time": year.time_stamps(), **columns}),
        objects: [idf_bytes(year, prefix, remarks, *schedules)],
    }
    return {path: files[path]} | files


def notes(profile: Profile, path: Path) -> list[str]:
    return _notes(profile, calendar_year(profile))


def _notes(profile: Profile, year: Profile) -> list[str]:
    leap = Message(
        "The table has 29 February. With a weather file that lacks it, EnergyPlus puts the draws "
        "from 1 March on the wrong weekdays. For such a file, make 365 days from 1 January."
    )
    return calendar_year_notes(profile, year) + ([leap] if year.days == 366 else [])
