"""What a column's header says of time."""

import re

from ..cells.columns import words_of
from ..cells.unit_names import is_other_quantity, unit_of_header

DURATION = re.compile("duration|dur(?![a-z])|dauer|duur|durée|length|laufzeit", re.IGNORECASE)
PEAK = re.compile(r"(?i)max|peak|spitze")
_TIME = re.compile(
    r"(time|date|zeit|datum|uhrzeit|stamp|stempel|punkt|tijd|sim|unix|epoch|elapsed)+|ts?|utc"
)
_PARTS = {
    "year": r"year|(abrechnungs|kalender)?jahr",
    "month": r"month|(abrechnungs|kalender)?monat",
    "d": r"d|days?|tage?|doy",
    "h": r"h|hrs?|hours?|std|stunden?|hoy|jahresstunde",
    "min": r"mins?|minute[ns]?",
    "s": r"s|secs?|seconds?|sek|sekunden?",
    "ms": r"ms|msec|millise[ck]onds?|millisekunden?",
}
_FILLERS = re.compile(
    r"in|of|the|since|seit|des|im|new|start|beginning|ending|local|simulation|jahres|ns|us"
)
_WITHIN = re.compile(r" (of|im|since|seit)( the| new)? (year|day|jahr|tag|midnight)\b")
_END = re.compile(r"end(e|ed|ing|(zeit|time|dat)\w*)?|bis|to|stop(ped)?|until|tot|finish(ed)?|off")
_START = re.compile(r"start(ed|(zeit|time|dat)\w*)?|von|from|beginn?|ab|van")
_HANDLED = re.compile(
    r"fetch|download|export|import|insert|creat|updat|modif|receiv|retriev|upload|sync|report|"
    r"abruf|abgeruf|erstell|geändert|empfang"
)


def part_named(header: str) -> str | None:
    """ "h" for "hour of year" or "time [h]": a key of _PARTS, if the header says no more."""
    words = _WITHIN.sub("", " ".join(words_of(header))).split()
    words = [word for word in words if not (_TIME.fullmatch(word) or _FILLERS.fullmatch(word))]
    parts = [part_of(word) for word in words]
    return parts[0] if parts and all(parts) and not re.search(r"\d", header) else None


def part_of(word: str) -> str | None:
    return next((part for part, form in _PARTS.items() if re.fullmatch(form, word)), None)


def unit_of_duration(header: str) -> str | None:
    """ "min" for "shower time [min]" or "length (mm:ss)": from a whole word only."""
    header = re.sub(r"\bhh?:mm\b", "h ", re.sub(r"(?<!:)\bmm?:ss?\b", "min ", header.lower()))
    parts = (part_of(word) for word in words_of(header))
    return next((part for part in parts if part in ("h", "min", "s", "ms")), None)


def has_time_word(header: str) -> bool:
    return any(map(_TIME.fullmatch, words_of(header)))


def says_date(header: str) -> bool:
    return bool({"date", "datum", "datetime"} & set(words_of(header)))


def names_time(header: str, and_no_more: bool = False) -> bool:
    plain = _WITHIN.sub("", " ".join(words_of(header))).split()
    said = [bool(_TIME.fullmatch(word)) for word in plain if not _FILLERS.fullmatch(word)]
    if part_named(header) or (said and all(said)):
        return True
    if and_no_more or not any(said):
        return False
    return not (unit_of_header(header) or is_other_quantity(header))


def names_start(header: str) -> bool:
    return any(map(_START.fullmatch, words_of(header)))


def names_end(header: str) -> bool:
    return any(map(_END.fullmatch, words_of(header))) and not names_start(header)


def names_handling(header: str) -> bool:
    """Whether it tells when a row was fetched or stored, which need not be when it was measured."""
    return any(map(_HANDLED.match, words_of(header)))
