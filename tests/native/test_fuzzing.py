"""libFuzzer, under the sanitizers, on the resource's reader, the engine and the player."""

from pathlib import Path

import fmpy
import pytest
from helpers.needs import program
from helpers.processes import run
from helpers.profiles import made
from native.compiling import HERE, NATIVE, SANITIZE, sources

import dhw_fmu

SMALL = {
    "days": 3,
    "households": 2,
    "step_s": 1200,
    "draw_grid_s": 900,
    "daily_shape": {"all_days": {"06:00-22:00": 100, "22:00-06:00": 0}},
    "categories": {
        "a": {"share_percent": 60, "mean_flow_l_per_h": 30, "sigma_l_per_h": 9, "duration_s": 900},
        "b": {"share_percent": 40, "mean_flow_l_per_h": 60, "duration_s": 1800, "tap_temp_c": 38},
    },
}
EVERYTHING = SMALL | {
    "max_flow_l_per_h": 70,
    "one_draw_at_a_time": True,
    "regularity_percent": 30,
    "floor_area_m2": 150,
    "circulation": {"loss_per_household_w": 100, "hours": "05:07-23:00"},
    "absences": {"share_percent": 10},
    "differences": {"daily_volume_sigma": 0.3, "weekday_habits": 5, "at_daily_volumes_l": [1, 300]},
    "occupancy": {"values": [0, 1, 1, 2], "step_s": 21600},
    "household_holidays": {
        "first": "01-01",
        "last": "02-01",
        "use_percent": 50,
        "one_per_daily_volume_l": 100,
        "fixed_starts": [["01-02", "01-03"]],
    },
}


@pytest.mark.slow
def test_fuzzing_finds_nothing(work):
    stored = dhw_fmu.Profile(made(**SMALL).flow_l_per_h, 1200)
    Path("corpus").mkdir()
    for name, source in enumerate([stored, made(**SMALL), made(**EVERYTHING)]):
        folder = fmpy.extract(
            dhw_fmu.build_fmu(source, "a.fmu", runtime="standalone"), f"fmu{name}"
        )
        Path(folder, "resources/profile.bin").rename(f"corpus/{name}")
    flags = [*SANITIZE, "-fsanitize=fuzzer", f"-I{NATIVE}", f"-I{work}"]
    run(program("clang"), *flags, HERE / "fuzz.c", *sources("player", "method"), "-o", "fuzz")
    run("./fuzz", "-runs=20000", "-seed=1", "-timeout=60", "corpus")
    assert len(list(Path("corpus").iterdir())) > 100  # inputs that reached new code
