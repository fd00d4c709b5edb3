"""A package's list of its own files, by which a later one knows what it may replace."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

CONTENTS = "Resources/contents.txt"
_HEADING = "# dhw-fmu wrote these files. It replaces them only while they are unchanged.\n"
_LINE = re.compile(r"^([0-9a-f]{64})  (\w[\w.-]*(?:/\w[\w.-]*)*)$", re.MULTILINE | re.ASCII)


def digest(content: bytes) -> str:
    """It ignores line ends, which Git changes on Windows."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def listing(files: Mapping[str, bytes]) -> bytes:
    lines = (f"{digest(content)}  {path}\n" for path, content in files.items())
    return "".join([_HEADING, *lines]).encode()


def listed_in(folder: Path) -> dict[str, str]:
    """The digest of each file that we wrote into the folder. No path leads out of it."""
    if not (folder / CONTENTS).is_file():
        return {}
    text = (folder / CONTENTS).read_text(encoding="utf-8-sig", errors="replace")
    return {path: digest for digest, path in _LINE.findall(text)} if _HEADING in text else {}
