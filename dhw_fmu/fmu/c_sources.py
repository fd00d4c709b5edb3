"""The C files that an importer compiles where none of the standalone FMU's libraries fits."""

import re
from pathlib import Path

from .variables import c_header

_NATIVE = Path(__file__).parent.parent / "native"
_FOLDERS = ("platform", "method", "player", "fmi")
_ENTRY_NAME = "functions.c"
_ENTRY = """\
/* The FMI functions, named and exported as the importer's copy of the standard's header says. */
#ifndef FMI{fmi}_FUNCTION_PREFIX
#define FMI{fmi}_FUNCTION_PREFIX {identifier}_
#endif
#include "fmi{fmi}Functions.h"

#define OFFICIAL_HEADERS
#define EXPORT FMI{fmi}_Export
#include "fmi/fmi{fmi}.c"
"""


def compiled_names() -> list[str]:
    """The files to hand to the compiler, in any version of FMI."""
    return [_ENTRY_NAME, *(name for name in _shared_names() if name.endswith(".c"))]


def source_files(fmi: int, identifier: str) -> dict[str, str]:
    """All of them, and what they include. They need no include path but that of the FMI headers."""
    files = {
        name: (_NATIVE / name)
        .read_text(encoding="utf-8")
        .replace('"variables.h"', '"../variables.h"')
        for name in [*_shared_names(), f"fmi/fmi{fmi}.c"]
    }
    entry = _ENTRY.format(fmi=fmi, identifier=identifier)
    return files | {"variables.h": c_header(), _ENTRY_NAME: entry}


def _shared_names() -> list[str]:
    return [
        f"{folder}/{name}"
        for folder in _FOLDERS
        for name in sorted(path.name for path in _NATIVE.glob(f"{folder}/*.[ch]"))
        if not re.fullmatch(r"fmi\d\.c|windows_runtime\.c", name)
    ]
