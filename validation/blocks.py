"""On how many days of three metered blocks of flats our design store would have been enough.

Each block is sized from a preset with the block's mean volume, as a user would who knows the yearly
consumption. The meters give hourly litres of an unknown temperature, so both sides take 45 degC.
"""

import csv
import gzip
import sys
from pathlib import Path

import numpy as np

sys.path.append(str(Path(__file__).resolve().parent.parent))

from dhw_fmu import size_store
from validation.data import data_path

FLATS = {"a": 60, "b": 92, "c": 195}  # from a language model's memory; the source does not say
PRESETS = (("flats", 0), ("flats-europe", 0), ("flats-europe", 35))  # with their margins in %
BLOCKED_HOURS = (range(0), range(17, 19))
TAP_C, COLD_C, WH_PER_L_K = 45, 10, 1.163


def metered_days(block):
    """The litres of each whole day, by the hour on the clock."""
    days = {}
    with gzip.open(data_path(f"blocks/block-{block}.csv.gz"), "rt", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            days.setdefault(row["hour_start"][:10], []).append(float(row["litres"]))
    return np.array([hours for hours in days.values() if len(hours) == 24])


def daily_lacks_wh(days_l, net_supply_wh):
    """The most heat that the store must give on each day. A lack is carried into the next."""
    lack_wh, worst_wh = 0.0, []
    for day_l in days_l:
        lacks_wh = []
        for litres, supply_wh in zip(day_l, net_supply_wh, strict=True):
            lack_wh = max(0.0, lack_wh + litres * WH_PER_L_K * (TAP_C - COLD_C) - supply_wh)
            lacks_wh.append(lack_wh)
        worst_wh.append(max(lacks_wh))
    return np.array(worst_wh)


def tried(block, preset, blocked, **changes):
    """The share of the design store that each metered day would have used."""
    days_l = metered_days(block)
    size = size_store(
        preset,
        households=FLATS[block],
        daily_volume_l=float(days_l.sum(axis=1).mean()),
        temperatures={"tap_temp_c": TAP_C, "cold_temp_c": COLD_C},
        blocked=f"{blocked.start}-{blocked.stop}" if blocked else None,
        **changes,
    )
    assumed = size["assumptions"]
    supply_wh = np.full(24, size["design_heater_power_w"] - assumed["loss_w"])
    supply_wh[blocked] = -assumed["loss_w"]
    span_k = assumed["set_temp_c"] - assumed["band_k"] - COLD_C
    content_wh = size["design_volume_l"] * assumed["usable_percent"] / 100 * WH_PER_L_K * span_k
    return daily_lacks_wh(days_l, supply_wh) / content_wh


def main():
    short = {"days": 7, "seeds": 1} if "--quick" in sys.argv else {}
    print("| Preset | Margin | Blocked | " + " | ".join(f"Block {name}" for name in FLATS) + " |")
    print("|---|---|---|" + "---|" * len(FLATS))
    for preset, margin in PRESETS:
        for blocked in BLOCKED_HOURS:
            uses = [tried(one, preset, blocked, margin_percent=margin, **short) for one in FLATS]
            cells = " | ".join(
                f"{100 * np.mean(used <= 1):.1f} % ({used.max():.1f})" for used in uses
            )
            print(f"| `{preset}` | {margin} % | {len(blocked)} h | {cells} |", flush=True)


if __name__ == "__main__":
    main()
