"""A district: each building's profile, their sum and a summary."""

import dataclasses
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..core.profile import Profile
from ..formats.csv_table import style_beside
from ..formats.options import WriteOptions
from ..formats.registry import check_writable, find_format, rendered
from ..writing.files import write_files
from .building_files import written_buildings
from .buildings import Building
from .folder import claimed, notes_on_leftovers, notes_on_other_sums
from .stems import named_for
from .summary import Row, sum_row, summary_files, with_limits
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

    @property
    def sum_options(self) -> WriteOptions:
        """The sum has no categories."""
        columns = self.options.columns
        return dataclasses.replace(
            self.options, columns=columns and tuple(c for c in columns if c != "categories")
        )


class District(NamedTuple):
    summary: list[Row]
    total: Profile
    skipped: int
    notes: list[str]


def check_limits(buildings: list[Building], output: Output) -> None:
    """Refuse what the format cannot hold, before any building is made."""
    for stem, model, _ in [] if output.sum_only else named_for(output.format, buildings):
        path = output.folder / "buildings" / (stem + output.sum_path.suffix)
        check_writable(model, path, output.format, output.options)
    # The sum is at least one building with all the water, and has no draws of its own to list.
    models = [building.model for building in buildings]
    whole = dataclasses.replace(
        models[0], daily_volume_l=sum(model.daily_volume_l for model in models)
    )
    if output.format.lower() != "draws":
        check_writable(whole, output.sum_path, output.format, output.sum_options)


def run_district(
    buildings: list[Building],
    output: Output,
    workers: Workers,
    table_notes: list[str],
    progress: Callable[[int], object] = lambda _: None,
) -> District:
    """`progress` is told how many more buildings are done."""
    folder, sum_path = output.folder, output.sum_path
    buildings = named_for(output.format, buildings)
    with claimed(folder):
        notes = notes_on_leftovers(folder, buildings, output.sum_only)
        if output.sum_only:
            (total, rows), skipped = sum_alone(
                [b.model for b in buildings], folder, workers, progress
            )
        else:
            (total, rows), skipped = _sum_of_written(buildings, output, workers, progress)
        rows = [
            with_limits(row | {"households": building.households}, building.model)
            for row, building in zip(rows, buildings, strict=True)
        ]
        rows = [*rows, sum_row(total, rows, table_notes)]
        files = rendered(total, sum_path, output.format, output.sum_options)
        write_files({**files, **summary_files(rows, folder, style_beside(output.format))})
        notes += notes_on_other_sums(folder, files)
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
