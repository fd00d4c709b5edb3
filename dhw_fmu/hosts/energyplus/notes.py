"""What the user should know about the changed model."""

import os
from pathlib import Path

import numpy as np

from ...core.flags import Flag
from ...core.messages import Message
from .checked_flows import Resizing
from .columns import Request
from .connecting import Column
from .design_days import sizing_periods_to_count
from .document import Change, Document
from .entry import Entry, label
from .heaters import COLD_C, heat_pump_of, hot_c_of
from .run_year import NO_PERIOD
from .small_heaters import Demand, Duty, notes_on_sizes
from .taps import HEATERS

_TESTED_VERSION = (25, 2)


def notes_on_files(document: Document, output: Path) -> list[str]:
    """Name the files that the model finds in its own folder, and not in that of the result."""
    entries = document.all("Schedule:File", "Schedule:File:Shading")
    names = {entry.text("file_name").replace("\\", "/") for entry in entries}
    missing = [
        name
        for name in sorted(names)
        if os.path.isfile(document.path.parent / name) and not os.path.isfile(output.parent / name)
    ]
    if not missing:
        return []
    return [f"The model also reads {', '.join(missing)}. Copy that beside {output}."]


def notes_on_changes(document: Document, columns: list[Column]) -> list[str]:
    """List every changed field besides the taps' own peaks and schedules."""
    taps = [column.tap for column in columns]
    own = {(tap.entry, field) for tap in taps for field in (tap.peak_field, tap.schedule_field)}
    by_entry: dict[Entry, list[str]] = {}
    for change in document.changes:
        if (change.entry, change.field) not in own:
            by_entry.setdefault(change.entry, []).append(_as_words(change))
    return [f"Changed in {entry}: {'; '.join(texts)}." for entry, texts in by_entry.items()]


def _as_words(change: Change) -> str:
    return f'"{label(change.field)}" from {_short(change.old)} to {_short(change.new)}'


def _short(text: str) -> str:
    try:
        return f"{float(text):.6g}"
    except ValueError:
        return text or "blank"


def notes_on_heaters(
    request: Request, columns: list[Column], resizings: list[Resizing]
) -> list[str]:
    """Name the heaters whose heat or energy may change with the draws."""
    document, schedules, duties = request.document, request.schedules, []
    for resizing in resizings:
        plant = resizing.plant
        demand = _demand(request, resizing.columns, plant.hot_c)
        design_l_per_h = resizing.old_l_per_h.get(plant.heater, 0)
        duties.append(Duty(plant.heater, demand, design_l_per_h, plant.setpoint))
    for column in columns:
        heater = column.tap.entry
        if heater.kind in HEATERS:
            demand = _demand(request, [column], hot_c_of(document, heater, schedules, ""))
            duties.append(Duty(heater, demand))
    notes = notes_on_sizes(document, schedules, duties)
    notes += _notes_on_efficiency(document, [duty.heater for duty in duties])
    notes.append(
        "An added EMS program keeps the smooth schedules on design days, and heaters keep their "
        'sizes. To see whether they are enough, compare "Water Use Equipment Heating Energy" or '
        '"Water Heater Use Side Heat Transfer Energy" before and after.'
    )
    return notes


def _notes_on_efficiency(document: Document, heaters: list[Entry]) -> list[str]:
    named = [
        str(heater)
        for heater in heaters
        if heater.text("part_load_factor_curve_name") or heat_pump_of(document, heater)
    ]
    if not named:
        return []
    return [
        f"The same heat may now take more or less energy in {', '.join(named)}. Draws change the "
        "efficiency at part load, that of a heat pump, and the share of its backup heater."
    ]


def _demand(request: Request, columns: list[Column], hot_c: float) -> Demand:
    smooth = np.sum([column.smooth_l_per_h for column in columns], axis=0)
    drawn = np.sum([column.flow_l_per_h for column in columns], axis=0)
    hot_share = np.average(
        [column.hot_share(hot_c) for column in columns],
        weights=[np.abs(column.smooth_l_per_h).sum() for column in columns],
    )
    target_c = COLD_C + float(hot_share) * (hot_c - COLD_C)
    days = request.year.periods != NO_PERIOD
    return Demand(smooth[days].ravel(), drawn[days].ravel(), request.year.step_s, hot_c, target_c)


def notes_on_draws(request: Request, columns: list[Column]) -> list[str]:
    """Say which kinds of draw the taps got, and where the result has limits."""
    document, year = request.document, request.year
    notes = [] if request.model else _notes_on_fixtures(request, columns)
    if request.model and len(year.stretches()) > 1:
        notes.append(
            Message(
                "With {flag}, each tap keeps its volume over the whole year. Its volume in a "
                "shorter run period changes.",
                flag=Flag("model"),
            )
        )
    taps = [column.tap for column in columns if column.tap.target_schedule_name]
    if unheated := [tap for tap in taps if not (tap.is_on_loop or tap.hot_schedule_name)]:
        names = ", ".join(f'"{tap.entry.name}"' for tap in unheated)
        notes.append(
            f"EnergyPlus gives no hot water to {names}, as before. For that, a tap needs a loop or "
            'a "Hot Water Supply Temperature Schedule Name".'
        )
    if any(column.tap.entry.text("latent_fraction_schedule_name") for column in columns):
        notes.append(
            "The taps' latent gains may fall, because EnergyPlus limits the water that evaporates "
            "in one time step to what the zone's air can hold."
        )
    if sizing_periods_to_count(document):
        notes.append("If you add or remove a SizingPeriod, run the command again.")
    if document.all("PythonPlugin:Instance"):
        notes.append(
            "The model has Python plugins, which this command cannot read. If one acts on the "
            "taps or their loop, check the result."
        )
    if document.version != _TESTED_VERSION:
        notes.append("The command was checked only with EnergyPlus 25.2.")
    return notes + year.notes


def _notes_on_fixtures(request: Request, columns: list[Column]) -> list[str]:
    names: dict[str, list[str]] = {}
    for column in columns:
        if column.households and (kinds := request.fixtures.get(column.tap)):
            names.setdefault(" and ".join(kinds), []).append(f'"{column.tap.entry.name}"')
    if not names:
        return []
    listed = "; ".join(f"{kinds} for {', '.join(taps)}" for kinds, taps in names.items())
    return [f"These taps get only the kind of draw that their name or end use suggests: {listed}."]
