"""Reads the ways to give the volume: litres, persons, floor area or a year's heat."""

import math

import numpy as np

from ..calendar import SATURDAY
from ..errors import refusal
from ..model import Category, Model
from ..units import WH_PER_L_K, Floats
from ..volume import VolumeRule, persons_volume_l, sap_persons
from .declarations import HOUSEHOLD_L
from .fields import Section
from .keys import VOLUME_KEYS

_BY_PERSONS = ("persons", "persons_per_household", "floor_area_m2")


def parse_volume_rule(top: Section, households: int) -> VolumeRule:
    law = top.number("daily_volume_per_person_l"), top.number("persons_exponent")
    key = next((key for key in VOLUME_KEYS if key in top), "")
    if not key:
        for part_of_law in ("daily_volume_per_person_l", "persons_exponent"):
            if part_of_law in top:
                raise refusal("{key} needs persons, the whole building's number.", key=part_of_law)
        return VolumeRule("", HOUSEHOLD_L, None, *law)
    if key == "floor_area_m2" and not parse_dwellings(top):
        raise refusal(
            "{key} gives the occupants of dwellings only. For this building, set {other_key}.",
            key=key,
            other_key="persons",
        )
    value = top.number(key)
    persons = _persons(key, value, households) if key in _BY_PERSONS else None
    return VolumeRule(key, value, persons, *law)


def parse_dwellings(top: Section) -> bool:
    """Whether the households are flats or houses.

    Files that `init` made of an office or a hotel before there was a key for this are known by
    their people, who each have the same volume, under a limit that grows.
    """
    grows = "grows_above_daily_volume_l" in top.section("flow_limit")
    counts_users = "daily_volume_per_person_l" in top and top.number("persons_exponent") == 1
    return top.flag("dwellings", not (grows and counts_users))


def _persons(key: str, value: float, households: int) -> float:
    if key == "floor_area_m2":
        return households * sap_persons(value / households)
    return value if key == "persons" else value * households


def asked_volume_l(rule: VolumeRule, households: int) -> float | None:
    """The building's daily volume; None if no key gives it in litres or persons."""
    if rule.persons is not None:
        return persons_volume_l(rule.persons, households, rule.person_l, rule.exponent)
    if rule.key == "daily_volume_per_household_l":
        return rule.value * households
    return rule.value if rule.key == "daily_volume_l" else None


def volume_for_energy_l(yearly_kwh: float, year: Model) -> float:
    """The daily volume at which a model of one whole year takes this heat at its taps.

    Each day's cold water counts as much as that day is expected to draw.
    """
    cold_c = year.daily_cold_temp_c
    if year.categories:
        shares = math.fsum(category.share_percent for category in year.categories)
        parts = [
            (category.tap_temp_c, _day_shares(year, category) * category.share_percent / shares)
            for category in year.categories
        ]
    else:
        total_l = year.daily_volume_l * year.days
        parts = [(draw.tap_temp_c, draw.volumes_l(cold_c) / total_l) for draw in year.fixed_draws]
    rise_k = math.fsum(math.fsum(by_day * (tap_c - cold_c)) for tap_c, by_day in parts)
    return yearly_kwh * 1000 / (WH_PER_L_K * rise_k * year.days)


def expected_day_shares(model: Model) -> Floats:
    """Each day's expected part of the volume of a model with random draws."""
    by_category = [_day_shares(model, category) for category in model.categories]
    weights = [category.share_percent for category in model.categories]
    shares: Floats = np.average(by_category, axis=0, weights=weights)
    return shares


def _day_shares(model: Model, category: Category) -> Floats:
    """Each day's expected part of the category's volume."""
    weights = np.array([shape.weight for shape in category.shapes])[model.day_kinds]
    if category.school_holiday_shape:
        no_school = model.in_school_holidays & (model.day_kinds < SATURDAY)
        weights[no_school] = category.school_holiday_shape.weight
    weights *= np.array(category.weekday_factors)[np.minimum(model.day_kinds, 6)]
    weights *= model.season_factors * model.day_factors
    if model.household_holidays:
        (first, last, use_percent), duration_days, *_ = model.household_holidays
        window = model.calendar.between(first, last)
        away = min(1, duration_days / max(1, int(window.sum())))
        weights[window] *= 1 - away * (1 - use_percent / 100)
    total = math.fsum(weights)
    return weights / total if total else np.full(model.days, 1 / model.days)
