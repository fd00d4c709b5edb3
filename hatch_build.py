"""Compiles the C code for Linux, Windows and macOS whenever the package is built.

The libraries go into the source tree, so that a checkout can build FMUs as an install does.
"""

import os
import runpy
import shutil
import struct
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent
NATIVE = ROOT / "dhw_fmu" / "native"

# No fused multiply-add, so that every platform computes what NumPy does.
FLAGS = ["-std=c11", "-O2", "-s", "-shared", "-fvisibility=hidden", "-ffp-contract=off", "-Wall"]
FLAGS += ["-rtlib=none"]  # we need none of the compiler's helpers, which take long to build
SYSTEM_FLAGS = {
    ".so": ["-fPIC", "-Wl,-z,defs"],
    ".dll": ["-nostdlib", "-ffreestanding", "-fno-stack-protector", "-lkernel32"],
    ".dylib": ["-Wl,-install_name,@rpath/dhw_player.dylib"],
}
PLAYER = ("platform", "method", "player", "fmi", "store")
LOADER = ("platform", "loader")
# Each library in native/bin: the folders of its sources, and its targets.
LIBRARIES = {
    "macos.dylib": (PLAYER, ["x86_64-macos.11.0", "aarch64-macos.11.0"]),
    "linux.so": (PLAYER, ["x86_64-linux-gnu.2.17"]),
    "linux-aarch64.so": (PLAYER, ["aarch64-linux-gnu.2.17"]),
    "windows.dll": (PLAYER, ["x86_64-windows-gnu"]),
    "loader-linux.so": (LOADER, ["x86_64-linux-gnu.2.17"]),
    "loader-windows.dll": (LOADER, ["x86_64-windows-gnu"]),
}


def compiled(name: str, target: str, scratch: Path) -> bytes:
    sources = [
        path.relative_to(NATIVE).as_posix()
        for folder in LIBRARIES[name][0]
        for path in sorted(NATIVE.glob(f"{folder}/*.c"))
    ]
    library = scratch / target / name
    library.parent.mkdir(exist_ok=True)
    zig = [sys.executable, "-m", "ziglang", "cc", "-target", target, *FLAGS, "-I", str(scratch)]
    command = [*zig, *sources, *SYSTEM_FLAGS[library.suffix], "-o", str(library)]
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


def compile_libraries() -> None:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        header = runpy.run_path(str(NATIVE.parent / "fmu" / "variables.py"))["c_header"]()
        Path(folder, "variables.h").write_text(header, encoding="ascii")
        jobs = {
            name: [pool.submit(compiled, name, target, Path(folder)) for target in targets]
            for name, (_, targets) in LIBRARIES.items()
        }
        libraries = {name: [job.result() for job in parts] for name, parts in jobs.items()}
    (NATIVE / "bin").mkdir(exist_ok=True)
    for name, parts in libraries.items():
        (NATIVE / "bin" / name).write_bytes(universal(*parts) if parts[1:] else parts[0])
    shutil.copyfile(ROOT / "LICENSE", NATIVE / "bin" / "license.txt")  # each FMU carries it


class CompileLibraries(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        compile_libraries()


if __name__ == "__main__":
    compile_libraries()
