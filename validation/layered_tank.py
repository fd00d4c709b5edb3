"""How much of a year's water the layered tank gives warm, at the design volume."""

import sys
from itertools import groupby

from dhw_fmu import generate, load_model, size_store
from dhw_fmu.store.settings import Store
from dhw_fmu.store.tank import Tank

# The preset, its households, the heater in W, and the usable shares that are tried.
CASES = [
    ("single-family", 1, 3000, (80, 50)),
    ("flats", 6, 8000, (80, 50)),
    ("flats", 24, 20_000, (50,)),
    ("flats", 24, 12_000, (50, 30)),
]


def warm_percent(profile, volume_l, power_w):
    """The tank of Spur et al. in the same proportions, with as much coil for each litre."""
    scale = volume_l / Store.volume_l
    shape = {"height_m": scale ** (1 / 3), "coil_length_m": scale * Store.coil_length_m}
    tank = Tank(Store(volume_l, heater_power_w=power_w, start_temp_c=60, step_s=10, **shape), True)
    series = (profile.flow_l_per_h, profile.cold_temp_c, profile.tap_temp_c)
    warm_l = 0
    for (flow, cold_c, tap_c), steps in groupby(
        zip(*(one.tolist() for one in series), strict=True)
    ):
        tapped = tank.run(profile.step_s * len(list(steps)), flow, cold_c, tap_c)
        warm_l += sum(litres for litres, temp_c in tapped if temp_c > tap_c - 1e-6)
    return 100 * warm_l / profile.volume_l


def main():
    short = {"days": 1} if "--quick" in sys.argv else {}
    print(
        "| Building | Heater | Usable share | Design volume | Warm litres |\n|---|---|---|---|---|"
    )
    for preset, households, power_w, shares in CASES:
        model = load_model(preset, households=households, **short)
        other_year = generate(load_model(model, seed=31))
        for share in shares:
            size = size_store(model, heater_power_w=power_w, usable_percent=share)
            volume_l = size["design_volume_l"]
            print(
                f"| `{preset}`, {households} | {power_w / 1000:g} kW | {share} % "
                f"| {volume_l:.0f} l | {warm_percent(other_year, volume_l, power_w):.2f} % |",
                flush=True,
            )


if __name__ == "__main__":
    main()
