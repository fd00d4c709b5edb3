"""As a new user would: builds every kind of FMU with the installed command, and simulates each."""

import subprocess
import sys
from pathlib import Path

import fmpy
import numpy as np

import dhw_fmu

assert Path(dhw_fmu.__file__).is_relative_to(sys.prefix), "the checkout was imported"


def command(*arguments):
    script = Path(sys.executable).with_name("dhw-fmu")
    subprocess.run([script, *arguments], check=True, stdout=subprocess.DEVNULL)


command("init", "-o", "Haus Süd.toml", "--set", "year=2028", "--set", "calendar.country=DE")
for options, interface in [
    ("--runtime python", "CoSimulation"),
    ("--fmi 1", "CoSimulation"),
    ("--runtime standalone", "CoSimulation"),
    ("--runtime standalone", "ModelExchange"),
    ("--fmi 3", "CoSimulation"),
]:
    command("build", "Haus Süd.toml", "-o", "Haus Süd.fmu", *options.split())
    timing = {"communication_step_s": 86400} if interface == "CoSimulation" else {}
    result = fmpy.simulate_fmu(
        "Haus Süd.fmu", fmi_type=interface, output_interval=86400, start_values=timing
    )
    litres = (result["flow_l_per_h"][:-1] * np.diff(result["time"])).sum() / 3600
    assert abs(litres - 366 * 200) < 0.1, (options, litres)

command("store-build", "-o", "Speicher.fmu")
result = fmpy.simulate_fmu("Speicher.fmu", stop_time=600, start_values={"flow_l_per_h": 600})
assert abs(result["energy_kwh"][-1] - 4.0705) < 1e-6

for ending in ("txt", "csv", "xlsx", "parquet"):
    command("generate", "Haus Süd.toml", "--set", "step_s=3600", "-o", f"Haus Süd.{ending}")
    assert abs(dhw_fmu.read_profile(f"Haus Süd.{ending}").volume_l - 366 * 200) < 0.2, ending
for ending in ("html", "png"):
    command("report", "Haus Süd.txt", "-o", f"Haus Süd.{ending}")
print(f"{Path.cwd().name}: every kind of FMU builds and runs, with NumPy {np.__version__}")
