"""Adds a district up in groups of buildings, and keeps a checkpoint of how far it has come.

The groups follow from the table alone. So the sum has the same bytes whether a worker or this
process adds a group, and however often the run is interrupted.
"""

import hashlib
import io
import json
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.method.generator import generate, profile_of
from ..core.model import Model
from ..core.profile import Profile
from ..core.profile_data import PARTS, SUMMED, TapFlow
from ..core.total import Total
from ..engines.generation import chosen_engine
from ..writing.files import write_files
from .folder import DAMAGED, RECORDS, fingerprint
from .summary import Row, building_row
from .workers import Workers

# A group is a tenth of a second's work or more, against which sending its sum counts little.
_GROUP_BUILDINGS, _GROUP_HOUSEHOLDS = 25, 500
_LAYOUT = "2"  # of a checkpoint; one in another layout is not used
_CHECKPOINT_SHARE = 0.02  # of the time
_SERIES = ("daily_cold_temp_c", *PARTS, *SUMMED)  # beside the flows


class Sum(NamedTuple):
    profile: Profile
    rows: list[Row]  # of its buildings


def groups_of(models: list[Model]) -> list[list[Model]]:
    groups: list[list[Model]] = [[]]
    for model in models:
        households = sum(member.households for member in groups[-1])
        if len(groups[-1]) == _GROUP_BUILDINGS or households >= _GROUP_HOUSEHOLDS:
            groups.append([])
        groups[-1].append(model)
    return groups


def group_sum(buildings: Iterable[tuple[Profile, Row]]) -> Sum:
    total, rows = None, []
    for profile, row in buildings:
        total = total.add(profile) if total else Total(profile)
        rows.append(row)
    assert total
    return Sum(total.profile("sum"), rows)


def joined(earlier: Sum | None, later: Sum) -> Sum:
    if earlier is None:
        return later
    return Sum(Total(earlier.profile).add(later.profile).profile("sum"), earlier.rows + later.rows)


def sum_alone(
    models: list[Model], folder: Path, workers: Workers, progress: Callable[[int], object]
) -> tuple[Sum, int]:
    """With no file for each building. Also gives the number that an earlier run had added."""
    path, groups = folder / RECORDS / "sum.checkpoint", groups_of(models)
    marks = list(accumulate(groups, _mark, initial=_LAYOUT))  # of the first 0, 1, 2, ... groups
    done, total = _restored(path, marks, models[0])
    progress(skipped := len(total.rows) if total else 0)
    kept, due = done, 0.0
    try:
        for part in workers.results(partial(_generated_sum, workers.threads), groups[done:]):
            done, total = done + 1, joined(total, part)
            if (began := time.monotonic()) > due:
                kept = _save(path, marks, done, total)
                due = began + (time.monotonic() - began) / _CHECKPOINT_SHARE
            progress(len(part.rows))
    finally:
        if total and done > kept:
            _save(path, marks, done, total)
    assert total
    return total, skipped


def _generated_sum(threads: int | None, models: list[Model]) -> Sum:
    def buildings() -> Iterator[tuple[Profile, Row]]:
        for model in models:
            profile = generate(model, chosen_engine(threads))
            yield profile, building_row(profile)

    return group_sum(buildings())


def _mark(before: str, group: list[Model]) -> str:
    return hashlib.sha256(
        "".join(fingerprint(model, before) for model in group).encode()
    ).hexdigest()


def _save(path: Path, marks: list[str], done: int, total: Sum) -> int:
    taps, flows = zip(*total.profile.tap_flows, strict=True)
    about = json.dumps({"mark": marks[done], "rows": total.rows, "taps": taps}).encode()
    content = io.BytesIO()
    series = {name: own for name in _SERIES if (own := getattr(total.profile, name)) is not None}
    np.savez(content, about=about, flows=flows, **series)
    write_files({path: [content.getvalue()]})
    return done


def _restored(path: Path, marks: list[str], first: Model) -> tuple[int, Sum | None]:
    """The checkpoint holds if the table still starts with the same groups."""
    try:
        with path.open("rb") as file, np.load(file) as saved:
            about, flows = json.loads(saved["about"].item()), saved["flows"]
            series = {name: saved.get(name) for name in _SERIES}
        done = marks.index(about["mark"])
        tap_flows = [TapFlow(*pair) for pair in zip(about["taps"], flows, strict=True)]
    except DAMAGED:
        return 0, None
    profile = profile_of(first, tap_flows).with_tap_flows(
        tap_flows, first.step_s, name="sum", model=None, notes=(), **series
    )
    return done, Sum(profile, about["rows"])
