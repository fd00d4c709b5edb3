"""The compiled libraries as the standalone FMU carries them."""

from pathlib import Path

from ..core.errors import InputError
from .description import Description

_BINARIES = Path(__file__).parent.parent / "native" / "bin"
# The folder in the FMU for each compiled library.
_FOLDERS = {
    "linux.so": ("linux64", "x86_64-linux"),
    "windows.dll": ("win64", "x86_64-windows"),
    "macos.dylib": ("darwin64", "x86_64-darwin", "aarch64-darwin"),
}


def library_files(fmu: Description) -> dict[str, bytes]:
    files = {}
    for name, (old_folder, *new_folders) in _FOLDERS.items():
        library = _BINARIES / name
        if not library.is_file():
            raise InputError('the C player has not been compiled. Run "python -m pip install .".')
        for folder in new_folders if fmu.fmi == 3 else [old_folder]:
            files[f"binaries/{folder}/{fmu.identifier}{library.suffix}"] = library.read_bytes()
    return files
