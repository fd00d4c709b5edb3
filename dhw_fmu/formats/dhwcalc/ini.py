"""Writes a model as an ini file that DHWcalc loads, or says what such a file cannot hold."""

import dataclasses
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.as_text import step_text
from ...core.errors import InputError
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.model import Category, Model
from ...core.settings.declarations import KEYS
from ...core.settings.keys import overridden
from ...loading.dhwcalc import curves, ini
from ...loading.dhwcalc.controls import SHAPES, STEPS_MIN, Controls, Flows
from ...loading.dhwcalc.settings import ignored_holiday_notes
from ...loading.models import model_of
from .controls import controls_of, week_by_minute
from .log import holiday_text, number
from .rounding import rounding_notes, with_whole_numbers

_TOML = Message("Or write a .toml file.")


def ini_file(model: Model, name: str) -> tuple[str, list[str]]:
    """The text for a run called `name`, and notes on it."""
    _check_dhwcalc_runs(model)
    if lost := _lost_parts(model):
        raise InputError(_refusal(model, lost))
    exact = _ini_controls(model)
    controls = with_whole_numbers(exact)
    notes = [*rounding_notes(exact, controls), *ignored_holiday_notes(controls)]
    names = [category.name for category in model.categories]
    if names != ["draw"] and not (len(names) > 1 and set(names) <= curves.STANDARD.keys()):
        notes.append(
            Message(
                "DHWcalc's categories have no names. If you open this file in dhw-fmu, it "
                "gives other random draws."
            )
        )
    return ini_text(controls, name), notes


def fits_an_ini(model: Model) -> bool:
    try:
        _check_dhwcalc_runs(model)
    except InputError:
        return False
    return not _lost_parts(model)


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
    hours = [value for day in controls.table for value in day] or [0] * ini.WEEK_HOURS
    # DHWcalc saves the week table with keys from 0, but loads it from 1.
    sections["ProbTab"] = {str(hour): value for hour, value in enumerate(hours, 1)}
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
        raise _or_toml(
            Message(
                "DHWcalc has one to four categories of random draws, and this model has "
                "{count}. Choose another model.",
                count=len(model.categories),
            )
        )
    if model.step_s / 60 not in STEPS_MIN:
        raise _or_toml(
            Message(
                "DHWcalc has no step of {step}. Set {key} to one of {steps} min.",
                step=step_text(model.step_s),
                key="step_s",
                steps=", ".join(map(str, STEPS_MIN)),
            )
        )
    _check_draws_keep_to_steps(model)
    controls = controls_of(model)
    months_fit = all(percent in range(201) for percent in controls.monthly_percent)
    if controls.weekend_ratio_percent > 300 or not months_fit:
        raise _or_toml(
            Message(
                "DHWcalc takes {key} up to 300, and whole numbers up to 200 in {other_key}. "
                "Change them.",
                key="week.weekend_ratio_percent",
                other_key="season.monthly_percent",
            )
        )


def _check_draws_keep_to_steps(model: Model) -> None:
    keys = [
        f"categories.{category.name}.duration_s"
        for category in model.categories
        if category.duration_s % model.step_s
    ]
    if model.draw_grid_s != model.step_s:
        keys.append("draw_grid_s")
    if keys:
        raise _or_toml(
            Message(
                "DHWcalc's draws start on a step and last whole steps. For a step of {step}, "
                "set {keys} to {seconds} (a duration may be a multiple of that).",
                step=step_text(model.step_s),
                keys=_listed(keys),
                seconds=model.step_s,
            )
        )


def _or_toml(*sentences: str) -> InputError:
    return InputError(joined([*sentences, _TOML], " "))


def _listed(keys: list[str]) -> Message:
    return joined(key if isinstance(key, Message) else Message("{key}", key=key) for key in keys)


def _ini_controls(model: Model) -> Controls:
    controls = controls_of(model)
    if len(controls.flows) > 1:
        return controls._replace(flows=_four_flows(model, controls.flows))
    return controls


def _lost_parts(model: Model) -> list[str]:
    """Those that the file does not give back when it is read."""
    back = model_of(ini.read(ini_text(_ini_controls(model), ""), {}).settings, "")
    return list(dict.fromkeys(_differences(model, back)))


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


def _refusal(model: Model, lost: list[str]) -> Message:
    keys, lost = _keys_to_blame(model, lost)
    remedies = []
    if "limit_is_shared" in lost:
        lost.remove("limit_is_shared")
        keys.append(Message("separate flow limits for its households"))
        remedies.append(
            Message(
                "{flag} gives a common one.",
                flag=Flag("set", f"max_flow_l_per_h={model.max_flow_l_per_h:.0f}"),
            )
        )
    if "daily_shape" in keys + lost:
        remedies.append(
            Message("DHWcalc has one week for all categories, with steps on full hours.")
        )
    problem = Message("an ini file cannot hold this model's {keys}.", keys=_listed(keys + lost))
    removal = Message("Remove a key with {flag}.", flag=Flag("set", "KEY="))
    return joined([problem, *remedies, removal, _TOML], " ")


def _keys_to_blame(model: Model, lost: list[str]) -> tuple[list[str], list[str]]:
    """The keys without which less is lost, and the parts that are lost all the same."""
    keys = []
    for key in _optional_keys(model):
        try:
            without = model_of(overridden(model.settings, {key: None}), "")
            _check_dhwcalc_runs(without)
            saved = set(lost) - set(_lost_parts(without))
        except InputError:
            continue
        if saved:
            keys.append(key)
            lost = [part for part in lost if part not in saved]
    return keys, lost


def _optional_keys(model: Model) -> Iterator[str]:
    """Keys of tables come before their table, so that the narrowest is named."""
    for key, value in model.settings.items():
        if key == "households":
            continue  # without it the building would be another
        if isinstance(value, dict) and key not in ("categories", "daily_shape"):
            yield from (f"{key}.{inner}" for inner in value if inner in KEYS.get(key, ()))
        if key != "categories":
            yield key
