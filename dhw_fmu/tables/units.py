"""Units of flow and volume, in a column's header or from --unit."""

import re
from typing import NamedTuple

from ..core.errors import InputError, shown

_LITRES = {"l": 1, "kg": 1, "ml": 0.001, "m3": 1000, "gal": 3.785411784}
_PER_HOUR = {"h": 1, "min": 60, "s": 3600}
_SPELLINGS = (
    (r"m\^?[3³]|cbm", "m3"),
    (r"(?<![a-z])lph(?![a-z])", "l/h"),
    (r"(?<![a-z])lpm(?![a-z])", "l/min"),
    (r"(?<![a-z])gpm(?![a-z])", "gal/min"),
    (r"(?<![a-z])(?:lit(?:re|er)s?n?|ltr)(?![a-z])", "l"),
    (r"(?<![a-z])(l|kg|m3)per(?=[a-z])", r"\1/"),
    (r"\s*(?:/| per | pro )\s*", "/"),
    (r"/(?:hours?|hr|std|stunde)(?![a-z])", "/h"),
    (r"/minute(?![a-z])", "/min"),
    (r"/(?:seconds?|sec|sek|sekunde)(?![a-z])", "/s"),
)
# A unit after a number belongs to a title, as in "Profile 200 l".
_UNIT = re.compile(
    r"(?<![\w/])(?<!\d )(l|kg|ml|m3|gal)(?:/(h|min|s))?(?![\w/*·^]| ?(?:h|s|min) ?-1)"
)
_COUNTER = re.compile("z(?:ä|ae)hlerstand|cumul|kumul|meter reading")


class FlowUnit(NamedTuple):
    """A flow of `litres` x `per_hour` l/h or, with no `per_hour`, a volume."""

    litres: float
    per_hour: float | None
    counter: bool | None  # a volume may count up like a meter; None where that is not said


def unit_of_header(header: str) -> FlowUnit | None:
    text = _spelt_plainly(header)
    found = set(_UNIT.findall(text))
    if len(found) != 1:
        return None
    volume, time = found.pop()
    return FlowUnit(_LITRES[volume], _PER_HOUR.get(time), bool(_COUNTER.search(text)) or None)


def parse_unit(text: str) -> FlowUnit:
    """Read "l/min", "m3", "m3-total" (a meter's count), or any of them after a factor."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?(?:e-?\d+)?)? ?(\S+?)(-total)?", _spelt_plainly(text))
    unit = _UNIT.fullmatch(match[2]) if match else None
    if not match or not unit or (unit[2] and match[3]):
        raise InputError(
            f"--unit {shown(text)} is not known. Give a flow (l/h, l/min, l/s, m3/h, m3/s, kg/h, "
            "kg/s, gal/min), a volume in each step (l, m3) or a meter's count (l-total, m3-total)."
        )
    return FlowUnit(float(match[1] or 1) * _LITRES[unit[1]], _PER_HOUR.get(unit[2]), bool(match[3]))


def _spelt_plainly(text: str) -> str:
    text = " ".join(text.lower().replace("_", " ").split())
    for spelling, plain in _SPELLINGS:
        text = re.sub(spelling, plain, text)
    return text
