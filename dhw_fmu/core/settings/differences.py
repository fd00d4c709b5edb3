"""Reads the settings by which households differ."""

from itertools import pairwise

from ..errors import refusal
from ..messages import Message
from ..model import Absences, Differences
from .fields import Section

_VOLUMES = "at_daily_volumes_l"


def parse_differences(section: Section) -> Differences:
    volumes_l = section.numbers(_VOLUMES) if _VOLUMES in section else ()
    if any(later <= earlier for earlier, later in pairwise(volumes_l)):
        raise section.wrong(
            _VOLUMES, Message("a list in which each volume is above the one before")
        )
    sigmas = section.number("daily_volume_sigma"), section.number("draw_size_sigma")
    return Differences(*sigmas, volumes_l)


def parse_factors(category: Section, key: str, differences: Section) -> tuple[float, ...]:
    """A category's factor at each of the daily volumes."""
    count = len(differences.numbers(_VOLUMES)) if _VOLUMES in differences else 0
    factors = category.numbers(key) if key in category else (1.0,) * count
    if len(factors) != count:
        raise refusal(
            "{key} has {count} {count:value|values}, but {other_key} has {wanted}. Give one factor "
            "for each volume.",
            key=category.name(key),
            count=len(factors),
            other_key=differences.name(_VOLUMES),
            wanted=count,
        )
    return factors


def parse_absences(section: Section) -> Absences:
    return Absences(section.number("share_percent"), section.number("mean_days"))
