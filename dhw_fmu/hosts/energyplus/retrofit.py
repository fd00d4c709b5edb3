"""From a user's EnergyPlus model to the same model with real draws at its taps."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...core.errors import InputError, located
from ...core.messages import message_of
from ...core.model import Model
from ...writing.files import Files
from .checked_flows import Resizing, plan_resizing
from .checked_loops import checked_plant
from .columns import Earlier, Request, column_for, unchanged_column
from .connecting import Column, connect, table_chunks, table_path
from .design_days import keep_design_days
from .document import Document, is_ours
from .draws import check_has_random_draws
from .loops import find_loops
from .notes import notes_on_changes, notes_on_draws, notes_on_files, notes_on_heaters
from .plant import resize_loop
from .run_year import RunYear, run_year
from .schedules import Schedules
from .taps import Tap, chosen_taps, find_taps
from .uses import fixtures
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


def retrofit(
    source: Path,
    output: Path,
    model: Model | None = None,
    seed: int = 1,
    tap_names: Sequence[str] = (),
    weather_file: Path | None = None,
) -> Retrofit:
    """Make the model with draws, without writing it yet. A `model` brings its own seed."""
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
        request = Request(document, year, schedules, model, seed, bool(tap_names), fixtures(taps))

        wanted = [tap for tap in taps if tap in chosen or tap in earlier]
        by_tap, reasons = _columns(wanted, request, earlier)
        resizings, loop_reasons = _planned_loops(request, taps, by_tap)
        reasons |= loop_reasons
        columns = [column for tap, column in by_tap.items() if tap not in reasons]

        notes = notes_on_files(document, output)
        if not taps:
            notes.append("The model has no WaterUse:Equipment and no heater with a use flow.")
        tables = {}
        if columns:
            tables[table_path(output)] = table_chunks(columns)
            notes += _put_in(request, columns, resizings, table_path(output))
    files: Files = {output: [document.to_bytes()], **tables}
    left = [(tap.entry.name, reasons[tap]) for tap in wanted if tap in reasons]
    return Retrofit(files, inputs, year.step_s, list(map(_row, columns)), left, notes)


def _columns(
    taps: list[Tap], request: Request, earlier: dict[Tap, Earlier]
) -> tuple[dict[Tap, Column], dict[Tap, str]]:
    """Give each tap its draws, or else the reason why it has to stay as it is."""
    columns, reasons = {}, {}
    for tap in taps:
        try:
            columns[tap] = column_for(tap, request, earlier.get(tap))
        except InputError as error:
            reasons[tap] = message_of(error)
    return columns, reasons


def _planned_loops(
    request: Request, taps: list[Tap], columns: dict[Tap, Column]
) -> tuple[list[Resizing], dict[Tap, str]]:
    """Plan the loops that pass every check, and give a reason for the taps on all others."""
    document, schedules = request.document, request.schedules
    loops = find_loops(document, taps)
    served = {tap for loop in loops for tap in loop.taps}
    reasons = {
        tap: f"{tap.connections} has an inlet node, but is on no PlantLoop. Check its Branch."
        for tap in columns
        if tap.is_on_loop and tap not in served
    }
    resizings = []
    for loop in loops:
        if not (own := [columns[tap] for tap in loop.taps if tap in columns]):
            continue
        try:
            plant = checked_plant(document, loop, schedules)
            others = [unchanged_column(tap, request) for tap in loop.taps if tap not in columns]
            resizings.append(plan_resizing(document, plant, own, others))
        except InputError as error:
            reasons |= {column.tap: message_of(error) for column in own}
    return resizings, reasons


def _put_in(
    request: Request, columns: list[Column], resizings: list[Resizing], table: Path
) -> list[str]:
    """Change the model. Returns what the user should know."""
    document = request.document
    on_heaters = notes_on_heaters(request, columns, resizings)  # from the sizes before the change
    overrides = connect(document, columns, request.year, table)
    on_loops = [note for loop in resizings for note in resize_loop(document, loop, overrides)]
    keep_design_days(document, overrides)
    on_changes = notes_on_changes(document, columns)
    return [*on_loops, *on_changes, *on_heaters, *notes_on_draws(request, columns)]


def _row(column: Column) -> Row:
    flows = (column.smooth_l_per_h, column.flow_l_per_h)
    daily_l, peaks = [24 * float(f.mean()) for f in flows], [float(f.max()) for f in flows]
    return Row(column.tap.entry.name, column.households, daily_l[0], daily_l[1], peaks[0], peaks[1])


def _check_same_format(document: Document, output: Path) -> None:
    if document.is_json != (output.suffix.lower() in (".epjson", ".json")):
        ending = ".epJSON" if document.is_json else ".idf"
        raise InputError(f"the result keeps the model's format. Give -o a name ending in {ending}.")


def _take_out_earlier_draws(
    document: Document, taps: list[Tap], chosen: list[Tap], schedules: Schedules, year: RunYear
) -> dict[Tap, Earlier]:
    """Make the model the original again. Returns the draws of the taps that are not chosen now."""
    earlier = {}
    for tap in taps:
        if is_ours(tap.schedule_name) and tap not in chosen:
            schedule = schedules.named(tap.schedule_name)
            flow_l_per_h = schedule.over(year) * tap.peak_l_per_h * tap.multiplier
            earlier[tap] = Earlier(flow_l_per_h, schedule.follows_daylight_saving)
    document.undo_earlier_run()
    for tap in taps:
        if is_ours(tap.schedule_name):
            raise InputError(
                f"{tap.entry} already has draws, and its first values cannot be restored. "
                "Run the command on the original model."
            )
    return earlier
