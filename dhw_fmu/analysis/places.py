"""Countries and regions under their names."""

import re
from collections.abc import Mapping
from typing import Any

from ..core.messages import Message, joined

# The holidays package names countries in English, and regions in their own language.
_COUNTRIES = {
    "AT": Message("Austria"), "BE": Message("Belgium"), "CH": Message("Switzerland"),
    "CZ": Message("Czechia"), "DE": Message("Germany"), "DK": Message("Denmark"),
    "ES": Message("Spain"), "FI": Message("Finland"), "FR": Message("France"),
    "GB": Message("United Kingdom"), "IT": Message("Italy"), "LU": Message("Luxembourg"),
    "NL": Message("Netherlands"), "NO": Message("Norway"), "PL": Message("Poland"),
    "SE": Message("Sweden"), "US": Message("United States"), "CA": Message("Canada"),
}  # fmt: skip


def place_name(calendar: Mapping[str, Any]) -> str:
    """The region and country of a model's [calendar], or else its time zone. It may be empty."""
    if "country" not in calendar:
        return str(calendar.get("time_zone", ""))
    import holidays
    from holidays.registry import COUNTRIES

    given = str(calendar["country"]).upper()
    known = (row for row in COUNTRIES.values() if given in map(str.upper, row))
    name, code, *_ = next(known, (given, given))
    country = _COUNTRIES.get(code) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    if "region" not in calendar:
        return country
    region = str(calendar["region"])
    aliases = holidays.country_holidays(code).subdivisions_aliases
    names = (one for one, meant in aliases.items() if meant == region.upper() and not one.isupper())
    return joined([next(names, region), country])
