"""Stage 1, text: reads it as people really save it."""

import codecs
import gzip
import os
import re
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from ..core.errors import InputError, grouped, shown
from ..core.units import MAX_STEPS

MAX_PROFILE_BYTES = 500_000_000
MAX_MODEL_BYTES = 10_000_000
_MAX_TITLE_LINES = 1000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def read_text(path: Path, most_bytes: int = MAX_PROFILE_BYTES, names_matter: bool = False) -> str:
    """The text of a file, gzipped or not, in UTF-8, UTF-16 or Windows-1252, with LF line ends.

    With `names_matter`, text that would be garbled as Windows-1252 is refused.
    """
    check_readable(path, most_bytes)
    try:
        with (gzip.open if path.suffix.lower() == ".gz" else open)(path, "rb") as file:
            data = b"".join(_pieces(path, file, most_bytes))
        check_size(path, len(data), most_bytes)
        text = _decoded(path, data, names_matter)
    except (OSError, EOFError, zlib.error, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "it is cut short or damaged"
        raise InputError(f"{path}: cannot be read ({reason}). Close it or save it again.") from None
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file. Save it as text, CSV or xlsx.")
    if "\r" in text:
        text = re.sub("\r+\n?", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n")
    return text.replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")


def _pieces(path: Path, file: BinaryIO | gzip.GzipFile, most_bytes: int) -> Iterable[bytes]:
    lines, short = 0, not isinstance(file, gzip.GzipFile) and path.stat().st_size < MAX_STEPS
    for _ in range(most_bytes // 2**24 + 1):
        piece = file.read(2**24)
        lines += 0 if short else piece.count(b"\n") or piece.count(b"\r")
        if lines > MAX_STEPS + _MAX_TITLE_LINES:
            raise InputError(
                f"{path}: the lines pass the limit of {grouped(MAX_STEPS)} steps. Split the file."
            )
        yield piece


def _decoded(path: Path, data: bytes, names_matter: bool) -> str:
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
        text = data.decode("utf-8", errors="replace")
    lost = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 3 * lost:
        return text  # UTF-8 with a stray byte
    text = data.decode("cp1252", errors="replace")
    if names_matter and (foreign := re.search(r"[^\0-~]{4}", text)):
        raise InputError(
            f"{path}: {shown(foreign[0])} is in a code page that cannot be told. Save it as UTF-8."
        )
    return text
