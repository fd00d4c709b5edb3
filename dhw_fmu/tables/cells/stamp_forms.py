"""The forms in which people write a date or a time of day."""

import re
from functools import lru_cache

from .numbers import AS_PATTERN

MONTHS = "j[aä]n feb m(?:[aä]r|rz) apr ma[iy] jun jul aug sep o[ck]t nov de[cz]".split()  # noqa: SIM905
_MONTH = rf"(?P<name>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_WHOLE_MONTH = rf"(?P<name>{'|'.join(MONTHS)})(?:r?uary?|ner|ch|z|il|[eiy]|ust|t|t?ember|ober)?\.?"
_WEEKDAY = r"(?:(?:mon?|tue|wed|thu|fri?|sat?|sun|di|mi|do|so|[a-z]{3,7}(?:day|tag|woch))\.?,? +)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
ZONES_H = {
    **dict.fromkeys(("z", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet"), 2),
    **{"eest": 3, "edt": -4, "est": -5, "cdt": -5, "cst": -6, "mdt": -6, "mst": -7},
    **{"pdt": -7, "pst": -8},
}
_CLOCK = (
    r"(?:[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<part>\d{1,9}))?)?"
    r"|(?= ?(?:[AP]\.?M|Uhr)))"
    r"\s?(?:(?P<half>[AP])\.?M\.?|Uhr|h)? ?"
    rf"(?P<zone>(?P<zone_name>{'|'.join(ZONES_H)})?"
    r"(?:(?P<sign>[-+])(?P<zone_h>\d\d?):?(?P<zone_min>\d\d)?(?: [a-z]{3,4}| \(.*\))?)?)"
    r"(?: ?(?:-|\u2013|bis|to) ?(?:[0-9./-]{8,10} )?\d\d?:\d\d(?::\d\d)?(?: ?[AP]M| Uhr)?)?"
)
_TIME = rf"(?:T|_|,?\s+| - | at | um )(?P<hour>\d\d?){_CLOCK}"
_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
    rf"(?P<either>\d\d?)[-/](?P<other>\d\d?)[-/]{_YEAR}",
    rf"(?P<day>\d\d?)\.?[- ]?{_MONTH}[- ]?{_YEAR}",
    rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
    r"(?=\d\d/\d\d|.*:)(?P<either>\d\d?)/(?P<other>\d\d?)",  # without a year, as in EnergyPlus
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.",
)
_FORMS = [
    re.compile(form.replace(r"\d", "[0-9]"), re.IGNORECASE)
    for form in (
        *(f"{_WEEKDAY}{date}(?:{_TIME})?" for date in _DATES),
        rf"(?:(?P<days>\d{{1,4}}) days?,? )?(?P<hour>\d{{1,5}})(?=:| ?[AP]M){_CLOCK}",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)T(?P<hour>\d\d)(?P<minute>\d\d)"
        r"(?P<second>\d\d)?(?P<zone>Z)?",
        r"(?P<year>\d{4})[-/M](?P<month>\d\d?)",
        r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
        rf"{_MONTH}[- ](?P<year>\d{{4}})",
        rf"(?P<year>\d{{4}})[- ]{_MONTH}",
        r"Q(?P<quarter>\d)[-/ ](?P<year>\d{4})",
        r"(?P<year>\d{4})[-/ ]?Q(?P<quarter>\d)",
        rf"{_WHOLE_MONTH}(?:[- ]'?(?P<day>\d\d?))?",  # "Jan 27" may be a month of 2027
    )
]


def is_stamp(cell: str) -> bool:
    return bool(stamp_form(cell))


def stamp_form(cell: str) -> re.Match[str] | None:
    return _match_pattern(cell[:100].translate(AS_PATTERN))


@lru_cache(maxsize=1024)
def _match_pattern(pattern: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(pattern) for form in _FORMS)), None)


def has_date(cell: str) -> bool:
    """Spreadsheets and databases put a bare time of day in the year 1899."""
    match = stamp_form(cell)
    dated = match and {"month", "name", "other", "quarter"} & match.re.groupindex.keys()
    return bool(dated) and not re.search(r"\b1899\b.*:", cell)


def months_named(cell: str) -> int:
    """1 for "March 2027", 3 for "Q1 2027", and 0 for a stamp with a day."""
    match = stamp_form(cell)
    parts = {name for name, part in match.groupdict().items() if part} if match else set()
    return 0 if parts & {"day", "either", "hour"} else 3 if "quarter" in parts else 1
