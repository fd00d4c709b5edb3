"""Writes a model as an ini file that DHWcalc loads, or says what such a file cannot hold."""

import dataclasses
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.errors import InputError, step_text
from ...core.model import Category, Model
from ...core.settings.declarations import KEYS
from ...core.settings.keys import overridden
from ...loading.dhwcalc import curves, ini
from ...loading.dhwcalc.controls import SHAPES, STEPS_MIN, Controls, Flows
from ...loading.models import model_of
from .controls import controls_of, week_by_minute
from .log import holiday_text, number

_TOML = "or write a .toml file"


def ini_file(model: Model, name: str) -> tuple[str, list[str]]:
    """The text for a run called `name`, and notes on it. Reading it back shows what is lost."""
    _check_dhwcalc_runs(model)
    text, lost = _written(model, name)
    if lost:
        raise InputError(_refusal(model, lost))
    notes = []
    names = [category.name for category in model.categories]
    if names != ["draw"] and not (len(names) > 1 and set(names) <= curves.STANDARD.keys()):
        notes.append("DHWcalc's categories have no names, so read back they give other draws.")
    if controls_of(model).shape == "table":
        notes.append(
            "DHWcalc 2.02b moves a week table an hour earlier when it loads one, its own too. "
            "Check the table in its window."
        )
    return text, notes


def ini_text(controls: Controls, name: str) -> str:
    sections = ini.default_sections(int(controls.step_min))
    sections["Main"] |= {
        "SingleMulti": int(controls.households is not None),
        "NoHH": controls.households or "",
        "BoxCateg": int(len(controls.flows) > 1),
        "StepBox": STEPS_MIN.index(int(controls.step_min)),
        "StartDay": controls.start_day,
        "NrDays": controls.days,
        "Vol": controls.daily_volume_l,
        "Dls": int(not controls.daylight_saving),
        "FileName": re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_")[:80] or "DHW0001",
    }
    sections["Prob"] |= _probabilities(controls)
    for k, (_, end, share) in enumerate((p for day in controls.periods for p in day), 1):
        sections["Probday"] |= {f"Interval{k}": (end // 30 - 1) % 48, f"vol{k}": share}
    hours = (value for day in controls.table for value in day)
    sections["ProbTab"] |= {str(hour): value for hour, value in enumerate(hours)}
    sections["Probyear"] |= {f"Scroll{k}": p for k, p in enumerate(controls.monthly_percent, 1)}
    several = len(controls.flows) > 1
    flows = sections["Flow4" if several else "Flow1"]
    flows |= {"min": controls.min_flow_l_per_h, "max": controls.max_flow_l_per_h}
    for k, row in enumerate(controls.flows, 1):
        values = zip((f"{key}{k if several else ''}" for key in ini.FLOW_KEYS), row, strict=True)
        flows |= {key: value for key, value in values if key in flows}
    return "\r\n".join(
        f"[{section}]\r\n"
        + "".join(f"{key}={v if isinstance(v, str) else number(v)}\r\n" for key, v in keys.items())
        for section, keys in sections.items()
    )


def _probabilities(controls: Controls) -> dict[str, float | str]:
    values: dict[str, float | str] = {
        "Day": SHAPES.index(controls.shape or "steps"),
        "Week": controls.weekend_ratio_percent,
        "StepMon": int(bool(controls.monthly_percent)),
        "HolCount": len(controls.holidays),
        **{f"HolNr.{k}": holiday_text(*row) for k, row in enumerate(controls.holidays, 1)},
    }
    if not controls.monthly_percent:
        values |= {"SinAmpl": controls.amplitude_percent, "SinMax": controls.peak_day}
    if controls.holiday_window:
        *dates, use_percent = controls.holiday_window
        values |= {"NrHol": controls.holiday_days, "relHol": use_percent}
        for k, date in enumerate(dates, 1):
            day, month, _ = str(date).split(".")
            values |= {f"HmultDay{k}": int(day) - 1, f"HmultMon{k}": int(month) - 1}
    elif controls.households is not None:
        values["HolPeriodMul"] = 1
    return values


def _check_dhwcalc_runs(model: Model) -> None:
    """The rules of DHWcalc's manual. Reading back cannot show them, as they do not bind us."""
    if not 1 <= len(model.categories) <= len(curves.STANDARD):
        raise InputError(
            f"DHWcalc has one to four categories of random draws, and this model has "
            f"{len(model.categories)}. Choose another model, {_TOML}."
        )
    if model.step_s / 60 not in STEPS_MIN:
        steps = ", ".join(str(minutes * 60) for minutes in STEPS_MIN)
        raise InputError(
            f"DHWcalc has no step of {step_text(model.step_s)}. Set step_s to one of {steps}, "
            f"{_TOML}."
        )
    for category in model.categories:
        if category.duration_s % model.step_s:
            raise InputError(
                f"DHWcalc's draws last whole steps, but categories.{category.name}.duration_s is "
                f"{category.duration_s} and step_s {model.step_s}. Change one of them, {_TOML}."
            )
    controls = controls_of(model)
    months_fit = all(percent in range(201) for percent in controls.monthly_percent)
    if controls.weekend_ratio_percent > 300 or not months_fit:
        raise InputError(
            "DHWcalc takes week.weekend_ratio_percent up to 300, and whole numbers up to 200 in "
            f"season.monthly_percent. Change them, {_TOML}."
        )


def _written(model: Model, name: str = "") -> tuple[str, list[str]]:
    """The text, and the parts of the model that it does not give back."""
    controls = controls_of(model)
    if len(controls.flows) > 1:
        controls = controls._replace(flows=_four_flows(model, controls.flows))
    text = ini_text(controls, name)
    back = model_of(ini.read(text, {}).settings, "")
    return text, list(dict.fromkeys(_differences(model, back)))


def _four_flows(model: Model, flows: Flows) -> Flows:
    """A category keeps the place of its name in DHWcalc, and places left over get no share."""
    rows = {category.name: row for category, row in zip(model.categories, flows, strict=True)}
    others = (row for name, row in rows.items() if name not in curves.STANDARD)
    return [rows.get(name) or next(others, (0, *flows[0][1:])) for name in curves.STANDARD]


def _differences(model: Model, back: Model) -> Iterator[str]:
    """DHWcalc has no names, and a week is the same week however it is written."""
    yield from _unequal(model, back, "categories")
    for ours, theirs in zip(_drawn(model), _drawn(back), strict=True):
        yield from _unequal(ours, theirs, "name", "shapes", "weekday_factors")
        weeks = [week / (week.sum() or 1) for week in map(week_by_minute, (ours, theirs))]
        if not np.allclose(weeks[0], weeks[1], rtol=1e-5, atol=1e-9):
            yield "daily_shape"


def _drawn(model: Model) -> list[Category]:
    return sorted(
        (category for category in model.categories if category.share_percent),
        key=lambda c: (round(c.share_percent, 6), c.mean_flow_l_per_h, c.duration_s),
    )


def _unequal(ours: Any, theirs: Any, *but: str) -> Iterator[str]:
    for field in dataclasses.fields(ours):
        if field.compare and field.name not in but:
            one, other = getattr(ours, field.name), getattr(theirs, field.name)
            if one != other and not (isinstance(one, float) and number(one) == number(other)):
                yield field.name


def _refusal(model: Model, lost: list[str]) -> str:
    """Names the keys to blame: those without which less is lost."""
    keys, mends = [], []
    for key in _optional_keys(model):
        try:
            without = model_of(overridden(model.settings, {key: None}), "")
            _check_dhwcalc_runs(without)
            mended = set(lost) - set(_written(without)[1])
        except InputError:
            continue
        if mended:
            keys.append(key)
            lost = [part for part in lost if part not in mended]
    if "limit_is_shared" in lost:
        lost.remove("limit_is_shared")
        keys.append("separate flow limits for its households")
        mends.append(f"--set max_flow_l_per_h={model.max_flow_l_per_h:.0f} gives a common one. ")
    if "daily_shape" in keys + lost:
        mends.append("DHWcalc has one week for all categories, with steps on full hours. ")
    return (
        f"an ini file cannot hold this model's {', '.join(keys + lost)}. {''.join(mends)}"
        f"Remove a key with --set KEY=, {_TOML}."
    )


def _optional_keys(model: Model) -> Iterator[str]:
    """Keys of tables come before their table, so that the narrowest is named."""
    for key, value in model.settings.items():
        if key == "households":
            continue  # without it the building would be another
        if isinstance(value, dict) and key not in ("categories", "daily_shape"):
            yield from (f"{key}.{inner}" for inner in value if inner in KEYS.get(key, ()))
        if key != "categories":
            yield key
