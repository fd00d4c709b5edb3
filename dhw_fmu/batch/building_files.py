"""Writes each building's files, with a record by which a second run can skip it."""

import io
import json
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import InputError
from ..core.method.generator import generate, profile_of
from ..core.model import Model
from ..core.profile import Profile
from ..core.profile_data import TapFlow
from ..core.units import DAY_S
from ..engines.generation import chosen_engine
from ..formats.options import WriteOptions
from ..formats.registry import find_format, rendered
from ..writing.files import file_stem, write_files
from .buildings import Building
from .folder import DAMAGED, RECORDS, fingerprint
from .summary import Row, building_row
from .workers import Workers

Made = dict[Path, list[bytes]]


class Job(NamedTuple):
    """All that a worker needs. It returns bytes, so workers need not share our disk."""

    model: Model
    path: Path
    record: Path  # says that the building is finished, and holds what the sum needs
    format: str
    options: WriteOptions
    fingerprint: str
    threads: int | None


def written_buildings(
    buildings: list[Building], folder: Path, format: str, options: WriteOptions, workers: Workers
) -> Iterator[tuple[Profile, Row, bool]]:
    """Each building's profile and row, and whether an earlier run had finished it."""
    suffix = find_format(format, Path(), options).suffix
    jobs = [
        Job(
            model,
            folder / "buildings" / (stem + suffix),
            folder / RECORDS / f"{stem}.npz",
            format,
            options,
            fingerprint(model, f"{format} {options}"),
            workers.threads,
        )
        for stem, model, _ in buildings
    ]
    finished = [_finished_files(job) for job in jobs]
    made = workers.results(
        _make, (job for job, paths in zip(jobs, finished, strict=True) if not paths)
    )
    taken: set[Path] = set()
    for job, earlier in zip(jobs, finished, strict=True):
        files = {} if earlier else next(made)
        if twice := taken.intersection(earlier or files):
            raise InputError(f"{twice.pop()}: two buildings would write this file. Rename one.")
        taken.update(earlier or files)
        write_files(files)
        yield *_read_record(job), bool(earlier)


def _make(job: Job) -> Made:
    profile = generate(job.model, chosen_engine(job.threads))
    files = rendered(profile, job.path, job.format, job.options)
    made = {path: [b"".join(chunks)] for path, chunks in files.items()}
    row = building_row(profile)
    if job.path.stem != file_stem(job.model.name):
        row["notes"] = f"Its file is {job.path.name}. {row['notes']}".strip()
    about = {
        "fingerprint": job.fingerprint,
        "files": {p.relative_to(job.path.parent).as_posix(): zlib.crc32(made[p][0]) for p in made},
        "row": row,
        "taps": [tap.tap_temp_c for tap in profile.tap_flows],
    }
    steps = np.flatnonzero(profile.flow_l_per_h != 0).astype(np.int32)
    flows = np.array([tap.flow_l_per_h[steps] for tap in profile.tap_flows])
    record = io.BytesIO()
    np.savez(record, about=json.dumps(about).encode(), steps=steps, flows=flows)
    return made | {job.record: [record.getvalue()]}


def _loaded(job: Job) -> tuple[Any, Any, Any]:
    with job.record.open("rb") as file, np.load(file) as record:
        return json.loads(record["about"].item()), record["steps"], record["flows"]


def _finished_files(job: Job) -> list[Path]:
    """None unless the building's settings, its record and its files are all unchanged."""
    try:
        about, _, _ = _loaded(job)
        files = {job.path.parent / name: checksum for name, checksum in about["files"].items()}
        whole = about["fingerprint"] == job.fingerprint and all(
            zlib.crc32(path.read_bytes()) == checksum for path, checksum in files.items()
        )
    except DAMAGED:
        return []
    return list(files) if whole else []


def _read_record(job: Job) -> tuple[Profile, Row]:
    model, (about, steps, flows) = job.model, _loaded(job)
    tap_flows = [
        TapFlow(tap_c, np.zeros(model.days * DAY_S // model.step_s)) for tap_c in about["taps"]
    ]
    for tap, values in zip(tap_flows, flows, strict=True):
        tap.flow_l_per_h[steps] = values
    return profile_of(model, tap_flows), about["row"]
