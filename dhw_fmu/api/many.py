"""Many profiles: a series in which one setting varies, and a district."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from ..batch.buildings import Building, read_buildings
from ..batch.cluster import cluster_workers
from ..batch.district import District, Output, check_limits, run_district
from ..batch.series import notes_on_earlier_files, plan_series, sweep_of
from ..batch.summary import SUMMARY_FILES
from ..batch.sums import groups_of
from ..batch.workers import Workers, local_workers
from ..core.as_text import amount, figure_text
from ..core.errors import refusal
from ..core.flags import Flag
from ..core.model import Model
from ..engines.generation import cores, generate
from ..formats.csv_table import csv_bytes, style_beside
from ..formats.options import WriteOptions
from ..formats.registry import check_writable, find_format, rendered
from ..loading import presets
from ..loading.models import PathLike
from ..writing.files import beside, check_not_read, write_files
from ..writing.summary import summary
from .calls import listener, public, tell
from .results import Written
from .sources import keep_files_of, model_keys


@public
def generate_series(
    model: PathLike | Model,
    path: PathLike,
    *,
    vary: str | Mapping[str, Any],
    format: str | None = None,
    columns: Iterable[str] | None = None,
    field: str | None = None,
    output_unit: str | None = None,
    **overrides: Any,
) -> Written:
    """Write numbered profiles in which one setting varies, as `dhw-fmu series` does.

    Args:
        model: A preset's name, the path of a model file, or a Model.
        path: The files get numbers: house.txt gives house_001.txt, house_002.txt and so on.
        vary: One key and its numbers: `{"seed": [1, 2, 3]}`, or a text such as "seed=1:3".
        format, columns, field, output_unit: As for `write_profile`.
        **overrides: Keys of the model that hold for every profile.

    Returns:
        The path of each profile, and last that of the table which lists their volumes and peaks.
        Each note is a ResultWarning.

    Example:
        >>> from dhw_fmu import generate_series
        >>> paths = generate_series("flats", "flat.csv", vary={"seed": [1, 2]}, step_s=3600)
        >>> [path.name for path in paths]
        ['flat_001.csv', 'flat_002.csv', 'flat_series.csv']
    """
    output, options = Path(path), WriteOptions.of(columns, field, output_unit)
    find_format(format, output, options)
    key, values = sweep_of(vary)
    plan = plan_series(model, model_keys(overrides), key, values, output)
    index = beside(output, "_series.csv")
    for member_path, member in plan.items():
        keep_files_of(member)
        check_writable(member, member_path, format, options)
    check_not_read([*plan, index])
    notes: list[str] = []
    figures = []
    with listener().counting(len(plan), "profile") as count:
        for member_path, member in plan.items():
            profile = generate(member)
            files = rendered(profile, member_path, format, options)
            write_files(files)
            notes += [*profile.notes, *files.notes]
            figures.append((profile.volume_l, profile.peak_l_per_h))
            count(1)
    names, (volumes, peaks) = [one.name for one in plan], np.array(figures).T
    table = {"file": np.array(names, object), key: np.array(values)}
    table |= {"volume_l": volumes, "peak_l_per_h": peaks}
    write_files({index: csv_bytes(table, style_beside(format))})
    tell([*notes, *notes_on_earlier_files(output, plan)])
    first, *others = dict.fromkeys(member.volume_basis for member in plan.values())
    span = f"{len(plan)} profiles, {names[0]} to {names[-1]}"
    made = f"Wrote {span if len(plan) > 1 else f'1 profile, {names[0]}'}, listed in {index}"
    return Written([*plan, index], f"{made}\n{names[0]}: {first}" if others else f"{made}\n{first}")


@public
def generate_district(
    table: PathLike,
    folder: PathLike,
    *,
    format: str = "type9",
    executor: Executor | None = None,
    columns: Iterable[str] | None = None,
    field: str | None = None,
    output_unit: str | None = None,
    sum_only: bool = False,
    map: Mapping[str, str] | None = None,
    sheet: str | int | Sequence[str | int] = (),
    model: PathLike = presets.UNNAMED,
    jobs: int | None = None,
    scheduler: str | None = None,
    wait_s: float | None = None,
    **overrides: Any,
) -> list[dict[str, Any]]:
    """Write each building of a table, their sum and a summary into a folder.

    What an earlier call has finished there is skipped.

    Args:
        table: A CSV or xlsx file with one building a row. Its columns are `name`, `model` and any
            keys of a model file.
        folder: It gets `buildings/`, the sum, `summary.csv` and `summary.xlsx`.
        format, columns, field, output_unit: As for `write_profile`.
        executor: A `concurrent.futures.Executor` that does the work, such as a Dask client's
            `get_executor()`. Left out, the work is done in this process.
        sum_only: Write no file for each building.
        map: The key that each of the table's own headers stands for, and the preset for each of
            its building types: `{"Typ": "model", "MFH": "flats"}`. "" leaves one out.
        sheet: The name of a workbook's sheet, or several. Left out, the first with a table.
        model: The preset or model file for rows that name none.
        jobs: Without an executor, the number of processes to start; 0 is one for each core.
            A script must then keep its code under `if __name__ == "__main__":`.
        scheduler, wait_s: The address of a Dask cluster to work on instead, and the seconds after
            which to give up if it has no worker. Left out, it waits for ever.
        **overrides: Keys of the model file that hold for every row.

    Returns:
        The summary's rows, whose keys end in their units. The last is the sum, and its `notes`
        say what was passed over in the table. Each note is also a ResultWarning.

    Example:
        >>> from pathlib import Path
        >>> from dhw_fmu import generate_district
        >>> table = ["name,households,daily_volume_l", "Mill,4,800", "Tower,30,6000"]
        >>> _ = Path("street.csv").write_text("\\n".join(table))
        >>> rows = generate_district("street.csv", "street", model="flats", days=10)
        >>> [(row["name"], round(row["volume_l"])) for row in rows]
        [('Mill', 8000), ('Tower', 60000), ('sum', 68000)]
    """
    _check_one_place_to_work(executor, jobs, scheduler, wait_s)
    output = Output(Path(folder), format, WriteOptions.of(columns, field, output_unit), sum_only)
    find_format(format, Path(), output.options)
    table_notes: list[str] = []
    named = [sheet] if isinstance(sheet, str | int) else sheet
    sheets = [] if sheet == 0 else [str(name) for name in named]
    buildings = read_buildings(
        Path(table),
        model_keys(overrides),
        map,
        sheets=sheets,
        model=os.fspath(model),
        notes=table_notes,
    )
    models = [building.model for building in buildings]
    for one in models:
        keep_files_of(one)
    check_not_read([output.sum_path, *(output.folder / name for name in SUMMARY_FILES)])
    check_limits(buildings, output)
    tell(table_notes)
    tasks = len(groups_of(models) if sum_only else models)
    with (
        _workers(executor, jobs, scheduler, wait_s, tasks) as workers,
        listener().counting(len(buildings), "building") as count,
    ):
        district = run_district(buildings, output, workers, table_notes, count)
    tell(district.notes)
    if noted := sum(bool(row["notes"]) for row in district.summary[:-1]):
        tell([f"summary.csv has notes on {_some_of(noted, buildings)}."])
    lines = [_what_was_made(district, output), _on_the_sum(district), _volume_bases(buildings)]
    if limited := sum(bool(row["preset_limits"]) for row in district.summary):
        lines.append(
            f"It also has the known limits of the presets of {_some_of(limited, buildings)}."
        )
    listener().summary("\n".join(lines))
    return district.summary


def _check_one_place_to_work(
    executor: Executor | None, jobs: int | None, scheduler: str | None, wait_s: float | None
) -> None:
    places = {"jobs": jobs, "scheduler": scheduler, "executor": executor}
    named = [Flag(name) for name, place in places.items() if place]
    if len(named) > 1:
        raise refusal(
            "{flag} and {other} each say where the work is done. Drop one.",
            flag=named[0],
            other=named[1],
        )
    if wait_s is not None and not scheduler:
        raise refusal(
            "{flag} is for a cluster. Leave it out, or give {other}.",
            flag=Flag("wait_s"),
            other=Flag("scheduler"),
        )
    if jobs and jobs < 0:
        raise refusal("{flag} cannot be negative.", flag=Flag("jobs"))


def _workers(
    executor: Executor | None,
    jobs: int | None,
    scheduler: str | None,
    wait_s: float | None,
    tasks: int,
) -> AbstractContextManager[Workers]:
    if scheduler:
        return cluster_workers(scheduler, wait_s, lambda note: tell([note]))
    if executor or jobs is None:
        return nullcontext(Workers(executor, 1 if executor else None))
    return local_workers(jobs or cores(), tasks)


def _what_was_made(district: District, output: Output) -> str:
    count = len(district.summary) - 1
    made = "1 building" if count == 1 else f"{count} buildings"
    if district.skipped:
        made += f" ({district.skipped} finished earlier, skipped)"
    made = (
        f"the sum of {made}"
        if output.sum_only
        else f"{made}, {'its' if count == 1 else 'their'} sum"
    )
    return f"Wrote {output.folder}: {made} and summary.csv, also as summary.xlsx"


def _on_the_sum(district: District) -> str:
    total, row = district.total, district.summary[-1]
    heat = f"{amount(row['energy_kwh'])} kWh"
    if total.circulation_w is not None:
        heat += f" at the taps and {amount(total.circulation_kwh)} kWh of circulation"
    factor = figure_text(row["simultaneity_factor"])
    return f"Sum: {summary(total)}, {heat}, simultaneity factor {factor}"


def _volume_bases(buildings: list[Building]) -> str:
    keys = Counter(building.model.volume_rule.key or "the model" for building in buildings)
    counts = ", ".join(f"{key} for {count}" for key, count in keys.most_common())
    bases = _some_of(counts, buildings)
    return f"The volume follows from {bases}. summary.csv has each assumption."


def _some_of(count: int | str, buildings: list[Building]) -> str:
    return f"{count} building" if len(buildings) == 1 else f"{count} of the buildings"
