"""A building's daily volume from its persons or its floor area, and which assumption set it."""

from typing import NamedTuple

import numpy as np

from .as_text import grouped
from .messages import Message
from .portable import exp, power

SMALLEST_FLAT_M2 = 13.9  # up to which SAP counts one person


class VolumeRule(NamedTuple):
    """What set a model's volume."""

    key: str  # of the model file; empty for the default, or for a fixed day's own draws
    value: float
    persons: float | None  # in the whole building, if the volume follows from them
    person_l: float
    exponent: float
    counts_rooms: bool = False  # of a hotel, in place of persons


def persons_volume_l(persons: float, households: float, person_l: float, exponent: float) -> float:
    """A household of N persons uses person_l x N^exponent a day.

    Under one person a household, some stand empty, so the volume falls in proportion.
    native/method/volume.c is the twin.
    """
    if exponent == 1 or persons <= households:
        return persons * person_l
    return households * person_l * power(persons / households, exponent)


def sap_persons(floor_area_m2: float) -> float:
    """The occupants of one dwelling, by Table 1b of the UK's SAP 2012 and SAP 10."""
    above_m2 = max(floor_area_m2 - SMALLEST_FLAT_M2, 0)
    saturation = 1 - float(exp(np.array([max(-0.000349 * above_m2 * above_m2, -100)]))[0])
    return 1 + 1.76 * saturation + 0.0013 * above_m2


def volume_basis(rule: VolumeRule, households: int, is_fixed_day: bool) -> Message:
    """One sentence that says which assumption set the volume."""
    if rule.persons is not None and rule.counts_rooms:
        return Message(
            "The volume follows from {count:.10g} {count:room|rooms}, at {litres:g} l/day a room.",
            count=rule.persons,
            litres=rule.person_l,
        )
    if rule.persons is not None:
        return Message(
            "The volume follows from {persons}, at {law}.",
            persons=_persons_text(rule, rule.persons, households),
            law=_law_text(rule, rule.persons / households),
        )
    litres = grouped(rule.value, 0 if rule.value % 1 == 0 or rule.value >= 100 else 1)
    if rule.key == "yearly_energy_kwh":
        return Message("The volume follows from {heat} kWh a year at the taps.", heat=litres)
    if rule.key == "daily_volume_l":
        return Message("The volume is set to {litres} l/day for the whole building.", litres=litres)
    if rule.key == "daily_volume_per_household_l":
        return Message("The volume is set to {litres} l/day for each household.", litres=litres)
    if is_fixed_day:
        return Message("The volume is that of the fixed day's draws.")
    return Message("The volume is the default of {litres} l/day for each household.", litres=litres)


def _persons_text(rule: VolumeRule, persons: float, households: int) -> Message:
    each = round(persons / households, 2)
    text = Message("{count:.10g} {count:person|persons}", count=each)
    if households > 1:
        text = Message(
            "{persons} in each of {count} households", persons=text, count=grouped(households)
        )
    if rule.key == "floor_area_m2":
        area = grouped(rule.value / households)
        text = Message("{persons} (SAP's formula for {area} m2 a flat)", persons=text, area=area)
    return text


def _law_text(rule: VolumeRule, household_persons: float) -> Message:
    if rule.exponent == 1 or household_persons <= 1:
        return Message("{litres:g} l/day a person", litres=rule.person_l)
    return Message(
        "{each:.0f} l/day a person (one who lives alone uses {litres:g} l, and each further one "
        "less)",
        each=persons_volume_l(household_persons, 1, rule.person_l, rule.exponent)
        / household_persons,
        litres=rule.person_l,
    )
