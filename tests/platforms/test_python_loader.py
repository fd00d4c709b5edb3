"""native/loader: the Python FMUs run below any folder, or say why not, and the host lives on."""

import os
import zipfile
from pathlib import Path

import fmpy
import pytest
from helpers.files import ROOT, saved
from helpers.needs import program
from helpers.processes import run

import dhw_fmu

on_both = pytest.mark.parametrize(
    "system", ["linux", pytest.param("windows", marks=pytest.mark.slow)], indirect=True
)

# In each folder below "in", unpacks and simulates both FMUs, as FMPy does in the temporary folder.
SIMULATE = """
import os, tempfile, fmpy

for name in sorted(os.listdir("in")):
    tempfile.tempdir = os.path.abspath(os.path.join("in", name))
    try:
        step = {"communication_step_s": 73 * 86400}
        demand = fmpy.simulate_fmu("demand.fmu", output_interval=73 * 86400, start_values=step)
        litres = sum(demand["flow_l_per_h"][:-1].tolist()) * 73 * 24
        store = fmpy.simulate_fmu("store.fmu", stop_time=600, start_values={"flow_l_per_h": 600})
        print(round(litres), round(store["energy_kwh"][-1], 4), flush=True)
    except Exception as error:
        print(error, flush=True)
"""


@pytest.fixture
def fmus(cli):
    dhw_fmu.build_fmu(path="demand.fmu")
    assert cli("store-build", "-o", "store.fmu").status == 0


def simulated_in(system, *folders):
    for folder in folders:
        os.makedirs(b"in/" + os.fsencode(folder))
    return system.python("-c", SIMULATE).splitlines()


@on_both
def test_both_fmus_run_below_folders_as_users_name_them(system, fmus):
    folders = [
        "plain",
        "Müller",
        "a+b",
        "a(1)",
        "Max  Muster",
        "Иван 李 🚿",
        "50% #1 & a%41",
        "x" * 160,
    ]
    assert simulated_in(system, *folders) == ["73000 4.0705"] * len(folders)
    assert list(Path("in").glob("*/*")) == []  # no library is left locked


def test_on_linux_a_folder_that_pythonfmu_cannot_take_is_named(linux, fmus):
    not_utf8 = [b"M\xfcller", b"\xc0\xaf", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe2\x82"]
    said = simulated_in(linux, "a%20b", *not_utf8)
    assert said[1::2] == ["Failed to instantiate model"] * 6
    assert all("TMPDIR" in line and "--runtime standalone" in line for line in said[::2])
    assert "/in/a%20b/" in "".join(said)


@pytest.mark.slow
def test_on_windows_a_folder_without_a_usable_short_name_is_named(windows, fmus):
    message, outcome = simulated_in(windows, "a%20b")  # already short
    assert "short name" in message and "/in/a%20b/" in message and "TMP" in message
    assert outcome == "Failed to instantiate model"


SPELLINGS = """
import ctypes, sys, fmpy, fmpy.fmi2
from urllib.parse import quote

folder = sys.argv[1].replace("\\\\", "/")
fmu = fmpy.instantiate_fmu(folder, fmpy.read_model_description(folder))
rest = quote(folder, safe="/:").lstrip("/")
places = [folder, "file:/" + rest, "file://localhost/" + rest, "file:///" + folder.lstrip("/")]
places = [(place + end).encode() for place in places for end in ("", "/resources", "/resources/")]
for place in [*places, b"no %s%n folder", None]:
    callbacks = ctypes.byref(fmpy.fmi2.defaultCallbacks)
    component = fmu.fmi2Instantiate(b"a", 1, fmu.guid.encode(), place, callbacks, 0, 0)
    print("made" if component else "refused", flush=True)
    fmu.fmi2FreeInstance(component)
"""


@on_both
def test_each_usual_spelling_of_a_location_is_taken_and_a_wrong_one_named(system, fmus):
    folder = fmpy.extract("demand.fmu", Path("Jürgen Groß").absolute())
    said = system.python("-c", SPELLINGS, system.path(folder)).splitlines()
    assert said[:12] == ["made"] * 12 and said[13::2] == ["refused"] * 2
    assert said[12].endswith("location no %s%n folder") and said[14].endswith("location NULL")


AFTER_AN_ERROR = """
import gc, fmpy

def status(call):
    try:
        call()
    except fmpy.fmi1.FMICallException as error:
        return error.status

folder = fmpy.extract("demand.fmu", "demand")
for _ in range(10):
    fmu = fmpy.instantiate_fmu(folder, fmpy.read_model_description(folder))
    fmu.setReal([101], [-1])
    fmu.enterInitializationMode()
    print(*map(status, (fmu.exitInitializationMode, fmu.terminate, fmu.reset)))
    fmu.freeInstance()
    gc.collect()
"""


@on_both
def test_a_host_may_clean_up_after_a_fatal_error(system, fmus):
    script = AFTER_AN_ERROR.replace('"demand")', f"{system.path('demand')!r})")
    said = system.python("-c", script, env={"PYTHONMALLOC": "debug"})  # spoils what is freed
    assert said.splitlines() == ["4 4 4"] * 10


# With this free(), a reference count that is lowered after it was freed reaches zero again.
SPOIL = """
#include <malloc.h>
void __libc_free(void *);
void free(void *memory) {
    for (size_t i = 0; i < malloc_usable_size(memory) / sizeof(int); i++) ((int *)memory)[i] = 1;
    __libc_free(memory);
}
"""


@pytest.mark.parametrize("ending", ["", "fmu.freeInstance()"])
def test_the_host_ends_cleanly_whether_or_not_it_frees_the_fmu(linux, fmus, ending):
    folder = fmpy.extract("demand.fmu", Path("demand").absolute())
    script = "import fmpy, sys; path = sys.argv[1]\n"
    script += f"fmu = fmpy.instantiate_fmu(path, fmpy.read_model_description(path))\n{ending}"
    saved("spoil.c", SPOIL)
    run(program("gcc"), "-shared", "-fPIC", "spoil.c", "-o", "spoil.so")
    done = linux.start(*linux.interpreter(), "-c", script, folder, env={"LD_PRELOAD": "./spoil.so"})
    assert (done.returncode, done.stderr) == (0, "")


@on_both
def test_a_host_that_is_not_python_is_told_which_fmu_to_build(system, fmus):
    folder = Path(fmpy.extract("demand.fmu", Path("demand").absolute()))
    headers = Path(fmpy.__file__).parent / "c-code"
    run(program(system.compiler), f"-I{headers}", ROOT / "tests/platforms/record.c", "-o", "a.exe")
    [library] = folder.glob(f"binaries/{system.folder}/dhw*")
    done = system.start("./a.exe", system.path(library), system.path(folder), "{}", 0, 60, 1, "out")
    assert done.returncode == 1
    assert "Python program" in done.stdout and "--runtime standalone" in done.stdout


@pytest.mark.parametrize("name", ["demand.fmu", "store.fmu"])
def test_it_says_what_it_needs_and_carries_both_licences(name, fmus):
    with zipfile.ZipFile(name) as archive:
        needs = archive.read("documentation/externalDependencies.txt").decode()
        assert all(word in needs for word in ("CPython 3.11", "NumPy", "Visual C++", "glibc"))
        assert archive.read("documentation/licenses/license.txt") == (ROOT / "LICENSE").read_bytes()
        assert b"MIT License" in archive.read("documentation/licenses/pythonfmu.txt")
