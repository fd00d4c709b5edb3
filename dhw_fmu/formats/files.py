"""Reads text as people really save it, and writes files whole or not at all."""

import codecs
import errno
import gzip
import os
import re
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import BinaryIO

from ..core.errors import InputError

Files = Mapping[Path, Iterable[bytes]]

MAX_PROFILE_BYTES = 500_000_000
MAX_MODEL_BYTES = 10_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def check_readable(path: Path, most_bytes: int = MAX_PROFILE_BYTES) -> None:
    if not os.path.isfile(path):
        problem = "this is not a file" if os.path.exists(path) else "there is no such file"
        raise InputError(f"{path}: {problem}. Check the name and the folder.")
    check_size(path, path.stat().st_size, most_bytes)


def check_size(path: Path, size: int, most_bytes: int = MAX_PROFILE_BYTES) -> None:
    if size > most_bytes:
        raise InputError(
            f"{path}: the content is larger than the limit of {most_bytes // 10**6} MB. "
            "Check that this is the right file, or split it."
        )


def read_text(path: Path, most_bytes: int = MAX_PROFILE_BYTES) -> str:
    """The text of a file, gzipped or not, in UTF-8, UTF-16 or Windows-1252, with LF line ends."""
    check_readable(path, most_bytes)
    try:
        with (gzip.open if path.suffix.lower() == ".gz" else open)(path, "rb") as file:
            data = b"".join(_pieces(file, most_bytes))
        check_size(path, len(data), most_bytes)
        text = _decoded(data)
    except (OSError, EOFError, zlib.error, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "it is cut short or damaged"
        raise InputError(f"{path}: cannot be read ({reason}). Close it or save it again.") from None
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file. Save it as text, CSV or xlsx.")
    if "\r" in text:
        text = re.sub("\r+\n?", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n")
    return text.replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")


def _pieces(file: BinaryIO | gzip.GzipFile, most_bytes: int) -> Iterable[bytes]:
    for _ in range(most_bytes // 2**24 + 1):
        yield file.read(2**24)


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:400]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 3:
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def write_files(files: Files) -> list[Path]:
    """Write every file aside first, so that an error leaves all the old ones as they were."""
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
        mend = "Choose another name or folder"
        if error.errno == errno.EACCES:
            mend = "Close the program that has it open, or choose another folder"
        raise InputError(f"{path}: cannot be written ({error.strerror}). {mend}.") from None
    except UnicodeEncodeError:
        raise InputError(f"{path}: this system's file names lack its letters. Rename it.") from None
    finally:
        for aside in staged.values():
            if os.path.exists(aside):
                aside.unlink()
    return list(files)


def _writable(path: Path) -> Path:
    target = path.resolve()
    if target.exists():
        if not target.is_file():
            raise InputError(f"{path}: this is a folder or a device. Give the name of a file.")
        # Windows refuses to replace a file that Excel has open. Find out before replacing any.
        target.open("r+b").close()
    target.parent.mkdir(parents=True, exist_ok=True)
    return target


def beside(path: Path, ending: str) -> Path:
    """A companion of `path`. Endings such as "_type9.dck" keep clear of the user's own files."""
    return path.with_name(path.stem + ending)


def file_stem(name: str) -> str:
    """A user's text as a file name that every system accepts."""
    stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:80] or "unnamed"
    return f"{stem}_" if _DEVICES.fullmatch(stem) else stem
