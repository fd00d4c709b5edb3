"""Reads the categories of draws, each with its daily shapes and weekday factors."""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from ..day_shape import DayShape
from ..errors import refusal, suggest
from ..messages import Message
from ..model import Category, Settings
from .declarations import KEYS
from .differences import parse_factors
from .fields import Section, check_shares
from .keys import DEFAULT_SECTIONS
from .shapes import parse_school_holiday, parse_week

_SECTIONS = ("categories", "daily_shape", "week", "differences")
SHARE_SLACK = 0.11  # percent, for shares that were rounded


@dataclass(frozen=True)
class _Written:
    """Settings that are equal if they are written alike, so that 1 is neither 1.0 nor true."""

    text: str
    settings: Settings = field(compare=False)


class _Shapes(NamedTuple):
    week: tuple[DayShape, ...]
    school_holiday: DayShape | None


def parse_categories(top: Section, tap_temp_c: float) -> tuple[Category, ...]:
    settings = DEFAULT_SECTIONS | {key: top.values[key] for key in _SECTIONS if key in top}
    return _parse_categories(_Written(repr(settings), settings), tap_temp_c)


@lru_cache(maxsize=64)  # half the cost of loading, and the same for a district's rows or a series
def _parse_categories(written: _Written, tap_temp_c: float) -> tuple[Category, ...]:
    top = Section(written.settings, "", "")
    shapes = _parse_shapes(top)
    named = Section(top.values["categories"], "categories", KEYS[""]["categories"])
    _check_switched_off_names(named)
    categories = tuple(
        _parse_category(name, Section(row, named.name(name), "categories"), top, shapes, tap_temp_c)
        for name, row in named.values.items()
    )
    return _with_whole_shares(categories)


def _check_switched_off_names(named: Section) -> None:
    """A category with nothing but a share of 0 was meant to be another one, switched off."""
    real = [name for name, row in named.values.items() if row != {"share_percent": 0}]
    for name in named.values:
        if real and name not in real:
            raise refusal(
                'there is no category "{name}". {advice}', name=name, advice=suggest(name, real)
            )


def _with_whole_shares(categories: tuple[Category, ...]) -> tuple[Category, ...]:
    """A share of 0 switches a category off, and the others then divide the volume among them."""
    shares = [category.share_percent for category in categories]
    total = math.fsum(shares)
    if 0 in shares and 0 < total < 100 - SHARE_SLACK:
        return tuple(replace(c, share_percent=c.share_percent / total * 100) for c in categories)
    check_shares(shares, Message("the categories' shares (share_percent)"), SHARE_SLACK)
    return categories


def _parse_shapes(holder: Section) -> _Shapes:
    section = holder.section("daily_shape")
    return _Shapes(parse_week(section), parse_school_holiday(section))


def _parse_category(
    name: str, section: Section, top: Section, shapes: _Shapes, tap_temp_c: float
) -> Category:
    if "daily_shape" in section:
        shapes = _parse_shapes(section)
    duration_s = section.whole("duration_s")
    least = section.number("min_flow_l_per_h")
    week, differences = top.section("week"), top.section("differences")
    # An hourly table already holds the difference between its days.
    ratio = week.number("weekend_ratio_percent", 100 if shapes.week[0].hourly else 120) / 100
    factors: tuple[float, ...] = (1.0,) * 5 + (ratio,) * 2
    for holder in (week, section):
        if "weekday_factors" in holder:
            factors = holder.weights("weekday_factors")
    return Category(
        name=name,
        share_percent=section.number("share_percent"),
        mean_flow_l_per_h=section.number("mean_flow_l_per_h"),
        sigma_l_per_h=section.number("sigma_l_per_h"),
        duration_s=duration_s,
        min_flow_l_per_h=max(least, 1),
        max_flow_l_per_h=section.number("max_flow_l_per_h", low=max(least, 1)),
        # DHWcalc steps by 6 l/h for one-minute draws and by 1 l/h from five minutes on.
        flow_step_l_per_h=section.whole("flow_step_l_per_h", min(6, max(1, 360 // duration_s))),
        tap_temp_c=section.number("tap_temp_c", tap_temp_c),
        weekday_factors=factors,
        shapes=shapes.week,
        school_holiday_shape=shapes.school_holiday,
        weekday_habits=section.whole("weekday_habits", differences.whole("weekday_habits")),
        weekend_habits=section.whole("weekend_habits", differences.whole("weekend_habits")),
        share_factors=parse_factors(section, "share_factors", differences),
        size_factors=parse_factors(section, "size_factors", differences),
    )
