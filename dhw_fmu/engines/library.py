"""Finds and loads the compiled library of this machine. native/method/generator.h declares it."""

import ctypes
import platform
import sys
from ctypes import POINTER, c_bool, c_char, c_double, c_int64, c_size_t, c_void_p
from enum import IntEnum
from functools import cache
from pathlib import Path

BINARIES = Path(__file__).parent.parent / "native" / "bin"


class Cause(IntEnum):
    """Why the engine has failed, as native/method/errors.h numbers it."""

    OTHER = 0
    MEMORY = 1
    FLOW_LIMIT = 2
    ONE_AT_A_TIME = 3
    NO_DAY_LEFT = 4
    TOO_MANY_DRAWS = 5


class Failure(ctypes.Structure):
    """The struct Message of native/method/errors.h, which says what the figures are."""

    _fields_ = (("text", c_char * 600), ("cause", c_int64), ("figures", c_double * 2))


def _file_name() -> str:
    if sys.platform == "linux":
        return "linux-aarch64.so" if platform.machine() == "aarch64" else "linux.so"
    return "windows.dll" if sys.platform == "win32" else "macos.dylib"


@cache
def library() -> ctypes.CDLL | None:
    """None where no library fits this processor and system."""
    try:
        loaded = ctypes.CDLL(str(BINARIES / _file_name()))
        for name, result, arguments in (
            ("new", c_void_p, [c_void_p, c_size_t, c_void_p, POINTER(Failure)]),
            ("free", None, [c_void_p]),
            ("turns", c_int64, [c_void_p]),
            ("run", c_bool, [c_void_p, c_int64, c_int64, POINTER(Failure)]),
            ("finish", c_int64, [c_void_p]),
        ):
            function = getattr(loaded, f"dhw_engine_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError):
        return None
    return loaded
