"""Stage 1, text: reads it as people really save it."""

import codecs
import gzip
import os
import re
import zlib
from pathlib import Path

import numpy as np

from ...core.errors import InputError, grouped, shown
from ...core.units import MAX_STEPS

MAX_PROFILE_BYTES = 500_000_000
MAX_MODEL_BYTES = 10_000_000
_MAX_TITLE_LINES = 1000
_PIECE_BYTES = 2**22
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
        data = _unpacked(path, most_bytes) if path.suffix.lower() == ".gz" else _content(path)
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


def _content(path: Path) -> memoryview:
    with path.open("rb") as file:
        data = np.fromfile(file, np.uint8)  # whose memory comes more cheaply than that of bytes
    start = data[:_PIECE_BYTES].tobytes() if len(data) > MAX_STEPS else b""
    if _lines_in(start) * len(data) > MAX_STEPS / 2 * len(start):
        _check_lines(path, _lines_in(data.tobytes()))
    return data.data


def _unpacked(path: Path, most_bytes: int) -> memoryview:
    data, lines = bytearray(), 0
    with gzip.open(path) as file:
        while len(data) <= most_bytes and (piece := file.read(_PIECE_BYTES)):
            lines += _lines_in(piece)
            _check_lines(path, lines)
            data += piece
    return memoryview(data)


def _lines_in(data: bytes) -> int:
    return data.count(b"\n") or data.count(b"\r")


def _check_lines(path: Path, lines: int) -> None:
    if lines > MAX_STEPS + _MAX_TITLE_LINES:
        raise InputError(
            f"{path}: the lines pass the limit of {grouped(MAX_STEPS)} steps. Split the file."
        )


def _decoded(path: Path, data: memoryview, names_matter: bool) -> str:
    head = bytes(data[:400])
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return str(data, encoding)
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 3:
            return str(data, encoding)
    try:
        return str(data, "utf-8")
    except UnicodeDecodeError:
        text = str(data, "utf-8", "replace")
    lost = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) > 3 * lost:
        return text  # UTF-8 with a stray byte
    text = str(data, "cp1252", "replace")
    if names_matter and (foreign := re.search(r"[^\0-~]{4}", text)):
        raise InputError(
            f"{path}: {shown(foreign[0])} is in a code page that cannot be told. Save it as UTF-8."
        )
    return text
