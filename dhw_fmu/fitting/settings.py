"""From a record to the settings of its model, with notes on what the record cannot tell."""

import math

import numpy as np

from ..core.as_text import amount, grouped, step_text
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.model import Model, Settings
from ..core.units import MAX_FLOW_L_PER_H
from . import calibration, times
from .day_kinds import Kinds, day_kinds
from .days import Record
from .draws import LEAST_L, categories_of, category, classes_of, find_draws, in_percent
from .leaks import MOST_HOUSEHOLD_L

_LONGEST_STEP_S = 360  # at which single draws can be told apart
_LARGEST_PULSE_L = 2.5
_BUSIEST = 0.3  # share of the steps with flow, above which draws run into each other
_FEWEST_DRAWS = 30
_USUAL_HOUSEHOLD_L = 166  # the mean of the houses of measured-canada
_SHORT_DAYS = 100
_MOST_HOUSEHOLDS = 5000  # whose trial years take seconds


def fitted_settings(
    record: Record,
    households: int | None,
    lender: Model,
    notes: list[str],
    calendar: Model | None = None,
) -> Settings:
    """`record` is in clock time. `lender` has the kinds of draw, if the record cannot show them.

    `calendar` has the days off and the school holidays of the record's days.
    """
    kinds, daily_l = day_kinds(record, calendar, notes), float(record.daily_l.mean())
    ordinary = record.only(kinds["weekday"].rows | kinds["weekend"].rows)
    if not ordinary.litres.any():
        raise refusal("only holidays have draws. Fit without the calendar's keys.")
    factors = times.weekday_factors(ordinary)
    households = households or _households(daily_l, notes)
    if households > _MOST_HOUSEHOLDS:
        raise refusal(
            "a fit takes {most} households at most, but {volume} l/day would have {count}. "
            "Check the meter's unit, or give fewer households with {flag}.",
            flag=Flag("households"),
            most=grouped(_MOST_HOUSEHOLDS),
            volume=amount(daily_l),
            count=grouped(households),
        )
    season = times.season(record, factors, kinds)
    if season is None:
        notes.append(
            Message(
                "A season needs a week or more of ten different months. So the model has none, "
                "and the volume of these days stands for the whole year."
            )
        )
    if len(record.day) < _SHORT_DAYS:
        notes.append(
            Message(
                "{days} days say little about rare peaks, absences or single weekdays.",
                days=len(record.day),
            )
        )
    settings: Settings = {
        "daily_volume_per_household_l": float(f"{daily_l / households:.7g}"),
        "households": households,
        "one_draw_at_a_time": daily_l / households <= MOST_HOUSEHOLD_L,
        "week": {"weekday_factors": np.round(factors, 2).tolist()},
        "season": season or {"amplitude_percent": 0},
    }
    if record.circulation_w:
        loss_w = round(record.circulation_w / households, 2)
        settings["circulation"] = {"loss_per_household_w": loss_w}
    if reason := _why_draws_are_hidden(record, households):
        notes.append(
            Message(
                "{reason} The kinds of draw are those of {preset}, scaled to this meter's daily "
                "peaks. Their number, and peaks shorter than the meter's step, are estimates.",
                reason=reason,
                preset=lender.name,
            )
        )
        settings |= _with_borrowed_draws(record, kinds, lender, households)
    else:
        notes += _notes_on_own_draws(record)
        settings |= _with_own_draws(record, kinds)
    settings["flow_limit"] = _flow_limit(settings)
    # Trial years have no holidays, so they stand against the ordinary days and their volume.
    volume = {"daily_volume_per_household_l": float(ordinary.daily_l.mean()) / households}
    if households > 1:  # first, as the draws would otherwise grow to make up for its peaks
        settings["day_to_day"] = calibration.shared_factor(settings | volume, ordinary)
        settings |= calibration.days_fitted(settings | volume, ordinary, [])
    is_known = record.step_s == 60 and not reason
    calibrated = calibration.with_known_draws if is_known else calibration.with_hidden_draws
    settings["categories"] = calibrated(settings | volume, ordinary)
    settings["flow_limit"] = _flow_limit(settings)
    if households > 1:
        settings["day_to_day"] = calibration.shared_factor(settings | volume, ordinary)
    return settings | calibration.days_fitted(settings | volume, ordinary, notes)


def _households(daily_l: float, notes: list[str]) -> int:
    if daily_l <= MOST_HOUSEHOLD_L:
        return 1
    households = round(daily_l / _USUAL_HOUSEHOLD_L)
    notes.append(
        Message(
            "{volume} l/day are taken for {count} households. If the meter serves another number, "
            "give {flag}.",
            flag=Flag("households"),
            volume=amount(daily_l),
            count=grouped(households),
        )
    )
    return households


def _why_draws_are_hidden(record: Record, households: int) -> str:
    if record.step_s > _LONGEST_STEP_S:
        return Message("Steps of {step} do not show single draws.", step=step_text(record.step_s))
    if record.pulse_l > _LARGEST_PULSE_L:
        return Message(
            "Pulses of {litres} l do not show single draws.", litres=amount(record.pulse_l)
        )
    if households > 1 or np.mean(record.litres >= LEAST_L) > _BUSIEST:
        return Message("The draws behind this meter overlap.")
    if len(find_draws(record.litres).start) < _FEWEST_DRAWS:
        return Message("The record has fewer than {count} draws.", count=_FEWEST_DRAWS)
    return ""


def _notes_on_own_draws(record: Record) -> list[str]:
    if record.step_s > 60:
        return [
            Message(
                "Steps of {step} join draws that follow each other. So the number of draws, and "
                "peaks shorter than a step, are estimates.",
                step=step_text(record.step_s),
            )
        ]
    if record.pulse_l > LEAST_L:
        return [
            Message(
                "Pulses of {litres} l hide the smallest draws, so the number of draws is an "
                "estimate.",
                litres=amount(record.pulse_l),
            )
        ]
    return []


def _with_own_draws(record: Record, kinds: Kinds) -> Settings:
    draws = find_draws(record.litres)
    classes = classes_of(draws)
    categories = categories_of(draws, classes, record.step_s)
    for number, own in enumerate(categories.values()):
        own["daily_shape"] = times.daily_shape(
            record, kinds, draws.start, draws.litres, classes == number
        )
    return {"categories": categories}


def _with_borrowed_draws(record: Record, kinds: Kinds, lender: Model, households: int) -> Settings:
    lent = [one for one in lender.categories if one.share_percent]
    lent.sort(key=lambda one: one.mean_flow_l_per_h * one.duration_s)
    if not lent:
        raise refusal(
            '"{preset}" is a fixed day, and has no kinds of draw. Choose another {flag}.',
            flag=Flag("preset"),
            preset=lender.name,
        )
    shares = in_percent(np.array([one.share_percent for one in lent]))
    categories = {}
    for one, share in zip(lent, shares, strict=True):
        minutes = max(1, round(one.duration_s / 60))
        factor = one.duration_s / 60 / minutes
        flow, sigma = one.mean_flow_l_per_h * factor, one.sigma_l_per_h * factor
        categories[one.name] = category(share, flow, sigma, minutes)
    steps = np.flatnonzero(record.litres)
    litres = record.litres.ravel()[steps]
    # In one home, a step's volume is much like a single draw.
    shape = times.daily_shape(record, kinds, steps, litres, litres > 0 if households == 1 else None)
    return {"categories": categories, "daily_shape": shape}


def _flow_limit(settings: Settings) -> Settings:
    """The usual 1200 l/h for 200 l/day, or more, so that it cuts no draw."""
    highest = max(
        own["mean_flow_l_per_h"] + 2 * own["sigma_l_per_h"]
        for own in settings["categories"].values()
    )
    limit = max(1200, highest)
    if not settings["one_draw_at_a_time"]:
        limit = max(2 * limit, 6 * settings["daily_volume_per_household_l"])
    return {"household_l_per_h": min(math.ceil(limit), MAX_FLOW_L_PER_H)}
