"""The unit that a user gives with --unit."""

import re

from ...core.as_text import shown
from ...core.flags import Flag
from ...core.messages import Message
from ..cells.unit_names import UNIT, FlowUnit, flow_unit, heat_unit, spelt_plainly
from ..questions import OpenQuestion, ask

_TYPED = re.compile(r"(\d+(?:[.,]\d+)?(?:e-?\d+)?)? ?(.*?)([- ]total)?", re.DOTALL)
_EXAMPLES = {
    "flows": ("l/h", "l/min", "l/s", "l/d", "m3/h", "m3/s", "kg/h", "kg/s", "gal/min"),
    "volumes": ("l", "m3", "gal"),
    "counts": ("l-total", "m3-total", "gal-total"),
    "heats": ("kWh", "Wh", "kW", "W", "kWh-total", "MWh-total"),
}


def parse_unit(text: str) -> FlowUnit:
    """Read "l/min", "m3", "kWh", "m3-total" (a meter's count), or any of them after a factor."""
    typed = _TYPED.fullmatch(text.strip().lower())
    assert typed
    number, name, total = typed.groups("")
    factor, name = float((number or "1").replace(",", ".")), spelt_plainly(name)
    water = re.fullmatch(UNIT, name)
    unit = flow_unit(factor, name, *water.group(1, 2, 3)) if water else heat_unit(name, factor)
    if not unit or (unit.per_hour and total) or not 0 < factor < 1e12:
        raise ask_unit(Message("the unit {name} is not known.", name=shown(text)))
    return unit._replace(counter=bool(total), name=number + unit.name)


def overruled(name: str, own: str, flag: Flag) -> Message:
    """The note on a column whose own unit the user's replaces."""
    return Message(
        "The file gives {name} in {own}, but {flag} is used.", name=name, own=own, flag=flag
    )


def ask_unit(problem: str) -> OpenQuestion:
    advice = Message(
        "Give {flag}: a flow ({flows}), a volume in each step ({volumes}), a meter's count "
        "({counts}) or heat ({heats}).",
        flag=Flag("unit"),
        **{kind: ", ".join(units) for kind, units in _EXAMPLES.items()},
    )
    return ask(problem, advice, (unit for units in _EXAMPLES.values() for unit in units))
