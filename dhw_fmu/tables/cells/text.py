"""Reads text as people really save it."""

import codecs
import gzip
import os
import re
import zlib
from pathlib import Path

import numpy as np

from ...core.as_text import shown
from ...core.errors import located, refusal
from ...core.messages import Message
from ...writing.files import keep
from .limits import check_lines, most_steps

MAX_PROFILE_BYTES = 500_000_000
MAX_MODEL_BYTES = 10_000_000
_PIECE_BYTES = 2**22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_readable(path: Path, most_bytes: int = MAX_PROFILE_BYTES) -> None:
    if not os.path.exists(path):
        raise refusal("{file}: there is no such file. Check the name and the folder.", file=path)
    if not os.path.isfile(path):
        raise refusal("{file}: this is not a file. Check the name and the folder.", file=path)
    check_size(path, path.stat().st_size, most_bytes)
    keep(path)


def check_size(path: Path, size: int, most_bytes: int = MAX_PROFILE_BYTES) -> None:
    if size > most_bytes:
        raise refusal(
            "{file}: the content is larger than the limit of {most_bytes} MB. Check that "
            "this is the right file, or split it.",
            file=path,
            most_bytes=most_bytes // 10**6,
        )


def read_text(path: Path, most_bytes: int = MAX_PROFILE_BYTES, names_matter: bool = False) -> str:
    """The text of a file, gzipped or not, in UTF-8, UTF-16 or Windows-1252, with LF line ends.

    With `names_matter`, text that would be garbled as Windows-1252 is refused.
    """
    check_readable(path, most_bytes)
    try:
        with located(path):
            data = _unpacked(path, most_bytes) if path.suffix.lower() == ".gz" else _content(path)
        check_size(path, len(data), most_bytes)
        text = _decoded(path, data, names_matter)
    except (OSError, EOFError, zlib.error, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or Message("it is cut short or damaged")
        raise refusal(
            "{file}: cannot be read ({reason}). Close it or save it again.",
            file=path,
            reason=reason,
        ) from None
    if "\0" in text:
        raise refusal("{file}: this is not a text file. Save it as text, CSV or xlsx.", file=path)
    if "\r" in text:
        text = re.sub("\r+\n?", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n")
    return text.replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")


def _content(path: Path) -> memoryview:
    with path.open("rb") as file:
        data = np.fromfile(file, np.uint8)  # whose memory comes more cheaply than that of bytes
    start = data[:_PIECE_BYTES].tobytes() if len(data) > most_steps.get() else b""
    if _lines_in(start) * len(data) > most_steps.get() / 2 * len(start):
        check_lines(_lines_in(data.tobytes()))
    return data.data


def _unpacked(path: Path, most_bytes: int) -> memoryview:
    data, lines = bytearray(), 0
    with gzip.open(path) as file:
        while len(data) <= most_bytes and (piece := file.read(_PIECE_BYTES)):
            lines += _lines_in(piece)
            check_lines(lines)
            data += piece
    return memoryview(data)


def _lines_in(data: bytes) -> int:
    return data.count(b"\n") or data.count(b"\r")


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
        raise refusal(
            "{file}: {foreign} is in a code page that cannot be told. Save it as UTF-8.",
            file=path,
            foreign=shown(foreign[0]),
        )
    return text
