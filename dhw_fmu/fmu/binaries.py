"""The compiled libraries and their sources, as the standalone FMU carries them."""

from pathlib import Path

from ..core.errors import refusal
from .c_sources import source_files
from .description import Description, build_description

_BUILT = Path(__file__).parent.parent / "native" / "bin"
# Each library's folders in FMI 1, 2 and 3. Before FMI 3, a host on Linux ARM looks in linux64,
# where Intel's library must be; its user copies ours there.
_FOLDERS = {
    "linux.so": (["linux64"], ["linux64"], ["x86_64-linux"]),
    "linux-aarch64.so": (["aarch64-linux"], ["aarch64-linux"], ["aarch64-linux"]),
    "windows.dll": (["win64"], ["win64"], ["x86_64-windows"]),
    "macos.dylib": (
        ["darwin64"],
        ["darwin64", "aarch64-darwin"],
        ["x86_64-darwin", "aarch64-darwin"],
    ),
}


def built_file(name: str) -> bytes:
    """A file that hatch_build.py has made."""
    if not (_BUILT / name).is_file():
        raise refusal("the compiled C code is missing. Install dhw-fmu again.")
    return (_BUILT / name).read_bytes()


def library_files(fmu: Description) -> dict[str, bytes]:
    files = {
        f"binaries/{folder}/{fmu.identifier}{Path(name).suffix}": built_file(name)
        for name, folders in _FOLDERS.items()
        for folder in folders[fmu.fmi - 1]
    }
    if fmu.fmi > 1:  # FMI 1 has no way to say how sources are built
        for name, text in source_files(fmu.fmi, fmu.identifier).items():
            files[f"sources/{name}"] = text.encode()
        files["sources/buildDescription.xml"] = build_description(fmu)
    return files
