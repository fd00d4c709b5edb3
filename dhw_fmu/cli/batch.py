"""Commands that make many profiles."""

import functools
from pathlib import Path

import click
import numpy as np

from ..batch.buildings import read_buildings
from ..batch.district import Output, run_district
from ..batch.series import parse_sweep, plan_series
from ..batch.summary import SUMMARY_FILES
from ..batch.sums import groups_of
from ..batch.workers import cluster_workers, local_workers
from ..core.errors import InputError, shown
from ..engines.generation import cores, generate
from ..formats.csv_table import csv_bytes
from ..formats.options import WriteOptions
from ..formats.registry import find_format, rendered
from ..writing.files import beside, write_files
from ..writing.summary import amount, figure_text, summary
from .help import command
from .options import Overrides, check_not_read, model_argument, output_option, setting_options, tell
from .progress import progress_bar
from .writing import writing_options


@command()
@model_argument
@click.option(
    "--vary",
    required=True,
    metavar="KEY=FIRST:LAST:STEP",
    help="The setting to sweep, such as seed=1:20 or daily_volume_l=[100,200,400].",
)
@output_option("house.txt gives house_001.txt, house_002.txt, ...")
@writing_options
@setting_options
def series(
    model: str,
    vary: str,
    output: Path,
    format: str | None,
    writing: WriteOptions,
    overrides: Overrides,
) -> None:
    """Write numbered profiles of a MODEL in which one setting varies."""
    find_format(format, output, writing)
    key, values = parse_sweep(vary)
    plan = plan_series(model, overrides, key, values, output)
    notes: dict[str, None] = {}
    figures = []
    with progress_bar(len(plan), "profile") as bar:
        for path, member in plan.items():
            profile = generate(member)
            files = rendered(profile, path, format, writing)
            check_not_read(files, [model])
            write_files(files)
            notes |= dict.fromkeys((*profile.notes, *files.notes))
            figures.append((profile.volume_l, profile.peak_l_per_h))
            bar.update()
    names, (volumes, peaks) = [path.name for path in plan], np.array(figures).T
    columns = {"file": np.array(names, object), key: np.array(values)}
    index = beside(output, "_series.csv")
    columns |= {"volume_l": volumes, "peak_l_per_h": peaks}
    write_files({index: csv_bytes(columns, german=format == "csv-de")})
    tell(notes)
    click.echo(f"Wrote {len(plan)} profiles, {names[0]} to {names[-1]}, listed in {index}")


@command()
@click.argument("table", type=click.Path(path_type=Path))
@output_option("The folder to write to.", "DIR")
@click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="Processes; by default one a core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Work on a running Dask cluster instead.")
@click.option("--sum-only", is_flag=True, help="Write the sum and the summary, but no building.")
@click.option(
    "--map",
    "headers",
    multiple=True,
    metavar="HEADER=KEY",
    callback=lambda _context, _option, pairs: _headers(pairs),
    help="The key that a header of the TABLE stands for; no KEY ignores the column. Repeatable.",
)
@functools.partial(writing_options, default="type9")
@setting_options
def district(
    table: Path,
    output: Path,
    jobs: int | None,
    scheduler: str | None,
    sum_only: bool,
    headers: dict[str, str],
    format: str,
    writing: WriteOptions,
    overrides: Overrides,
) -> None:
    """Write each building of a TABLE, their sum and a summary.

    TABLE is CSV or xlsx, with the columns name, model and any keys of a model. Run again after an
    interruption, the command skips the finished buildings.
    """
    if jobs and scheduler:
        raise InputError("--jobs counts processes here, but --scheduler has its own. Drop one.")
    target = Output(output, format, writing, sum_only)
    check_not_read([target.sum_path, *(output / name for name in SUMMARY_FILES)], [str(table)])
    buildings = read_buildings(table, overrides, headers)
    count = len(groups_of([building.model for building in buildings]) if sum_only else buildings)
    with (
        cluster_workers(scheduler)
        if scheduler
        else local_workers(jobs or cores(), count) as workers,
        progress_bar(len(buildings), "building") as bar,
    ):
        rows, total, skipped, notes = run_district(buildings, target, workers, bar.update)
    if noted := sum(bool(row["notes"]) for row in rows):
        notes.append(f"summary.csv has notes on {noted} of the buildings.")
    tell(notes)
    made = f"{len(buildings)} buildings" + f" ({skipped} finished earlier, skipped)" * bool(skipped)
    made = f"the sum of {made}" if sum_only else f"{made}, their sum"
    click.echo(f"Wrote {output}: {made} and summary.csv, also as summary.xlsx")
    click.echo(
        f"Sum: {summary(total)}, {amount(rows[-1]['energy_kwh'])} kWh, "
        f"simultaneity factor {figure_text(rows[-1]['simultaneity_factor'])}"
    )


def _headers(pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if not pair.rpartition("=")[0].strip():
            raise InputError(f"--map {shown(pair)}: write HEADER=KEY, as in Wohnungen=households.")
    return {header.strip(): key.strip() for header, _, key in (p.rpartition("=") for p in pairs)}
