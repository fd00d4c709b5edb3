"""A district: each building's profile, their sum and a summary."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from ..core.profile import Profile
from ..formats.options import WriteOptions
from ..formats.registry import find_format, rendered
from ..formats.type9 import fitting_field
from ..loading.models import PathLike
from ..writing.files import write_files
from .building_files import written_buildings
from .buildings import Building, read_buildings
from .folder import claimed, notes_on_leftovers
from .summary import Row, sum_row, summary_files
from .sums import Sum, group_sum, groups_of, joined, sum_alone
from .workers import Workers


class Output(NamedTuple):
    folder: Path
    format: str
    options: WriteOptions
    sum_only: bool

    @property
    def sum_path(self) -> Path:
        return self.folder / f"sum{find_format(self.format, Path(), self.options).suffix}"


class District(NamedTuple):
    summary: list[Row]
    total: Profile
    skipped: int
    notes: list[str]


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
    **overrides: Any,
) -> list[dict[str, Any]]:
    """Write each building of a table, their sum and a summary into a folder.

    What an earlier call has finished there is skipped.

    Args:
        table: A CSV or xlsx file with one building a row. Its columns are `name`, `model` and any
            keys of a model file.
        folder: It gets `buildings/`, the sum, `summary.csv` and `summary.xlsx`.
        format, columns, field, output_unit: As for `write_profile`.
        executor: Any will do, such as a Dask client's `get_executor()`. With none, the work is
            done in this process.
        sum_only: Write no file for each building.
        map: The key that each of the table's own headers stands for; "" ignores the column.
        **overrides: Keys of the model file that hold for every row.

    Returns:
        The summary's rows, whose keys end in their units. The last is the sum.

    Example:
        >>> from pathlib import Path
        >>> from dhw_fmu import generate_district
        >>> _ = Path("street.csv").write_text("name,households\\nMill,4\\nTower,30")
        >>> rows = generate_district("street.csv", "street", sum_only=True, days=10)
        >>> [(row["name"], round(row["volume_l"])) for row in rows]
        [('Mill', 8000), ('Tower', 60000), ('sum', 68000)]
    """
    output = Output(Path(folder), format, WriteOptions.of(columns, field, output_unit), sum_only)
    buildings = read_buildings(Path(table), overrides, map)
    return run_district(buildings, output, Workers(executor, 1 if executor else None)).summary


def run_district(
    buildings: list[Building],
    output: Output,
    workers: Workers,
    progress: Callable[[int], object] = lambda _: None,
) -> District:
    """`progress` is told how many more buildings are done."""
    folder, sum_path = output.folder, output.sum_path
    with claimed(folder):
        notes = notes_on_leftovers(folder, buildings, output.sum_only)
        if output.sum_only:
            (total, rows), skipped = sum_alone(
                [b.model for b in buildings], folder, workers, progress
            )
        else:
            (total, rows), skipped = _sum_of_written(buildings, output, workers, progress)
        rows = [*rows, sum_row(total, rows)]
        files = rendered(total, sum_path, output.format, _options_for_sum(total, output))
        write_files({**files, **summary_files(rows, folder, german=output.format == "csv-de")})
    return District(rows, total, skipped, [*notes, *files.notes])


def _sum_of_written(
    buildings: list[Building], output: Output, workers: Workers, progress: Callable[[int], object]
) -> tuple[Sum, int]:
    total, skipped = None, 0

    def each() -> Iterator[tuple[Profile, Row]]:
        nonlocal skipped
        for profile, row, was_finished in written_buildings(buildings, *output[:3], workers):
            skipped += was_finished
            progress(1)
            yield profile, row

    written = each()
    for group in groups_of([building.model for building in buildings]):
        total = joined(total, group_sum(islice(written, len(group))))
    assert total
    return total, skipped


def _options_for_sum(total: Profile, output: Output) -> WriteOptions:
    """The sum has no categories, and may outgrow the field that holds a building."""
    options, field = output.options, output.options.field
    if output.format.lower() == "type9" and not field and options.output_unit in (None, "l/h"):
        field = fitting_field(total)
    columns = options.columns and tuple(c for c in options.columns if c != "categories")
    return dataclasses.replace(options, columns=columns, field=field)
