"""Packs one of our slaves with pythonfmu's library, and native/loader in front of that.

Everything Python goes into one package whose name is a hash of its code, so that it cannot clash
with another FMU's modules, or with a dhw_fmu or pythonfmu that the host has installed.
"""

import hashlib
import json
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

from .archive import content_guid, zipped
from .binaries import built_file
from .description import Description
from .slave import CONTENT_FILE

_PACKAGE = Path(__file__).parent.parent
_PYTHONFMU_MODULES = ("_version", "default_experiment", "enums", "fmi2slave", "logmsg", "variables")
# Our loader, which the host opens, and pythonfmu's library, which the loader looks for beside it.
_LIBRARIES = {
    "linux64": ("loader-linux.so", "libpythonfmu-export.so"),
    "win64": ("loader-windows.dll", "pythonfmu-export.dll"),
}

_DEPENDENCIES = """\
This FMU runs inside its host's own Python. It needs:

- a host that is a Python program, such as FMPy, in CPython 3.11 or newer on x86-64;
- NumPy 2.1 or newer in that Python;
- on Windows, the Microsoft Visual C++ Redistributable (MSVCP140.dll, VCRUNTIME140_1.dll);
- on Linux, glibc 2.32 or newer and a libstdc++ with GLIBCXX 3.4.30.

It carries the parts of dhw-fmu and pythonfmu that it uses, so neither has to be installed.
"""

_ENTRY = '''\
"""The module that pythonfmu loads."""

import ctypes

from {package}.{module} import {slave} as Slave

# pythonfmu 0.7 runs this file for each instance, and each time releases a reference to the
# module's globals that it does not own. Without a spare one, a later instance crashes the host.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))
'''


def python_fmu(
    fmu: Description, page: bytes, slave: type, content: dict[str, Any], also: Iterable[str] = ()
) -> bytes:
    """`also` names the files of ours that `slave` needs, beyond core and its own."""
    module = slave.__module__.partition(".")[2]
    pythonfmu = metadata.distribution("pythonfmu")
    own = [path.relative_to(_PACKAGE).as_posix() for path in sorted(_PACKAGE.glob("core/**/*.py"))]
    own += ["fmu/slave.py", "fmu/variables.py", f"{module.replace('.', '/')}.py", *also]
    sources = {name: (_PACKAGE / name).read_text(encoding="utf-8") for name in own}
    sources["fmu/slave.py"] = sources["fmu/slave.py"].replace(
        "from pythonfmu.", "from ..pythonfmu."
    )
    for name in (f"pythonfmu/{name}.py" for name in _PYTHONFMU_MODULES):
        sources[name] = Path(str(pythonfmu.locate_file(name))).read_text(encoding="utf-8")
    for folder in {name.partition("/")[0] + "/" for name in sources} | {""}:
        sources[f"{folder}__init__.py"] = ""

    digest = hashlib.sha256(json.dumps([module, sources], sort_keys=True).encode()).hexdigest()
    package = f"dhw_{digest[:12]}"
    entry = _ENTRY.format(package=package, module=module, slave=slave.__name__)
    resources = {f"{package}/{name}": text for name, text in sources.items()} | {
        f"{package}_entry.py": entry,
        "slavemodule.txt": f"{package}_entry",
        CONTENT_FILE: json.dumps({"variables": fmu.variables, **content}),
    }
    files = {f"resources/{name}": text.encode() for name, text in resources.items()}
    for folder, (ours, theirs) in _LIBRARIES.items():
        library = (
            Path(str(pythonfmu.locate_file(f"pythonfmu/resources/binaries/{folder}"))) / theirs
        )
        files[f"binaries/{folder}/{fmu.identifier}{library.suffix}"] = built_file(ours)
        files[f"binaries/{folder}/{theirs}"] = library.read_bytes()
    files["documentation/externalDependencies.txt"] = _DEPENDENCIES.encode()
    for path in pythonfmu.files or ():
        if path.name == "LICENSE":
            files["documentation/licenses/pythonfmu.txt"] = path.read_binary()
    guid = content_guid(fmu, [package.encode(), files[f"resources/{CONTENT_FILE}"]])
    files["resources/slave.guid"] = guid.encode()  # for the loader, as pythonfmu checks none
    return zipped(fmu, guid, page, files)
