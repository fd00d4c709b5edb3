"""Commands that make many profiles."""

import functools
from collections import Counter
from pathlib import Path

import click
import numpy as np

from ..batch.buildings import Building, read_buildings
from ..batch.cluster import WAIT_S, cluster_workers
from ..batch.district import Output, check_limits, run_district
from ..batch.series import parse_sweep, plan_series
from ..batch.summary import SUMMARY_FILES
from ..batch.sums import groups_of
from ..batch.workers import local_workers
from ..core.as_text import amount, figure_text, shown
from ..core.errors import InputError
from ..engines.generation import cores, generate
from ..formats.csv_table import csv_bytes
from ..formats.options import WriteOptions
from ..formats.registry import check_writable, find_format, rendered
from ..loading.presets import DEFAULT
from ..writing.files import beside, write_files
from ..writing.summary import summary
from .help import command, example
from .numbers import whole_between
from .options import Overrides, check_not_read, model_argument, output_option, setting_options, tell
from .progress import progress_bar
from .writing import writing_options


@command(epilog=example("dhw-fmu series single-family --vary seed=1:3 --step 6min -o house.txt"))
@model_argument
@click.option(
    "--vary",
    required=True,
    metavar="KEY=FIRST:LAST:STEP",
    help="The key to vary and its values, such as seed=1:20 or daily_volume_l=[100,200,400].",
)
@output_option("The files get numbers: house.txt gives house_001.txt, house_002.txt and so on.")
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
    for path, member in plan.items():
        check_writable(member, path, format, writing)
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
    first, *others = dict.fromkeys(member.volume_basis for member in plan.values())
    click.echo(f"{names[0]}: {first}" if others else first)


@command(epilog=example("dhw-fmu district district.csv -o quarter --year 2027 --step 15min"))
@click.argument("table", type=click.Path(path_type=Path))
@output_option("The folder to write to.", "DIR")
@click.option(
    "--model",
    default=DEFAULT,
    metavar="MODEL",
    help=f"The preset or model file for rows that name none. The default is {DEFAULT}.",
)
@click.option(
    "--map",
    "mapping",
    multiple=True,
    metavar="YOURS=OURS",
    callback=lambda _context, _option, pairs: _mapping(pairs),
    help="Give one of your headers a key (WE=households), or one of your building types a preset "
    "(MFH=flats). With nothing after the =, it is left out. You can give this several times.",
)
@click.option(
    "--sheet",
    "sheets",
    multiple=True,
    metavar="NAME",
    help="The sheet of a workbook to read. Give this several times to add up several sheets.",
)
@click.option("--sum-only", is_flag=True, help="Write only the sum and the summary.")
@click.option(
    "--jobs", type=whole_between(1), help="The number of processes. The default is one a core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Work on a running Dask cluster instead.")
@click.option(
    "--wait-s",
    type=whole_between(0),
    help=f"The seconds to wait while that cluster has no worker. The default is {WAIT_S}.",
)
@functools.partial(writing_options, default="type9")
@setting_options
def district(
    table: Path,
    output: Path,
    jobs: int | None,
    scheduler: str | None,
    wait_s: int | None,
    sum_only: bool,
    model: str,
    mapping: dict[str, str],
    sheets: tuple[str, ...],
    format: str,
    writing: WriteOptions,
    overrides: Overrides,
) -> None:
    """Write each building of a TABLE, their sum and a summary.

    TABLE is a CSV file or a workbook with one building a row. Its columns are name, model and any
    keys of a model file. If you run the command again, it skips the finished buildings.
    """
    if jobs and scheduler:
        raise InputError("--jobs counts processes here, but --scheduler has its own. Drop one.")
    if wait_s is not None and not scheduler:
        raise InputError("--wait-s is for a cluster. Leave it out, or give --scheduler.")
    target = Output(output, format, writing, sum_only)
    check_not_read([target.sum_path, *(output / name for name in SUMMARY_FILES)], [str(table)])
    table_notes: list[str] = []
    buildings = read_buildings(
        table, overrides, mapping, sheets=sheets, model=model, notes=table_notes
    )
    check_limits(buildings, target)
    tell(table_notes)
    count = len(groups_of([building.model for building in buildings]) if sum_only else buildings)
    with (
        cluster_workers(scheduler, WAIT_S if wait_s is None else wait_s)
        if scheduler
        else local_workers(jobs or cores(), count) as workers,
        progress_bar(len(buildings), "building") as bar,
    ):
        rows, total, skipped, notes = run_district(
            buildings, target, workers, table_notes, bar.update
        )
    if noted := sum(bool(row["notes"]) for row in rows[:-1]):
        notes.append(f"summary.csv has notes on {noted} of the buildings.")
    tell(notes)
    made = f"{len(buildings)} buildings" + f" ({skipped} finished earlier, skipped)" * bool(skipped)
    made = f"the sum of {made}" if sum_only else f"{made}, their sum"
    click.echo(f"Wrote {output}: {made} and summary.csv, also as summary.xlsx")
    heat = f"{amount(rows[-1]['energy_kwh'])} kWh"
    if total.circulation_w is not None:
        heat += f" at the taps and {amount(total.circulation_kwh)} kWh of circulation"
    factor = figure_text(rows[-1]["simultaneity_factor"])
    click.echo(f"Sum: {summary(total)}, {heat}, simultaneity factor {factor}")
    click.echo(_volume_bases(buildings))


def _volume_bases(buildings: list[Building]) -> str:
    keys = Counter(building.model.volume_rule.key or "the model" for building in buildings)
    counts = ", ".join(f"{key} for {count}" for key, count in keys.most_common())
    return f"The volume follows from {counts} of the buildings. summary.csv has each assumption."


def _mapping(pairs: tuple[str, ...]) -> dict[str, str]:
    for pair in pairs:
        if not pair.rpartition("=")[0].strip():
            raise InputError(f"--map {shown(pair)}: write HEADER=KEY, as in Wohnungen=households.")
    return {own.strip(): ours.strip() for own, _, ours in (p.rpartition("=") for p in pairs)}
