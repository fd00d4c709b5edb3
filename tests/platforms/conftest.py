"""Windows under Wine and Linux ARM under qemu-user. docs/maintainers/fmu.md has the setup."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from helpers.files import ROOT
from helpers.needs import program


class System(NamedTuple):
    name: str
    compiler: str
    folder: str  # its library's, in an FMI 2 FMU
    emulator: list
    env: dict

    def start(self, *command, env=None):
        """Windows' Python wants a pipe for each stream. Its output is in its code page."""
        env = os.environ | {"PYTHONPATH": str(ROOT)} | self.env | (env or {})
        return subprocess.run(
            [*self.emulator, *map(str, command)],
            input="",
            capture_output=True,
            encoding="cp1252" if self.name == "windows" else "utf-8",
            errors="replace",
            env=env,
            timeout=600,
        )

    def run(self, *command, env=None):
        done = self.start(*command, env=env)
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout

    def python(self, *arguments, env=None):
        return self.run(*self.interpreter(), *arguments, env=env)

    def interpreter(self):
        if self.name == "linux":
            return [sys.executable]
        if "FOREIGN_PYTHONS" not in os.environ:
            pytest.skip("needs FOREIGN_PYTHONS, a folder made by .ci/foreign_pythons.py")
        home = ROOT / os.environ["FOREIGN_PYTHONS"] / self.name
        if self.name == "windows":
            return [home / "python.exe"]
        return ["-L", home, home / "usr/bin/python3.11"]

    def path(self, path):
        path = str(Path(path).absolute())
        return "Z:" + path.replace("/", "\\") if self.name == "windows" else path


# Python as it comes, with byte code kept, as compiling is slow in an emulator.
PLAIN = {"PYTHONUTF8": "", "PYTHONIOENCODING": "", "PYTHONDONTWRITEBYTECODE": ""}
PLAIN |= {"LC_ALL": "C.UTF-8"}


@pytest.fixture(scope="session")
def linux():
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        pytest.skip("needs Linux on x86-64")
    return System("linux", "gcc", "linux64", [], {})


@pytest.fixture(scope="session")
def arm(linux):
    # OpenBLAS would take a setting that is meant for this machine's processor.
    env = PLAIN | {"QEMU_LD_PREFIX": "/usr/aarch64-linux-gnu", "OPENBLAS_CORETYPE": "ARMV8"}
    return System("arm", "aarch64-linux-gnu-gcc", "aarch64-linux", [program("qemu-aarch64")], env)


@pytest.fixture(scope="session")
def windows(linux, tmp_path_factory):
    wine, server = program("wine"), program("wineserver")
    env = PLAIN | {
        "WINEPREFIX": str(tmp_path_factory.mktemp("wine")),
        "USER": "Jürgen Müller",  # and so in the name of the temporary folder
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=;winedbg.exe=",  # no prompt, and no debugger at a crash
    }
    # Wine's services stay for the session, and must not inherit a pipe that a test waits on.
    apart = {"env": os.environ | env, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run([server, "--persistent"], check=True, **apart)
    try:
        subprocess.run([wine, "wineboot"], check=True, **apart)
        yield System("windows", "x86_64-w64-mingw32-gcc", "win64", [wine], env)
    finally:
        subprocess.run([server, "--kill"], **apart)  # the server of this prefix only
        shutil.rmtree(env["WINEPREFIX"], ignore_errors=True)  # most of a gigabyte


@pytest.fixture
def system(request):
    """The one that an indirect parameter names."""
    return request.getfixturevalue(request.param)
