"""The compiled C code in a Modelica package, and the header and annotation that link it."""

import re
from pathlib import Path
from string import Template

from ...fmu.binaries import built_file

_HEADER = Path(__file__).with_name("header.txt")
_DECLARATIONS = Path(__file__).parents[2] / "native" / "modelica" / "demand.h"
# Where each file of hatch_build.py goes. The Modelica specification names no folder for ARM;
# OpenModelica looks in aarch64-linux, but also in linux64, where it passes over Intel's library.
_PLACES = {
    "modelica-linux.so": "linux64/lib{}.so",
    "modelica-linux-aarch64.so": "aarch64-linux/lib{}.so",
    "modelica-macos.dylib": "darwin64/lib{}.dylib",
    "modelica-windows.dll": "win64/{}.dll",
    "modelica-windows.lib": "win64/{}.lib",
}


def library_name() -> str:
    """It holds a digest of the C sources, and starts the name of each function."""
    return built_file("modelica-name.txt").decode()


def linking(resources_uri: str) -> str:
    """What the annotation of an external function holds."""
    return (
        f'\n        Include="#include \\"{library_name()}.h\\"",'
        f'\n        IncludeDirectory="{resources_uri}/Include",'
        f'\n        Library="{library_name()}",'
        f'\n        LibraryDirectory="{resources_uri}/Library"'
    )


def binary_files() -> dict[str, bytes]:
    """By their paths in the folder Resources."""
    name = library_name()
    declarations = _DECLARATIONS.read_text(encoding="utf-8").replace("DHW_API ", "")
    header = Template(_HEADER.read_text(encoding="utf-8")).substitute(
        c_name=name, declarations=re.sub(r"DHW_NAME\((\w+)\)", rf"{name}_\1", declarations)
    )
    return {
        f"Include/{name}.h": header.encode(),
        **{f"Library/{place.format(name)}": built_file(file) for file, place in _PLACES.items()},
        "license.txt": built_file("license.txt"),
    }
