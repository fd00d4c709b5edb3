"""A district: each building's profile, their sum and a summary."""

import hashlib
import io
import json
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..analysis.statistics import peak_mean
from ..core.errors import InputError
from ..core.method.generator import profile_of
from ..core.model import Model
from ..core.profile import Profile, TapFlow, Total
from ..core.units import DAY_S, HOUR_S
from ..engines.generation import generate
from ..formats.csv_table import csv_bytes
from ..formats.options import WriteOptions
from ..formats.registry import find_format, rendered
from ..formats.type9 import fitting_field
from ..loading.models import PathLike, portable_settings
from ..version import VERSION
from ..writing.files import write_files
from ..writing.numbers import number_text
from .buildings import Building, read_buildings

Summary = dict[str, Any]
Made = dict[Path, list[bytes]]

_UNDER_WAY = 32  # buildings handed to the executor at a time, which bounds the memory


class Job(NamedTuple):
    """All that a worker needs. It returns bytes, so workers need not share our disk."""

    model: Model
    path: Path
    record: Path  # says that the building is finished, and holds what the sum needs
    format: str
    options: WriteOptions

    def fingerprint(self) -> str:
        made_from = [VERSION, portable_settings(self.model), self.model.lookups]
        return hashlib.sha256(
            json.dumps([*made_from, self.format, str(self.options)]).encode()
        ).hexdigest()


class District(NamedTuple):
    summary: list[Summary]
    total: Profile
    skipped: int


def generate_district(
    table: PathLike,
    folder: PathLike,
    *,
    format: str = "type9",
    executor: Executor | None = None,
    columns: Iterable[str] | None = None,
    field: str | None = None,
    **overrides: Any,
) -> list[dict[str, Any]]:
    """Write each building of a CSV or xlsx table, their sum and summary.csv into `folder`.

    Returns the summary's rows; the last is the sum. Any `executor` will do, such as a Dask
    client's `get_executor()`; with none, the work is done in this process. Buildings finished by
    an earlier call are skipped. `overrides` hold for every row.
    """
    buildings = read_buildings(Path(table), overrides)
    options = WriteOptions.of(columns, field)
    return run_district(buildings, Path(folder), format, options, executor).summary


def run_district(
    buildings: list[Building],
    folder: Path,
    format: str,
    options: WriteOptions,
    executor: Executor | None,
    progress: Callable[[], object] = lambda: None,
) -> District:
    suffix = find_format(format, Path(), options).suffix
    jobs = [
        Job(
            model,
            folder / "buildings" / (stem + suffix),
            folder / ".done" / f"{stem}.npz",
            format,
            options,
        )
        for stem, model in buildings
    ]
    total, rows, skipped = None, [], 0
    taken: set[Path] = set()
    for job, made in _in_order(jobs, executor):
        skipped += made is None
        paths = made or _recorded_files(job, _about(job))
        if twice := taken.intersection(paths):
            raise InputError(f"{twice.pop()}: two buildings would write this file. Rename one.")
        taken.update(paths)
        write_files(made or {})
        profile, figures = _read_record(job)
        total = Total(profile) if total is None else total.add(profile)
        rows.append({"name": job.model.name, "seed": job.model.seed, **figures})
        progress()
    assert total
    district = total.profile("sum")
    figures = _figures(district, sum(job.model.households for job in jobs))
    own_peaks = sum(row["peak_kw"] for row in rows)
    figures["simultaneity_factor"] = figures["peak_kw"] / own_peaks if own_peaks else None
    rows.append({"name": "sum", "seed": None, **figures})
    files = rendered(district, folder / f"sum{suffix}", format, _for_sum(district, format, options))
    write_files({**files, folder / "summary.csv": _summary_csv(rows, german=format == "csv-de")})
    return District(rows, district, skipped)


def _in_order(jobs: list[Job], executor: Executor | None) -> Iterator[tuple[Job, Made | None]]:
    """In the table's order whichever finishes first, so that the sum's bytes never vary."""
    waiting: deque[tuple[Job, Future[Made] | None]] = deque()
    try:
        for number, job in enumerate(jobs, 1):
            finished = _is_finished(job)
            if executor is None:
                yield job, None if finished else _make(job)
                continue
            waiting.append((job, None if finished else executor.submit(_make, job)))
            while len(waiting) > (_UNDER_WAY if number < len(jobs) else 0):
                first, future = waiting.popleft()
                yield first, future.result() if future else None
    finally:
        for _, future in waiting:
            if future:
                future.cancel()


def _make(job: Job) -> Made:
    profile = generate(job.model)
    files = rendered(profile, job.path, job.format, job.options)
    made = {path: [b"".join(chunks)] for path, chunks in files.items()}
    about = {
        "fingerprint": job.fingerprint(),
        "files": {p.relative_to(job.path.parent).as_posix(): zlib.crc32(made[p][0]) for p in made},
        "figures": _figures(profile, job.model.households),
        "taps": [tap.tap_temp_c for tap in profile.tap_flows],
    }
    steps = np.flatnonzero(profile.flow_l_per_h).astype(np.int32)
    flows = np.array([tap.flow_l_per_h[steps] for tap in profile.tap_flows])
    record = io.BytesIO()
    np.savez(record, about=json.dumps(about).encode(), steps=steps, flows=flows)
    return made | {job.record: [record.getvalue()]}


def _about(job: Job) -> Any:
    with np.load(job.record) as record:
        return json.loads(record["about"].item())


def _recorded_files(job: Job, about: Any) -> dict[Path, int]:
    return {job.path.parent / name: checksum for name, checksum in about["files"].items()}


def _is_finished(job: Job) -> bool:
    try:
        with zipfile.ZipFile(job.record) as archive:
            if archive.testzip():
                return False
        about = _about(job)
        return about["fingerprint"] == job.fingerprint() and all(
            zlib.crc32(path.read_bytes()) == checksum
            for path, checksum in _recorded_files(job, about).items()
        )
    except (OSError, ValueError, KeyError, zipfile.BadZipFile):
        return False


def _read_record(job: Job) -> tuple[Profile, Summary]:
    model = job.model
    with np.load(job.record) as record:
        about, steps, flows = json.loads(record["about"].item()), record["steps"], record["flows"]
    tap_flows = [
        TapFlow(tap_c, np.zeros(model.days * DAY_S // model.step_s)) for tap_c in about["taps"]
    ]
    for tap, values in zip(tap_flows, flows, strict=True):
        tap.flow_l_per_h[steps] = values
    return profile_of(model, tap_flows), about["figures"]


def _figures(profile: Profile, households: int) -> Summary:
    heat_kw, step_s = profile.heat_flow_w / 1000, profile.step_s
    return {
        "households": households,
        "volume_l": profile.volume_l,
        "energy_kwh": float(heat_kw.sum()) * step_s / HOUR_S,
        "peak_l_per_h": profile.peak_l_per_h,
        "peak_kw": float(heat_kw.max()),
        "peak_10min_kw": peak_mean(heat_kw, step_s, 600),
        "peak_60min_kw": peak_mean(heat_kw, step_s, HOUR_S),
        "simultaneity_factor": None,
        "notes": " ".join(profile.notes),
    }


def _for_sum(district: Profile, format: str, options: WriteOptions) -> WriteOptions:
    """The sum has no categories, and may outgrow the field that holds a building."""
    columns = options.columns and tuple(c for c in options.columns if c != "categories")
    field = options.field
    if format.lower() == "type9" and not field:
        field = fitting_field(district)
    return WriteOptions(columns, field)


def _summary_csv(rows: list[Summary], german: bool) -> Iterable[bytes]:
    def text(value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return number_text(round(value, 4), "," if german else ".")

    columns = {key: np.array([text(row.get(key)) for row in rows], object) for key in rows[0]}
    return csv_bytes(columns, german)
