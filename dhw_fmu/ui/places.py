"""The countries and regions to choose from, and the time zone that each brings."""

from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from ..api.options import LEAST_SCHOOL_HOLIDAYS

# The database of time zones lists a country's main zone first, except for these countries.
# A zone only sets the daylight saving, so a region needs an entry only where that differs.
_ZONES = {
    "AU": "Australia/Sydney", "AU-NT": "Australia/Darwin", "AU-QLD": "Australia/Brisbane",
    "AU-WA": "Australia/Perth", "BR": "America/Sao_Paulo", "CA": "America/Toronto",
    "CA-AB": "America/Edmonton", "CA-BC": "America/Vancouver", "CA-NT": "America/Inuvik",
    "CA-SK": "America/Regina", "CA-YT": "America/Whitehorse", "RU": "Europe/Moscow",
    "UA": "Europe/Kyiv", "US-AZ": "America/Phoenix", "US-HI": "Pacific/Honolulu",
}  # fmt: skip
_EUROPEAN_ISLANDS = ("CY", "FO", "IS", "SJ")  # whose zones are not called Europe/...
# The holidays package names regions in their own language.
_IN_ENGLISH = {
    "Bayern": "Bavaria", "Hessen": "Hesse", "Niedersachsen": "Lower Saxony", "Sachsen": "Saxony",
    "Nordrhein-Westfalen": "North Rhine-Westphalia", "Rheinland-Pfalz": "Rhineland-Palatinate",
    "Sachsen-Anhalt": "Saxony-Anhalt", "Thüringen": "Thuringia", "Kärnten": "Carinthia",
    "Niederösterreich": "Lower Austria", "Oberösterreich": "Upper Austria", "Wien": "Vienna",
    "Steiermark": "Styria", "Tirol": "Tyrol",
}  # fmt: skip


class _Zone(NamedTuple):
    country: str
    is_southern: bool


def countries() -> list[str]:
    """The codes of those whose public holidays are known. The browser has their names."""
    from holidays.registry import COUNTRIES

    return [code for _, code, *_ in COUNTRIES.values()]


def european_countries() -> list[str]:
    by_zone = {zone.country for name, zone in _zones().items() if name.startswith("Europe/")}
    return sorted(by_zone.union(_EUROPEAN_ISLANDS))


def described(country: str, year: int, language: str) -> dict[str, Any]:
    """What a country brings, and the same for each of its regions."""
    import holidays

    if country not in countries():
        return {"regions": []}
    national = holidays.country_holidays(country)
    regions = [
        {"code": code, "name": _region_name(code, national.subdivisions_aliases, language)}
        | _brought(country, code, year)
        for code in national.subdivisions
    ]
    return _brought(country, "", year) | {"regions": regions}


def _region_name(code: str, aliases: dict[str, str], language: str) -> str:
    """The first alias that is no abbreviation."""
    names = (name for name, meant in aliases.items() if meant == code and not name.isupper())
    name = next(names, code)
    return _IN_ENGLISH.get(name, name) if language == "en" else name


def _brought(country: str, region: str, year: int) -> dict[str, Any]:
    listed = next((name for name, zone in _zones().items() if zone.country == country), None)
    name = _ZONES.get(f"{country}-{region}") or _ZONES.get(country, listed)
    return {
        "timeZone": name,
        "isSouthern": name in _zones() and _zones()[name].is_southern,
        "hasSchoolHolidays": _has_school_holidays(country, region, year),
    }


def _has_school_holidays(country: str, region: str, year: int) -> bool:
    import holidays

    if "school" not in holidays.country_holidays(country).supported_categories:
        return False
    days = holidays.country_holidays(country, region or None, year, categories=("school",))
    return len(days) >= LEAST_SCHOOL_HOLIDAYS


@cache
def _zones() -> dict[str, _Zone]:
    table = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.splitlines() if not line.startswith("#"))
    return {name: _Zone(country, place.startswith("-")) for country, place, name, *_ in rows}
