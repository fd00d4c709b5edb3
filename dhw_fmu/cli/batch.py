"""Commands that make many profiles."""

import contextlib
import functools
import os
import signal
from collections.abc import Iterator
from concurrent.futures import Executor
from pathlib import Path

import click
import numpy as np

from ..batch.buildings import read_buildings
from ..batch.district import run_district
from ..batch.series import parse_sweep, plan_series
from ..engines.generation import generate
from ..formats.csv_table import csv_bytes
from ..formats.options import WriteOptions
from ..formats.registry import find_format, rendered
from ..writing.files import beside, write_files
from ..writing.summary import amount, figure_text, summary
from .options import Overrides, check_not_read, model_argument, output_option, setting_options, tell
from .output import progress_bar
from .writing import writing_options

_MOST_WINDOWS_PROCESSES = 61


@click.command()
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
            notes |= dict.fromkeys(profile.notes)
            figures.append((profile.volume_l, profile.peak_l_per_h))
            bar.update()
    names, (volumes, peaks) = [path.name for path in plan], np.array(figures).T
    columns = {"file": np.array(names, object), key: np.array(values)}
    index = beside(output, "_series.csv")
    columns |= {"volume_l": volumes, "peak_l_per_h": peaks}
    write_files({index: csv_bytes(columns, german=format == "csv-de")})
    tell(notes)
    click.echo(f"Wrote {len(plan)} profiles, {names[0]} to {names[-1]}, listed in {index}")


@click.command()
@click.argument("table", type=click.Path(path_type=Path))
@output_option("The folder to write to.", "DIR")
@click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="Processes; by default one a core."
)
@functools.partial(writing_options, default="type9")
@setting_options
def district(
    table: Path,
    output: Path,
    jobs: int | None,
    format: str,
    writing: WriteOptions,
    overrides: Overrides,
) -> None:
    """Write each building of a TABLE, their sum and a summary.

    TABLE is CSV or xlsx, with the columns name, model and any keys of a model. Run again after an
    interruption, the command skips the finished buildings.
    """
    suffix = find_format(format, Path(), writing).suffix
    check_not_read([output / "summary.csv", output / f"sum{suffix}"], [str(table)])
    buildings = read_buildings(table, overrides)
    workers = min(jobs or os.cpu_count() or 1, len(buildings), _MOST_WINDOWS_PROCESSES)
    with _executor(workers) as executor, progress_bar(len(buildings), "building") as bar:
        rows, total, skipped = run_district(
            buildings, output, format, writing, executor, bar.update
        )
    if noted := sum(bool(row["notes"]) for row in rows):
        tell([f"summary.csv has notes on {noted} of the buildings."])
    earlier = f" ({skipped} finished earlier, skipped)" if skipped else ""
    click.echo(f"Wrote {output}: {len(buildings)} buildings{earlier}, their sum and summary.csv")
    click.echo(
        f"Sum: {summary(total)}, {amount(rows[-1]['energy_kwh'])} kWh, "
        f"simultaneity factor {figure_text(rows[-1]['simultaneity_factor'])}"
    )


@contextlib.contextmanager
def _executor(workers: int) -> Iterator[Executor | None]:
    if workers == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Processes start as they must on Windows, and leave Ctrl+C to this one.
    context, deaf = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(workers, context, signal.signal, deaf) as executor:
        yield executor


COMMANDS = (series, district)
