"""Units of flow, volume and heat as people write them: in a header, a title, a cell or --unit."""

import re
from typing import NamedTuple

from ...core.temperatures import COLD_TEMP_C, TAP_TEMP_C
from ...core.units import GALLON_L, WH_PER_L_K

_LITRES = {
    **{"l": 1, "kg": 1, "dm3": 1, "ml": 0.001, "cl": 0.01, "dl": 0.1, "hl": 100, "kl": 1000},
    **{"m3": 1000, "gal": GALLON_L, "impgal": 4.54609, "kgal": 1000 * GALLON_L},
    **{"ft3": 28.316846592, "ccf": 2831.6846592},
}
_PER_HOUR = {"d": 1 / 24, "h": 1, "min": 60, "s": 3600}
_VOLUME, _TIME = "|".join(_LITRES), "|".join(_PER_HOUR)
_START, _END = "(?<![a-zäöü])", "(?![a-zäöü])"
_SPELLINGS = [
    (re.compile(spelling), plain)
    for spelling, plain in (
        (r"(?<=[mt])(?:\^3|\*\*3|³)", "3"),
        (r"\^?\(?[-⁻\u2212][1¹]\)?(?![\d.,])", "-1"),
        (rf"{_START}(?:cbm|kubikmetern?|cubic met(?:re|er)s?){_END}", "m3"),
        (rf"{_START}(?:cubic f(?:ee|oo)t|cu\.? ?ft|cf){_END}", "ft3"),
        (rf"{_START}(l|kg|m3|gal|lit(?:re|er)s?)per(?=[a-z])", r"\1/"),
        (rf"{_START}(m|d|h|k)(?:illi|e[cz]i|e[ck]to|ilo)lit(?:re|er)s?n?{_END}", r"\1l"),
        (rf"{_START}(?:lit(?:re|er)s?n?|ltrs?){_END}", "l"),
        (rf"{_START}(?:us\.? ?)?(?:gallons?|gallonen|gals?){_END}", "gal"),
        (rf"{_START}(?:imp|imperial|uk)\.? ?gal|gal \(?(?:imp|imperial|uk){_END}\)?", "impgal"),
        (rf"{_START}lp([hsd]){_END}", r"l/\1"),
        (rf"{_START}gp([hd]){_END}", r"gal/\1"),
        (rf"{_START}lpm{_END}", "l/min"),
        (rf"{_START}gpm{_END}", "gal/min"),
        (rf"{_START}(?:hours?|hrs?|std|stunden?){_END}", "h"),
        (rf"{_START}(?:minute[ns]?|mins){_END}", "min"),
        (rf"{_START}(?:seconds?|secs?|sek|sekunden?){_END}", "s"),
        (rf"{_START}(?:days?|tage?){_END}", "d"),
        (r"\s*(?:/| per | pro | je )\s*", "/"),
        (r"/(?:step|time ?step|interval+|(?:zeit)?schritt)(?![a-z])", ""),
        (rf"{_START}({_VOLUME})(?:[ .*·⋅-]| [*·⋅] | a | p )({_TIME})(?:-1)?(?![\w-])", r"\1/\2"),
        (rf"{_START}(m3(?=[hsd])|kg(?=h)|l(?=min))({_TIME}){_END}", r"\1/\2"),
    )
]
UNIT = rf"({_VOLUME})(?:/(?:([1-9]\d*) ?)?({_TIME}))?"
# A unit is taken only whole. After a number it belongs to a title, as in "Profile 200 l", or has a
# factor; before a factor, a further divisor or another period it is not the values' unit.
_WHOLE_UNIT = re.compile(
    r"(?<![\w/*·\u00d7])(?<![\d*\u00d7] )(?<!\b[xk] )(?<![(\[]m )(?<!thousand )(?<!tsd\. )"
    rf"{UNIT}(?![\w/*·⋅^²]|[\])]? ?[x*\u00d7/] ?\d|[ .-]\(?[a-z0-9]+-1|-1| m-?[2²]"
    r"| (?:a|y|yr|year|jahr|month|monat|week|woche|person|pers|capita|m)\b)"
)
_COUNTER = re.compile("z(?:ä|ae)hlerstand|cumul|kumul|meter reading")
_OTHER_UNIT = r"°\s?[cfk]|deg ?[cf]|[km]?wh?|[kmg]?j(?:/h)?|m?bar|k?pa|%|k|c|v|k?btu|eur|€|\$|dbm"
_OTHER_IN_BRACKETS = re.compile(rf"[\[(] ?(?:{_OTHER_UNIT}) ?[\])]")
_OTHER_QUANTITY = re.compile(
    rf"(?:^|[ ,])(?![kcv]\b)(?:{_OTHER_UNIT})(?:$|,)|temp|energ|power|leistung|pressure|druck|"
    r"cost|kosten|preis|price|batter|rssi|voltage|heat(?!er)|w(?:ä|ae)rme|^t |^t(?:hot|cold)"
)
_WH = {
    **{"Wh": 1, "kWh": 1e3, "MWh": 1e6, "W": 1, "kW": 1e3, "MW": 1e6},
    **{"J": 1 / 3600, "kJ": 1 / 3.6, "MJ": 1e3 / 3.6, "GJ": 1e6 / 3.6},
    **{"Btu": 0.29307107, "kBtu": 293.07107},
}
_HEAT = rf"(?:([km]?wh|[kmg]?j|k?btu)(?:/(?:([1-9]\d*) ?)?({_TIME}))?|([km]?w))"
_WHOLE_HEAT = re.compile(
    rf"(?:^|[\[(,]|(?<![\d*x/]) |(?<=[a-z]{{5}})/){_HEAT}(?=$|[\]),]| (?:th\w*|total|gesamt)\b)"
)
HEAT_RISE_K = TAP_TEMP_C - COLD_TEMP_C  # at which heat is turned into litres
_CELL = re.compile(r"(.*?\d)\s*([^\W\d].*)")


class FlowUnit(NamedTuple):
    """A flow of `litres` x `per_hour` l/h or, with no `per_hour`, a volume."""

    litres: float
    per_hour: float | None
    counter: bool | None  # a volume may count up like a meter; None where that is not said
    name: str  # as --unit takes it, without "-total"
    heat: bool = False  # whether the values are heat, and `litres` those that it warms

    @property
    def size(self) -> float:
        """In l/h or l."""
        return self.litres * (self.per_hour or 1)


def unit_of_header(header: str) -> FlowUnit | None:
    text = spelt_plainly(header)
    found = {match[0]: match for match in _WHOLE_UNIT.finditer(text)}
    if len(found) != 1 or _OTHER_IN_BRACKETS.search(text):
        return None
    unit = flow_unit(1, *found.popitem()[1].group(0, 1, 2, 3))
    return unit._replace(counter=False if unit.per_hour else names_a_count(header) or None)


def heat_of_header(header: str) -> FlowUnit | None:
    """The unit of a column of heat or power. A bare "KW" is cold water or the week, in German."""
    found = [match[0].lstrip("[(,/ ") for match in _WHOLE_HEAT.finditer(spelt_plainly(header))]
    unit = heat_unit(found[0]) if len(found) == 1 and not re.search(r"(^| )KW$", header) else None
    return unit and unit._replace(counter=False if unit.per_hour else names_a_count(header) or None)


def heat_unit(text: str, factor: float = 1) -> FlowUnit | None:
    """Of plainly spelt text such as "kwh", "kj/h" or "w"."""
    match = re.fullmatch(_HEAT, text)
    if not match:
        return None
    energy, count, time, power = match.groups()
    name = next(name for name in _WH if name.lower() == (energy or power))
    per_hour = 1 if power else _PER_HOUR[time] / int(count or 1) if time else None
    litres = factor * _WH[name] / (WH_PER_L_K * HEAT_RISE_K)
    return FlowUnit(litres, per_hour, None, name + text[len(name) :], heat=True)


def names_a_count(header: str) -> bool:
    return bool(_COUNTER.search(spelt_plainly(header)))


def is_other_quantity(header: str) -> bool:
    """Whether a header names a temperature, an energy or the like, and no unit of water."""
    text = spelt_plainly(header)
    other = _OTHER_IN_BRACKETS.search(text) or _OTHER_QUANTITY.search(text)
    return bool(other) and not unit_of_header(header)


def bare_unit(text: str) -> FlowUnit | None:
    """The unit, if the text is nothing else."""
    whole = re.fullmatch(rf"[\[(]?{UNIT}[\])]?", spelt_plainly(text))
    return unit_of_header(text) if whole else heat_unit(spelt_plainly(text).strip("[]()"))


def split_cell(cell: str) -> tuple[str, FlowUnit | None]:
    """ "12.5 L" as its number and its unit."""
    match = _CELL.fullmatch(cell)
    unit = bare_unit(match[2]) if match else None
    return (match[1], unit) if match and unit else (cell, None)


def flow_unit(
    factor: float, name: str, volume: str, count: str | None, time: str | None
) -> FlowUnit:
    per_hour = _PER_HOUR[time] / int(count or 1) if time else None
    return FlowUnit(factor * _LITRES[volume], per_hour, None, name)


def spelt_plainly(text: str) -> str:
    text = " ".join(text[:500].lower().replace("_", " ").replace("\u2113", "l").split())
    for spelling, plain in _SPELLINGS:
        text = spelling.sub(plain, text)
    return text
