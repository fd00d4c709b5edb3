"""The model nearest to a given one that DHWcalc's ini file can hold, and what it gives up.

It keeps the daily volume, the mean week and the season.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...core.as_text import grouped, step_text
from ...core.errors import InputError, refusal
from ...core.messages import Message, joined
from ...core.model import Category, Model, Settings
from ...core.settings.declarations import WEEKDAYS
from ...core.settings.keys import overridden
from ...core.units import HOUR_S
from ...loading.dhwcalc import curves
from ...loading.models import model_of
from .controls import week_by_minute
from .ini import fits_an_ini

# Without any other key that DHWcalc lacks, such as an occupancy, it would be another building.
_CAN_GO = (
    "year", "calendar", "temperatures", "circulation", "differences", "absences", "day_to_day",
    "household_holidays", "one_draw_at_a_time", "regularity_percent", "seed",
)  # fmt: skip
_CAN_GO_IN_CATEGORIES = (
    "weekday_habits", "weekend_habits", "share_factors", "size_factors", "flow_step_l_per_h",
    "max_flow_l_per_h",
)  # fmt: skip


class _Change(NamedTuple):
    overrides: dict[str, Any]
    key: str = ""  # that it leaves out
    sentence: str = ""  # that says what else it does


def nearest_for_ini(model: Model) -> tuple[Settings, list[str]]:
    """Give the settings of that model, and notes on how it differs. There are none if it fits."""
    if not model.categories:
        raise refusal("DHWcalc has only random draws, and cannot repeat a fixed day.")
    if fits_an_ini(model):
        return model.settings, []
    needed = list(_changes(model))
    if not _fits(model, needed):
        raise refusal(
            "DHWcalc cannot hold this building. It has no occupancy, one tap temperature for all "
            "draws, and steps of 1, 3, 6, 10, 12, 15, 30 or 60 min, which each draw must fill."
        )
    for change in list(needed):
        others = [one for one in needed if one is not change]
        if _fits(model, others):
            needed = others
    return _changed(model, needed), list(_notes(model, needed))


def _fits(model: Model, changes: Iterable[_Change]) -> bool:
    try:
        return fits_an_ini(model_of(_changed(model, changes), ""))
    except InputError:  # such as a calendar without its year
        return False


def _changed(model: Model, changes: Iterable[_Change]) -> Settings:
    """Apply the changes. The volume and the summer time must outlast the keys they follow from."""
    kept: dict[str, Any] = {"daily_volume_l": round(model.daily_volume_l, 2)}
    if model.daylight_saving:
        kept["daylight_saving"] = True
    settings = overridden(model.settings, kept)
    for change in changes:
        settings = overridden(settings, change.overrides)
    return settings


def _changes(model: Model) -> Iterator[_Change]:
    """All that might be needed. Those that remove whole categories come last."""
    yield from (_Change({key: None}, key) for key in _CAN_GO if key in model.settings)
    for key in _CAN_GO_IN_CATEGORIES:
        categories = model.settings["categories"].items()
        if keys := [f"categories.{name}.{key}" for name, own in categories if key in own]:
            yield _Change(dict.fromkeys(keys), keys[0])
    yield _Change(
        {"max_flow_l_per_h": round(model.max_flow_l_per_h), "flow_limit": None},
        sentence=Message("One flow limit holds for the whole building."),
    )
    yield _Change(
        {"step_s": model.draw_grid_s},
        sentence=Message(
            "The time step is that of the draws, {step}.", step=step_text(model.draw_grid_s)
        ),
    )
    yield _Change(
        _one_week(model),
        sentence=Message("All kinds of draw follow the building's mean week, hour by hour."),
    )
    yield _Change(
        _four_categories(model),
        sentence=Message("Beyond four kinds of draw, the smallest join those most like them."),
    )


def _one_week(model: Model) -> dict[str, Any]:
    weeks = [(one.share_percent, week_by_minute(one)) for one in model.categories]
    by_minute = np.sum([share * week / week.sum() for share, week in weeks if share], axis=0)
    days = by_minute.reshape(7, 24, 60).sum(axis=2)
    shapes = {
        name: (100 * hours / hours.sum()).round(2).tolist() if hours.any() else [1] * 24
        for name, hours in zip(WEEKDAYS, days, strict=True)
    }
    factors = (7 * days.sum(axis=1) / days.sum()).round(4).tolist()
    own_weeks = (
        f"categories.{category.name}.{key}"
        for category in model.categories
        for key in ("daily_shape", "weekday_factors")
    )
    return {**dict.fromkeys(own_weeks), "daily_shape": shapes, "week": {"weekday_factors": factors}}


def _four_categories(model: Model) -> dict[str, Any]:
    by_share = sorted(model.categories, key=lambda category: -category.share_percent)
    kept, rest = by_share[: len(curves.STANDARD)], by_share[len(curves.STANDARD) :]
    shares = {category.name: category.share_percent for category in kept}
    for category in rest:
        unlikeness = [abs(_draw_l(one) - _draw_l(category)) for one in kept]
        shares[kept[int(np.argmin(unlikeness))].name] += category.share_percent
    return {
        **{f"categories.{name}.share_percent": round(share, 9) for name, share in shares.items()},
        **{f"categories.{category.name}": None for category in rest},
    }


def _draw_l(category: Category) -> float:
    return category.mean_flow_l_per_h * category.duration_s / HOUR_S


def _notes(model: Model, changes: list[_Change]) -> Iterator[str]:
    yield Message(
        "DHWcalc cannot hold all of this building. The file keeps its {volume} l a day, its mean "
        "week and its season, but the peaks in DHWcalc can differ. Do not size a store by them. "
        "The litres are at {temp:g} °C, which the file does not say.",
        volume=grouped(model.daily_volume_l),
        temp=float(model.categories[0].tap_temp_c),
    )
    if keys := [change.key for change in changes if change.key]:
        yield Message("The file leaves out {keys}.", keys=joined(keys))
    if sentences := [change.sentence for change in changes if change.sentence]:
        yield joined(sentences, " ")
