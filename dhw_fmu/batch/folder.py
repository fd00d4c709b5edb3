"""A district's folder: it belongs to one district, and to one run at a time."""

import contextlib
import hashlib
import json
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..core.as_text import shown
from ..core.errors import InputError
from ..core.model import Model
from ..loading.models import portable_settings
from ..version import VERSION
from .buildings import Building

RECORDS = ".done"  # what a second run needs in order to skip work
DAMAGED = (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile)  # then it is done again


def fingerprint(model: Model, also: str) -> str:
    made_from = [VERSION, portable_settings(model), model.lookups, also]
    return hashlib.sha256(json.dumps(made_from).encode()).hexdigest()


@contextlib.contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """The system frees the lock however the run ends."""
    import filelock

    lock = filelock.FileLock(folder / RECORDS / "lock", timeout=0)
    try:
        (folder / RECORDS).mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"{folder}: another district is being written here. Wait for it, or choose "
            "another folder."
        ) from None
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be written ({error.strerror}). Choose another folder."
        ) from None
    try:
        yield
    finally:
        lock.release()


def notes_on_leftovers(folder: Path, buildings: list[Building], sum_only: bool) -> list[str]:
    """On files of earlier runs that the sum will not match. Another district's are refused."""
    present = {path.name.partition(".")[0] for path in folder.glob("buildings/*")}
    earlier = {path.stem for path in folder.glob(f"{RECORDS}/*.npz")} & present
    stems = {building.stem.casefold() for building in buildings}
    others = sorted(stem for stem in earlier if stem.casefold() not in stems)
    if others and len(others) == len(earlier):
        raise InputError(
            f"{folder}: it holds the buildings of another district, such as {shown(others[0])}, "
            "which the sum would not match. Choose another folder, or delete this one."
        )
    if earlier and sum_only:
        return [f"{folder / 'buildings'} is from an earlier run, and may not match the sum."]
    if others:
        names = shown(", ".join(others))
        return [f"{folder / 'buildings'} still holds {names}, which the sum no longer does."]
    return []


def notes_on_other_sums(folder: Path, written: Iterable[Path]) -> list[str]:
    """Name the sums that an earlier run has left in another format."""
    renewed = {part for path in written for part in path.parts[-2:]}  # a sum may be a folder
    sums = {path.name for pattern in ("sum", "sum.*") for path in folder.glob(pattern)}
    return [
        f"{folder / name} is not from this run, and may not match the new sum."
        for name in sorted(sums - renewed)
    ]
