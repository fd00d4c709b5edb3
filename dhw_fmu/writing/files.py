"""Writes files whole or not at all, and never over an input."""

import errno
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ..core.errors import refusal
from ..core.messages import Message

Files = Mapping[Path, Iterable[bytes]]
Identity = tuple[int, int]  # of a file, whatever its name

_inputs: ContextVar[set[Identity] | None] = ContextVar("inputs", default=None)

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@contextmanager
def inputs_kept() -> Iterator[None]:
    """Within this, no file that has been read can be written."""
    before = _inputs.set(set())
    try:
        yield
    finally:
        _inputs.reset(before)


def keep(path: str | Path) -> None:
    """Mark a file as an input."""
    if (inputs := _inputs.get()) is not None and (identity := _identity(path)):
        inputs.add(identity)


def release(path: Path) -> None:
    """For an input that may be replaced, as when the user has asked for that."""
    if (inputs := _inputs.get()) and (identity := _identity(path)):
        inputs.discard(identity)


def check_not_read(outputs: Iterable[Path]) -> None:
    inputs = _inputs.get() or set()
    for output in outputs:
        if _identity(output) in inputs:
            raise refusal(
                "{file}: this is an input, and would be lost. Choose another name.", file=output
            )


def _identity(path: str | Path) -> Identity | None:
    target = os.path.realpath(path)  # as it is written: new/../a.csv is a.csv, with no folder new
    if not os.path.isfile(target):
        return None
    status = os.stat(target)
    return status.st_dev, status.st_ino or hash(target)  # a share may give no number


def write_files(files: Files) -> list[Path]:
    """Write every file aside first, so that an error leaves all the old ones as they were."""
    check_not_read(files)
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, chunks in files.items():
            target = _writable(path)
            # A short name, as Windows limits the length of a path.
            staged[path] = target.parent / f"~{os.urandom(4).hex()}.tmp"
            with staged[path].open("xb") as file:
                file.writelines(chunks)
        for path, aside in staged.items():
            aside.replace(path.resolve())
    except OSError as error:
        advice = Message("Choose another name or folder")
        if error.errno == errno.EACCES:
            advice = Message("Close the program that has it open, or choose another folder")
        raise refusal(
            "{file}: cannot be written ({reason}). {advice}.",
            file=path,
            reason=error.strerror,
            advice=advice,
        ) from None
    except UnicodeEncodeError:
        raise refusal(
            "{file}: this system's file names lack its letters. Rename it.", file=path
        ) from None
    finally:
        for aside in staged.values():
            if os.path.exists(aside):
                aside.unlink()
    return list(files)


def _writable(path: Path) -> Path:
    target = path.resolve()
    if target.exists():
        if not target.is_file():
            raise refusal(
                "{file}: this is a folder or a device. Give the name of a file.", file=path
            )
        # Windows refuses to replace a file that Excel has open. Find out before replacing any.
        target.open("r+b").close()
    target.parent.mkdir(parents=True, exist_ok=True)
    return target


def beside(path: Path, ending: str) -> Path:
    """A companion of `path`. Endings such as "_type9.dck" keep clear of the user's own files."""
    return path.parent / (path.stem + ending)


def file_stem(name: str) -> str:
    """A user's text as a file name that every system accepts."""
    stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:80] or "unnamed"
    return f"{stem}_" if _DEVICES.fullmatch(stem) else stem
