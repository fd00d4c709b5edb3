"""The figures by which our years are held against DHWcalc's and Task 26's.

The reference years belong to others, so only figures derived from them are kept here, in
references.json. With the years in $DHW_FMU_DATA, python validation/references.py renews it.
"""

import json
import sys
from functools import cache
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parent.parent))

from dhw_fmu import read_profile
from dhw_fmu.analysis.comparison import jensen_shannon, kolmogorov_smirnov
from dhw_fmu.loading.dhwcalc import log
from dhw_fmu.loading.dhwcalc.controls import Controls
from dhw_fmu.tables.cells.text import read_text
from validation.data import data_path

FILE = Path(__file__).with_suffix(".json")
CREDIT = {
    "years": "DHWcalc's years in RWTH-EBC/OpenDHW, folder DHWcalc_Files (MIT licence)",
    "runs": "runs of DHWcalc 2.02b (Jordan, Vajen and Braas, Universitaet Kassel)",
    "task26": "the IEA SHC Task 26 years of Jordan and Vajen (2001), as in AdamWillz/CHREM",
    "task26_curves": "model-measured from Fig. 2.3 of DHWcalc's manual, in percent for each hour",
}


@cache
def recorded():
    return json.loads(FILE.read_text())


def controls_of(name):
    """What was set in DHWcalc for one of its years or runs."""
    return Controls(**(recorded()["years"] | recorded()["runs"])[name]["controls"])


def figures_of(profile):
    """Litres by hour, weekday and week, and the count of steps at 1, 2, 3, ... l/h."""
    hours = profile.flow_l_per_h.reshape(round(profile.days), 24, -1).mean(axis=2)
    days, day = hours.sum(axis=1), np.arange(len(hours))
    return {
        "volume_l": round(days.sum(), 3),
        "daily_sd_l": round(days.std(), 3),
        "hours_l": hours.sum(axis=0).round(1).tolist(),
        "weekdays_l": np.bincount(day % 7, days).round(1).tolist(),
        "weeks_l": np.bincount(day // 7, days).round(1).tolist(),
        "steps_by_flow": np.bincount(np.rint(profile.flow_l_per_h).astype(int))[1:].tolist(),
    }


def total_variation(first, second):
    return np.abs(np.divide(first, np.sum(first)) - np.divide(second, np.sum(second))).sum() / 2


def distances(ours, theirs):
    """The measures of `dhw-fmu compare`, and those of the weekdays and the weeks."""
    counts = ours["steps_by_flow"], theirs["steps_by_flow"]
    flows = [np.repeat(np.arange(1.0, len(count) + 1), count) for count in counts]
    return {
        "volume_percent": (ours["volume_l"] / theirs["volume_l"] - 1) * 100,
        "flowing_steps_percent": (len(flows[0]) / len(flows[1]) - 1) * 100,
        "flow_ks_distance": kolmogorov_smirnov(*flows),
        "hourly_tv_distance": total_variation(ours["hours_l"], theirs["hours_l"]),
        "daily_sd_percent": (ours["daily_sd_l"] / theirs["daily_sd_l"] - 1) * 100,
        "weekday_tv_distance": total_variation(ours["weekdays_l"], theirs["weekdays_l"]),
        "weekly_tv_distance": total_variation(ours["weeks_l"], theirs["weeks_l"]),
        "flow_js_distance": jensen_shannon(*flows),
    }


def derived():
    """The text of references.json."""
    years = {
        path.name.replace("_sf", "").removesuffix("_max1200_log.txt"): _run(path, ".txt.gz")
        for path in sorted(data_path("dhwcalc").glob("*_log.txt"))
    }
    runs = {
        path.parent.name: _run(path, "_DHW.txt.gz")
        for path in sorted(data_path("dhwcalc-runs").glob("*/*_log.txt"))
    }
    task26 = {"200": figures_of(read_profile(data_path("task26/06Dhw002.txt.gz")))["hours_l"]}
    table = np.genfromtxt(data_path("task26/curves-hourly-percent.csv"), delimiter=",", names=True)
    curves = {name: table[name].tolist() for name in table.dtype.names[1:]}
    parts = {"credit": CREDIT, "years": years, "runs": runs, "task26": task26}
    return _json(parts | {"task26_curves": curves}, "") + "\n"


def _run(log_path, ending):
    controls = log.read_controls(log.Log(read_text(log_path)))._asdict()
    changed = {key: value for key, value in controls.items() if value != getattr(Controls(), key)}
    year = read_profile(log_path.with_name(log_path.name.replace("_log.txt", ending)))
    return {"controls": changed} | figures_of(year)


def _json(value, indent):
    """A line for each figure or list of them."""
    if not isinstance(value, dict):
        return json.dumps(value, separators=(",", ":"))
    lines = (f'{indent} "{key}": {_json(item, indent + " ")}' for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    FILE.write_text(derived(), newline="\n")
    print(f"Wrote {FILE}")
