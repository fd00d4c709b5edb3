"""Finds and loads the compiled library of this machine. native/method/generator.h declares it."""

import ctypes
import platform
import sys
from ctypes import c_bool, c_char_p, c_int64, c_size_t, c_void_p
from functools import cache
from pathlib import Path

BINARIES = Path(__file__).parent.parent / "native" / "bin"
MESSAGE_BYTES = 600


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
            ("new", c_void_p, [c_void_p, c_size_t, c_void_p, c_char_p]),
            ("free", None, [c_void_p]),
            ("turns", c_int64, [c_void_p]),
            ("run", c_bool, [c_void_p, c_int64, c_int64, c_char_p]),
            ("finish", c_int64, [c_void_p]),
        ):
            function = getattr(loaded, f"dhw_engine_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError):
        return None
    return loaded
