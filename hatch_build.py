"""Compiles the C code for Linux, Windows and macOS whenever the package is built.

The libraries go into the source tree, so that a checkout can build FMUs as an install does.
"""

import hashlib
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
    ".dylib": [],
}
PLAYER = ("platform", "method", "player", "fmi", "store")
LOADER = ("platform", "loader")
MODELICA = ("platform", "method", "player", "modelica")
MACOS = ["x86_64-macos.11.0", "aarch64-macos.11.0"]
# Each library in native/bin: the folders of its sources, and its targets.
LIBRARIES = {
    "macos.dylib": (PLAYER, MACOS),
    "linux.so": (PLAYER, ["x86_64-linux-gnu.2.17"]),
    "linux-aarch64.so": (PLAYER, ["aarch64-linux-gnu.2.17"]),
    "windows.dll": (PLAYER, ["x86_64-windows-gnu"]),
    "loader-linux.so": (LOADER, ["x86_64-linux-gnu.2.17"]),
    "loader-windows.dll": (LOADER, ["x86_64-windows-gnu"]),
    "modelica-macos.dylib": (MODELICA, MACOS),
    "modelica-linux.so": (MODELICA, ["x86_64-linux-gnu.2.17"]),
    "modelica-linux-aarch64.so": (MODELICA, ["aarch64-linux-gnu.2.17"]),
    "modelica-windows.dll": (MODELICA, ["x86_64-windows-gnu"]),
}


def modelica_name(variables_header: str) -> str:
    """The Modelica library's own name, which differs wherever its code does.

    A simulation may link two packages of different versions, and each must get its own code.
    """
    digest = hashlib.sha256(variables_header.encode())
    for folder in MODELICA:
        for path in sorted(NATIVE.glob(f"{folder}/*.[ch]"), key=lambda path: path.name):
            digest.update(path.read_text(encoding="utf-8").encode())
    return f"dhw_fmu_{digest.hexdigest()[:8]}"


def naming(name: str, modelica: str) -> tuple[str, list[str]]:
    """The file name that a library knows itself by, and the flags that go with it."""
    suffix = Path(name).suffix
    if LIBRARIES[name][0] != MODELICA:
        return name, ["-Wl,-install_name,@rpath/dhw_player.dylib"] if suffix == ".dylib" else []
    flags = [f"-DDHW_LIBRARY={modelica}", "-DEXPORT="]  # it exports its own functions alone
    if suffix == ".dll":
        return f"{modelica}.dll", flags
    file = f"lib{modelica}{suffix}"
    own_name = f"-soname,{file}" if suffix == ".so" else f"-install_name,@rpath/{file}"
    return file, [*flags, f"-Wl,{own_name}"]


def compiled(name: str, target: str, scratch: Path, modelica: str) -> Path:
    sources = [
        path.relative_to(NATIVE).as_posix()
        for folder in LIBRARIES[name][0]
        for path in sorted(NATIVE.glob(f"{folder}/*.c"))
    ]
    file, own_flags = naming(name, modelica)
    library = scratch / target / name / file
    library.parent.mkdir(parents=True)
    zig = [sys.executable, "-m", "ziglang", "cc", "-target", target, *FLAGS, "-I", str(scratch)]
    command = [*zig, *own_flags, *sources, *SYSTEM_FLAGS[library.suffix], "-o", str(library)]
    caches = {f"ZIG_{kind}_CACHE_DIR": str(scratch / "cache") for kind in ("LOCAL", "GLOBAL")}
    subprocess.run(command, cwd=NATIVE, env=os.environ | caches, check=True)
    return library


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
        modelica = modelica_name(header)
        jobs = {
            name: [
                pool.submit(compiled, name, target, Path(folder), modelica) for target in targets
            ]
            for name, (_, targets) in LIBRARIES.items()
        }
        files = {"modelica-name.txt": modelica.encode()}
        for name, parts in jobs.items():
            first, *others = (job.result().read_bytes() for job in parts)
            files[name] = universal(first, *others) if others else first
        # The linker writes the import library, which Microsoft's linker needs, beside the DLL.
        (import_library,) = jobs["modelica-windows.dll"][0].result().parent.glob("*.lib")
        files["modelica-windows.lib"] = import_library.read_bytes()
    (NATIVE / "bin").mkdir(exist_ok=True)
    for name, content in files.items():
        (NATIVE / "bin" / name).write_bytes(content)
    shutil.copyfile(ROOT / "LICENSE", NATIVE / "bin" / "license.txt")  # each FMU carries it


class CompileLibraries(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        compile_libraries()


if __name__ == "__main__":
    compile_libraries()
