"""From a user's EnergyPlus model to the same model with real draws at its taps."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, located
from ...core.messages import message_of
from ...core.model import Model
from ...core.units import Floats
from ...writing.files import Files
from .connecting import Column, connect, table_chunks, table_path
from .design_days import keep_design_days, sizing_periods_to_count
from .document import Document, is_ours
from .draws import check_has_random_draws, draws_by_model, draws_by_schedule
from .plant import Loop, find_loops, resize_loop, sizing_obstacle
from .run_year import RunYear, run_year
from .schedules import Schedules
from .taps import Tap, chosen_taps, find_taps
from .weather import read_weather_calendar


class Row(NamedTuple):
    """What became of one tap. The figures are the year's, and include the zone's multiplier."""

    name: str
    households: int | None  # not known for the draws of an earlier run
    daily_l_before: float
    daily_l_after: float
    peak_l_per_h_before: float
    peak_l_per_h_after: float


class Retrofit(NamedTuple):
    files: Files  # the model first
    inputs: list[Path]  # which must not be overwritten
    step_s: int
    rows: list[Row]
    left: list[tuple[str, str]]  # each tap that stays as it is, and why
    notes: list[str]


class _Earlier(NamedTuple):
    """The draws that an earlier run gave to a tap."""

    flow_l_per_h: Floats
    follows_daylight_saving: bool


def retrofit(
    source: Path,
    output: Path,
    model: Model | None = None,
    seed: int = 1,
    tap_names: Sequence[str] = (),
    weather_file: Path | None = None,
) -> Retrofit:
    """A `model` brings its own seed. Nothing is written yet."""
    if model:
        check_has_random_draws(model)
    weather = read_weather_calendar(weather_file) if weather_file else None
    with located(source):
        document = Document(source)
        _check_same_format(document, output)
        year = run_year(document, weather)
        schedules = Schedules(document, year.step_s)
        inputs = [source, *schedules.files()]
        taps = find_taps(document)
        chosen = chosen_taps(taps, tap_names)
        earlier = _take_out_earlier_draws(document, taps, chosen, schedules, year)
        loops = find_loops(document, taps)
        obstacles = {tap: sizing_obstacle(document, loop) for loop in loops for tap in loop.taps}

        columns, rows, left = [], [], []
        for tap in [tap for tap in taps if tap in chosen or tap in earlier]:
            try:
                if obstacle := obstacles.get(tap):
                    raise InputError(obstacle)
                column, row = _with_draws(tap, schedules, year, model, seed, earlier.get(tap))
            except InputError as error:
                left.append((tap.entry.name, message_of(error)))
            else:
                columns.append(column)
                rows.append(row)

        notes = _notes_on_files(document, output)
        if not taps:
            notes.append("The model has no WaterUse:Equipment and no heater with a use flow.")
        tables = {}
        if columns:
            tables[table_path(output)] = table_chunks(columns)
            notes += _put_in(document, columns, loops, year, table_path(output))
    files: Files = {output: [document.to_bytes()], **tables}
    return Retrofit(files, inputs, year.step_s, rows, left, notes)


def _put_in(
    document: Document, columns: list[Column], loops: list[Loop], year: RunYear, table: Path
) -> list[str]:
    """Change the model. Returns what the user should know."""
    overrides = connect(document, columns, year, table)
    flows = {column.tap: column.flow_l_per_h for column in columns}
    notes = [note for loop in loops for note in resize_loop(document, loop, flows, overrides)]
    keep_design_days(document, overrides)
    if any(column.tap.entry.text("latent_fraction_schedule_name") for column in columns):
        notes.append(
            "The taps' latent gains may fall, because EnergyPlus limits the water that evaporates "
            "in one time step to what the zone's air can hold."
        )
    return notes + _notes_on_sizing(document) + year.notes


def _check_same_format(document: Document, output: Path) -> None:
    if document.is_json != (output.suffix.lower() in (".epjson", ".json")):
        ending = ".epJSON" if document.is_json else ".idf"
        raise InputError(f"the result keeps the model's format. Give -o a name ending in {ending}.")


def _take_out_earlier_draws(
    document: Document, taps: list[Tap], chosen: list[Tap], schedules: Schedules, year: RunYear
) -> dict[Tap, _Earlier]:
    """Make the model the original again. Returns the draws of the taps that are not chosen now."""
    earlier = {}
    for tap in taps:
        if is_ours(tap.schedule_name) and tap not in chosen:
            schedule = schedules.named(tap.schedule_name)
            flow_l_per_h = schedule.over(year) * tap.peak_l_per_h * tap.multiplier
            earlier[tap] = _Earlier(flow_l_per_h, schedule.follows_daylight_saving)
    document.undo_earlier_run()
    for tap in taps:
        if is_ours(tap.schedule_name):
            raise InputError(
                f"{tap.entry} already has draws, and its first values cannot be restored. "
                "Run the command on the original model."
            )
    return earlier


def _with_draws(
    tap: Tap,
    schedules: Schedules,
    year: RunYear,
    model: Model | None,
    seed: int,
    earlier: _Earlier | None,
) -> tuple[Column, Row]:
    """Raises an InputError that says why the tap has to stay as it is."""
    schedule = schedules.named(tap.schedule_name)
    peak_l_per_h = tap.peak_l_per_h * tap.multiplier
    smooth = schedule.over(year) * peak_l_per_h
    if np.min(smooth) < 0:
        raise InputError("its flow is negative at times.")
    if not smooth.any():
        raise InputError("it draws no water.")
    households, follows_clock = None, schedule.follows_daylight_saving
    if earlier:
        flow, follows_clock = earlier
    elif model:
        (flow, households), follows_clock = draws_by_model(tap, smooth, year, model), True
    else:
        flow, households = draws_by_schedule(tap, smooth, year, seed)
    daily_l = (24 * float(smooth.mean()), 24 * float(flow.mean()))
    return (
        Column(tap, flow, follows_clock, schedule, tap.schedule_name, peak_l_per_h),
        Row(tap.entry.name, households, *daily_l, float(smooth.max()), float(flow.max())),
    )


def _notes_on_files(document: Document, output: Path) -> list[str]:
    """Files that the model names relative to its own folder do not follow it to another."""
    entries = document.all("Schedule:File", "Schedule:File:Shading")
    names = {entry.text("file_name").replace("\\", "/") for entry in entries}
    missing = [
        name
        for name in sorted(names)
        if (document.path.parent / name).is_file() and not (output.parent / name).is_file()
    ]
    return [f"The model also reads {', '.join(missing)}. Copy that beside {output}."] * bool(
        missing
    )


def _notes_on_sizing(document: Document) -> list[str]:
    notes = [
        "Design days keep the smooth schedules, and heaters keep their sizes. A heater that is too "
        'small for real draws shows it in "Water Heater Unmet Demand Heat Transfer Energy", or '
        'as a lower "Water Use Equipment Heating Energy".'
    ]
    if sizing_periods_to_count(document):
        notes.append("If you add or remove a SizingPeriod, run the command again.")
    return notes
