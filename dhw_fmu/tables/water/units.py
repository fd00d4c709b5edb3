"""The unit that a user gives with --unit."""

import re

from ...core.errors import shown
from ..cells.unit_names import UNIT, FlowUnit, flow_unit, spelt_plainly
from ..questions import OpenQuestion


def parse_unit(text: str) -> FlowUnit:
    """Read "l/min", "m3", "m3-total" (a meter's count), or any of them after a factor."""
    plain = re.fullmatch(r"(\d+(?:[.,]\d+)?(?:e-?\d+)?)? ?(.*?)([- ]total)?", text.strip().lower())
    unit = re.fullmatch(UNIT, spelt_plainly(plain[2])) if plain else None
    factor = float((plain[1] or "1").replace(",", ".")) if plain else 0
    if not plain or not unit or (unit[3] and plain[3]) or not 0 < factor < 1e12:
        raise ask_unit(f"--unit {shown(text)} is not known.")
    found = flow_unit(factor, (plain[1] or "") + unit[0], *unit.group(1, 2, 3))
    return found._replace(counter=bool(plain[3]))


def ask_unit(problem: str) -> OpenQuestion:
    flows = ("l/h", "l/min", "l/s", "l/d", "m3/h", "m3/s", "kg/h", "kg/s", "gal/min")
    return OpenQuestion(
        f"{problem} Give --unit: a flow ({', '.join(flows)}), a volume in each step (l, m3, gal) "
        "or a meter's count (l-total, m3-total).",
        "unit",
        (*flows, "l", "m3", "gal", "l-total", "m3-total", "gal-total"),
    )
