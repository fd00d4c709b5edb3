"""The package in a real Windows CPython, as a user with an umlaut in their name has it."""

import json
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest
from helpers.files import ROOT, saved
from helpers.needs import program
from helpers.processes import run

pytestmark = pytest.mark.slow

HOME = "Jürgen Müller (Büro)"


def files_below(folder):
    """Without a district's records of its work, which each system keeps in its own way."""
    paths = (path for path in folder.rglob("*") if path.is_file() and ".done" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in paths}


@pytest.fixture
def on_both(linux, windows, monkeypatch):
    """Runs Python on each system in a copy of this folder, and checks that both write the same.

    Gives what Windows printed, and stays in its folder. Files ending in `loosely` may differ.
    """

    def both(*arguments, loosely=()):
        start, given, said, written = Path.cwd(), list(Path().iterdir()), {}, {}
        for system in (linux, windows):
            home = start / system.name / HOME
            home.mkdir(parents=True)
            for path in given:
                shutil.copy(start / path, home)
            monkeypatch.chdir(home)
            said[system.name] = system.python(*arguments)
            written[system.name] = files_below(home)
        ours, theirs = written["linux"], written["windows"]
        assert set(theirs) == set(ours) and len(ours) > len(given)
        assert [p for p in ours if ours[p] != theirs[p] and p.suffix not in loosely] == []
        return said["windows"]

    return both


def test_this_python_is_set_up_as_a_german_users(windows):
    code = "import locale, tempfile; print(locale.getencoding(), tempfile.gettempdir())"
    assert windows.python("-c", code).startswith("cp1252 C:\\users\\Jürgen Müller\\")


def test_build_fmu_checks_both_runtimes_and_writes_the_same_bytes(on_both):
    said = on_both(ROOT / "build_fmu.py")
    assert said.count("checked: 73 000 l in FMPy") == 4


def test_a_district_with_workers_writes_the_same_bytes(on_both):
    rows = ["name;model;households;persons", "Haus Süd;multi-family;8;", "Größe 2;;2;4,5"]
    saved("Quartier Ü.csv", "\r\n".join([*rows, "Büro;office;;30", ""]), "cp1252")
    options = "--jobs 2 --set year=2027 --set calendar.country=DE --set step_s=900"
    on_both("-m", "dhw_fmu", "district", "Quartier Ü.csv", "-o", "Plän", *options.split())
    assert Path("Plän/buildings/Haus_Süd.txt").stat().st_size > 35040


# In one process, as Python is slow to start in Wine.
RUN_EACH = """
import json, sys
from dhw_fmu.cli import main

for arguments in json.load(open("commands.json")):
    sys.argv[1:] = arguments
    try:
        main()
    except SystemExit as stop:
        assert not stop.code, arguments
"""
COMMANDS = """
presets
init multi-family -o Süd.toml --set "name=Łódź 李" --set year=2028 --set step_s=3600
    --set calendar.country=DE --set calendar.time_zone=Europe/Berlin
generate Süd.toml -o Süd.txt
generate Süd.toml -o Süd.csv
generate Süd.toml -o Süd.xlsx
generate Süd.toml -o Süd.parquet
generate Süd.toml -o Süd_m.txt --format modelica
generate Süd.toml -o Süd_e.csv --format energyplus
generate Süd.toml -o Süd_d --format dhwcalc
convert Süd.xlsx -o "aus Excel.txt"
convert Süd.parquet -o "aus Parquet.txt"
superpose Süd.txt Süd.csv -o Σ.csv
series Süd.toml --vary seed=1:2 -o Reihe/Ö.txt
stats Süd.toml
compare Süd.txt Süd.toml
report Süd.toml -o Süd.html
report Süd.toml -o Süd.png --figure daily
build Süd.toml -o Süd.fmu
build Süd.toml -o Süd1.fmu --fmi 1
build Süd.csv -o Süd3.fmu --fmi 3
store-build -o Speicher.fmu
store-test
store-size Süd.toml --set days=2 --heater-power-w 9000
generate --set days=60 -o Zähler.csv
fit Zähler.csv -o Zähler.toml
store-load Süd.toml --set days=2 --heater-power-w 9000 --volume-l 500 -o Last.csv
"""


def test_the_commands_write_the_same_files_among_umlauts(on_both):
    lines = COMMANDS.replace("\n    ", " ").strip().splitlines()
    saved("commands.json", json.dumps(list(map(shlex.split, lines))))
    said = on_both("-c", RUN_EACH, loosely=(".png", ".xlsx", ".parquet"))
    assert "Süd.txt" in said


def test_parquet_stamps_with_a_zone_need_no_database_of_arrows(on_both):
    hours = pd.date_range("2027-03-27", periods=72, freq="h", tz="Europe/Berlin")
    pd.DataFrame({"time": hours, "flow_l_per_h": range(72)}).to_parquet("Zähler.parquet")
    on_both("-m", "dhw_fmu", "convert", "Zähler.parquet", "-o", "Zähler.txt")
    assert list(map(float, Path("Zähler.txt").read_text().split())) == list(range(72))


def test_a_file_that_another_program_holds_open_is_named_and_left_whole(windows):
    saved("Süd.txt", "old")
    hold = "import sys, dhw_fmu.cli; held = open(sys.argv[-1]); dhw_fmu.cli.main()"  # as Excel does
    done = windows.start(*windows.interpreter(), "-c", hold, "generate", "rdp1", "-o", "Süd.txt")
    assert done.returncode == 2 and "Süd.txt" in done.stderr and "Traceback" not in done.stderr
    assert files_below(Path()) == {Path("Süd.txt"): b"old"}


MEMORY = """
import ctypes, random, threading

runtime = ctypes.CDLL("./runtime.dll")
random.seed(1)
for _ in range(3000):
    expected = bytearray(random.randbytes(600))
    memory = ctypes.create_string_buffer(bytes(expected), 600)
    to, start, size, byte = (random.randrange(256) for _ in range(4))
    at, count = lambda offset: ctypes.byref(memory, offset), ctypes.c_size_t(size)
    runtime.memmove(at(to), at(start), count)
    expected[to : to + size] = expected[start : start + size]
    runtime.memcpy(at(300), at(start % 40), count)
    expected[300 : 300 + size] = expected[start % 40 : start % 40 + size]
    one, other = expected[300 : 300 + size], expected[to % 40 : to % 40 + size]
    order = runtime.memcmp(at(300), at(to % 40), count)
    assert (order > 0, order < 0) == (one > other, one < other)
    runtime.memset(at(start), byte, count)
    expected[start : start + size] = bytes([byte]) * size
    assert memory.raw == expected
threading.Thread(target=lambda: print(runtime.large_frame(1, 20, 300, 4000))).start()
"""
LARGE_FRAME = """
int large_frame(int a, int b, int c, int d) {
    volatile int room[100000];
    room[0] = a + b, room[99999] = c + d;
    return room[0] + room[99999];
}
"""


def test_our_stand_ins_for_the_c_runtime_do_what_it_does(windows):
    sources = [ROOT / "dhw_fmu/native/platform/windows_runtime.c", saved("frame.c", LARGE_FRAME)]
    names = ["memmove", "memcpy", "memcmp", "memset", "large_frame"]
    exports = saved("runtime.def", "\n".join(["EXPORTS", *names]))
    flags = ["-O2", "-shared", "-nostdlib", "-ffreestanding", "-o", "runtime.dll"]
    run(program(windows.compiler), *flags, *sources, exports)
    assert windows.python("-c", MEMORY).strip() == "4321"
