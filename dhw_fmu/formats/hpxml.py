"""A schedule file for OpenStudio-HPXML, which OCHRE's dwellings take as well."""

from pathlib import Path

from ..core.as_text import amount, step_text
from ..core.calendar import first_date
from ..core.errors import InputError
from ..core.profile import Profile
from ..writing.files import Files
from .calendar_year import calendar_year, calendar_year_notes
from .csv_table import csv_bytes
from .options import WriteOptions


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """No other column, not even time: OCHRE refuses those that it does not know."""
    year = calendar_year(profile)
    if not year.peak_l_per_h:
        raise InputError(
            "an HPXML schedule must reach 1, but this profile has no flow. Give it a volume."
        )
    return {path: csv_bytes({"hot_water_fixtures": year.flow_l_per_h / year.peak_l_per_h})}


def notes(profile: Profile, path: Path) -> list[str]:
    year = calendar_year(profile)
    leap = "OCHRE takes no leap year. For it, make 365 days from 1 January."
    return [
        "This file sets the timing only; the HPXML file sets the volume. The profile has "
        f"{amount(year.volume_l / year.days)} l/day, and 1 stands for "
        f"{year.peak_l_per_h:.10g} l/h.",
        f"Set CalendarYear to {first_date(year.year, 1).year} for the weekdays, and DSTObserved to "
        "false, as the file is in standard time.",
        f"This file's step is {step_text(year.step_s)}. Set Timestep to that or less. The step of "
        "any other schedule file must divide it, or be a multiple of it.",
        *calendar_year_notes(profile, year),
        *([leap] if year.days == 366 else []),
    ]
