"""Compiles the C player for Linux, Windows and macOS whenever the package is built.

The libraries go into the source tree, so that a checkout can build FMUs as an install does.
"""

import os
import runpy
import struct
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NATIVE = Path(__file__).resolve().parent / "dhw_fmu" / "native"

# No fused multiply-add, so that every platform computes what the Python FMU does.
FLAGS = ["-std=c11", "-O2", "-s", "-shared", "-fvisibility=hidden", "-ffp-contract=off", "-Wall"]
NO_RUNTIME = ["-nostdlib", "-ffreestanding", "-fno-stack-protector", "-lkernel32"]
MAC = ["-Wl,-install_name,@rpath/dhw_player.dylib"]
TARGETS = {
    "x86_64-linux-gnu.2.17": ("player.so", "posix", ["-fPIC"]),
    "aarch64-linux-gnu.2.17": ("player.so", "posix", ["-fPIC"]),
    "x86_64-windows-gnu": ("player.dll", "windows", NO_RUNTIME),
    "x86_64-macos.11.0": ("player.dylib", "posix", MAC),
    "aarch64-macos.11.0": ("player.dylib", "posix", MAC),
}


def compiled(target: str, scratch: Path) -> bytes:
    name, platform, flags = TARGETS[target]
    sources = [
        path.relative_to(NATIVE).as_posix()
        for path in sorted(NATIVE.glob("*/*.c"))
        if path.stem.startswith(platform) or not path.stem.startswith(("posix", "windows"))
    ]
    library = scratch / target / name
    library.parent.mkdir()
    zig = [sys.executable, "-m", "ziglang", "cc", "-target", target, *FLAGS, "-I", str(scratch)]
    command = [*zig, *sources, *flags, "-o", str(library)]
    caches = {f"ZIG_{kind}_CACHE_DIR": str(scratch / "cache") for kind in ("LOCAL", "GLOBAL")}
    subprocess.run(command, cwd=NATIVE, env=os.environ | caches, check=True)
    return library.read_bytes()


def universal(*libraries: bytes) -> bytes:
    """One macOS library for Intel and ARM, as FMI 1 and 2 have one folder for both."""
    page_bits = 14
    page = 1 << page_bits
    head, body = struct.pack(">2I", 0xCAFEBABE, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<2I", library, 4)
        head += struct.pack(">5I", *processor, page + len(body), len(library), page_bits)
        body += library
    return head.ljust(page, b"\0") + body


def compile_player() -> None:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        header = runpy.run_path(str(NATIVE.parent / "fmu" / "variables.py"))["c_header"]()
        Path(folder, "variables.h").write_text(header, encoding="ascii")
        linux, arm, windows, *macos = pool.map(lambda name: compiled(name, Path(folder)), TARGETS)
    (NATIVE / "bin").mkdir(exist_ok=True)
    libraries = {
        "linux.so": linux,
        "linux-aarch64.so": arm,
        "windows.dll": windows,
        "macos.dylib": universal(*macos),
    }
    for name, library in libraries.items():
        (NATIVE / "bin" / name).write_bytes(library)


class CompilePlayer(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        compile_player()


if __name__ == "__main__":
    compile_player()
