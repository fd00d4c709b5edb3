"""Reads the settings of the circulation."""

from ..circulation import Circulation
from ..clock import ALL_DAY, parse_hours
from ..errors import refusal
from .fields import Section


def parse_circulation(section: Section, households: int) -> Circulation | None:
    if not section.values:
        return None
    hours = ALL_DAY
    if section.values.get("hours", 24) != 24:  # the one number of hours that says when they are
        hours = parse_hours(section.values["hours"], section.name("hours"))
    if "loss_per_household_w" in section:
        each_w = section.number("loss_per_household_w")
        return Circulation(each_w * households, each_w, hours)
    if "loss_w" in section:
        return Circulation(section.number("loss_w"), None, hours)
    raise refusal(
        "the circulation has hours but no heat loss. Set {key} or {other_key}.",
        key=section.name("loss_per_household_w"),
        other_key=section.name("loss_w"),
    )
