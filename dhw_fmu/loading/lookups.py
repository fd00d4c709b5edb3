"""Looks up what a model names outside itself: public holidays, time zones, weather, occupancy.

The results are plain values, so that the generator and the Python FMU need none of the sources.
"""

import datetime
import itertools
from functools import lru_cache, partial
from pathlib import Path

from ..core.as_text import shown
from ..core.calendar import Calendar, days_in
from ..core.errors import refusal
from ..core.messages import Message
from ..core.model import Lookups, Settings
from ..core.settings.parsing import parse_span, top_section
from ..core.zones import advice_on_zone, offset_at_noon_s, standard_offset_s, zone_named
from .epw import read_climate
from .occupancy import look_up_occupancy

_SPARE_YEARS = 10  # so that an FMU's `year` can be changed
_MIDDLE_WEEK, _FRIDAY = 26, 5  # as ISO 8601 counts them


def look_up(settings: Settings) -> Lookups:
    top = top_section(settings)
    year, start_day, days = parse_span(top)
    calendar, temperatures, occupancy = map(top.section, ("calendar", "temperatures", "occupancy"))
    lookups: Lookups = {}
    if "region" in calendar and "country" not in calendar:
        raise refusal(
            '{key} needs {other_key}, such as "DE".',
            key="calendar.region",
            other_key="calendar.country",
        )
    wants_school = calendar.values.get("school_holidays") is True
    if wants_school and "country" not in calendar:
        raise refusal(
            "{key} = true needs {other_key}. Set it, or list the holidays' dates.",
            key="calendar.school_holidays",
            other_key="calendar.country",
        )
    if "country" in calendar or "time_zone" in calendar:
        if year is None:
            raise refusal(
                "public holidays and time zones need a year. Add {key} = 2027, say.", key="year"
            )
        years = range(year, int(Calendar.of(year, start_day, days).year[-1]) + _SPARE_YEARS + 1)
        lookups["years"] = [years[0], years[-1]]
        if "country" in calendar:
            country, region = calendar.text("country"), calendar.text("region", "")
            lookups["public_holidays"] = _public_holidays(country, region, years)
            if wants_school:
                lookups["school_holidays"] = _school_holidays(country, region, years)
        if "time_zone" in calendar:
            lookups["summer_time"] = _summer_time(calendar.text("time_zone"), years)
    if "epw_file" in temperatures:
        path = Path(temperatures.text("epw_file"))
        lookups["climate"] = _climate(path, path.stat().st_mtime_ns if path.is_file() else 0)
    if "file" in occupancy:
        lookups |= look_up_occupancy(occupancy, year, start_day)
    return lookups


@lru_cache(maxsize=16)
def _climate(path: Path, _modified: int) -> tuple[float, float, bool]:
    """A district's rows name the same weather file again and again."""
    return read_climate(path)


@lru_cache(maxsize=64)
def _public_holidays(country: str, region: str, years: range) -> list[str]:
    import holidays

    try:
        national = holidays.country_holidays(country.upper())
    except NotImplementedError:
        raise refusal(
            '{key} {value} is not known. Give an ISO code such as "DE".',
            key="calendar.country",
            value=shown(country),
        ) from None
    regions = {name.lower() for name in (*national.subdivisions, *national.subdivisions_aliases)}
    if region and region.lower() not in regions:
        choices = ", ".join(national.subdivisions) or Message("none; remove the key")
        raise refusal(
            "{key} {value} is not known. Choose from: {choices}.",
            key="calendar.region",
            value=shown(region),
            choices=choices,
        )
    if not national.start_year <= years[0] <= years[-1] - _SPARE_YEARS <= national.end_year:
        raise refusal(
            "the public holidays of {country} are known from {first} to {last}. Change year, "
            "or list calendar.days_off.",
            country=country,
            first=national.start_year,
            last=national.end_year,
        )
    return [date.isoformat() for date in _dates(country, region, years, "public")]


@lru_cache(maxsize=64)
def _school_holidays(country: str, region: str, years: range) -> list[tuple[str, str]]:
    """The first and last day of each run of days; none where the package knows none."""
    dates = _dates(country, region, years, "school")
    runs = itertools.groupby(enumerate(dates), lambda item: item[1].toordinal() - item[0])
    periods = ([date.isoformat() for _, date in run] for _, run in runs)
    return [(period[0], period[-1]) for period in periods]


def has_school_holidays_in(country: str, region: str, year: int) -> bool:
    return bool(_school_holidays(country, region, range(year, year + 1)))


@lru_cache(maxsize=64)
def weekend_has_friday(country: str, region: str, year: int) -> bool:
    import holidays

    place = holidays.country_holidays(country.upper(), _as_spelt(country, region), year)
    return place.is_weekend(datetime.date.fromisocalendar(year, _MIDDLE_WEEK, _FRIDAY))


def _as_spelt(country: str, region: str) -> str | None:
    """The region's name in the package's own upper and lower case."""
    import holidays

    national = holidays.country_holidays(country.upper())
    names = (*national.subdivisions, *national.subdivisions_aliases)
    return next((name for name in names if name.lower() == region.lower()), None)


def _dates(country: str, region: str, years: range, category: str) -> list[datetime.date]:
    import holidays

    national = holidays.country_holidays(country.upper())
    if category != "public" and category not in national.supported_categories:
        return []
    spelt = _as_spelt(country, region)
    categories = None if category == "public" else (category,)  # None: the country's default
    return sorted(holidays.country_holidays(country.upper(), spelt, years, categories=categories))


@lru_cache(maxsize=64)
def _summer_time(name: str, years: range) -> list[tuple[str, str, int]]:
    """The runs of days on which the clocks at noon are ahead of the year's standard time."""
    if not (zone := zone_named(name)):
        raise refusal(
            "{key} {value} is not known. {advice}",
            key="calendar.time_zone",
            value=shown(name),
            advice=advice_on_zone(name),
        )
    runs = []
    for year in years:
        new_year, days = datetime.date(year, 1, 1), days_in(year)
        standard_s = standard_offset_s(zone, new_year, days)
        dates = (new_year + datetime.timedelta(later) for later in range(days))
        for offset_s, group in itertools.groupby(dates, partial(offset_at_noon_s, zone)):
            run = [date.isoformat() for date in group]
            if offset_s > standard_s:
                runs.append((run[0], run[-1], offset_s - standard_s))
    return runs
