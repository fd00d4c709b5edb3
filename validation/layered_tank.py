"""How much of a year's water the layered tank gives warm, at the size that we recommend.

The settings are random, and those that get no recommendation are passed over.
"""

import random
import sys
from itertools import count, groupby

from dhw_fmu import InputError, generate, load_model, size_store
from dhw_fmu.core.clock import parse_hours, running_share
from dhw_fmu.store.settings import Store
from dhw_fmu.store.tank import Tank
from dhw_fmu.store.water import J_PER_L_K

SETTINGS, BAR_PERCENT = 20, 99.5
OTHER_BUILDINGS = ("hotel", "office", "school", "care-home", "sports-hall", "student-hall")


def random_model(number, **changes):
    """A building with its temperatures and blocked hours, and its heater against the proposed."""
    choice = random.Random(number).choice
    preset = choice(["flats", "flats-europe", choice(OTHER_BUILDINGS)])
    if preset not in OTHER_BUILDINGS:
        changes["households"] = choice([1, 2, 4, 6, 12, 24, 40])
    changes |= {
        "temperatures.tap_temp_c": choice([40, 42, 45, 45, 50]),
        "temperatures.supply_temp_c": choice([50, 55, 60, 60, 65, 70]),
        "sizing.band_k": choice([3, 5, 5, 8]),
        "sizing.blocked": choice(["", "", "17:00-19:00", "06:00-08:00", "11-13, 17-19"]),
        "sizing.usable_percent": choice([50, 50, 50, 30]),
        "sizing.margin_percent": 0,
    }
    model = load_model(preset, **changes)
    if choice([True, False]):
        model = load_model(model, circulation={"loss_w": round(0.6 * model.daily_volume_l)})
    return model, choice([0.7, 0.85, 1, 1, 1.5, 2, 3])


def warm_percent(profile, volume_l, power_w, band_k=5, blocked=""):
    """The tank of Spur et al. in the same proportions, with as much coil for each litre.

    The circulation cools all layers alike.
    """
    scale, set_c = volume_l / Store.volume_l, profile.supply_temp_c
    shape = {"height_m": scale ** (1 / 3), "coil_length_m": scale * Store.coil_length_m}
    common = {"start_temp_c": set_c, "set_temp_c": set_c, "band_k": band_k, "step_s": 10, **shape}
    stores = [Store(volume_l, heater_power_w=watts, **common) for watts in (power_w, 0)]
    hours = parse_hours(blocked, "blocked") if blocked else ()
    is_blocked = running_share(hours, profile.model.clock_ahead_s, profile.step_s) > 0
    tank, warm_l = Tank(stores[0], True), 0
    series = [profile.flow_l_per_h, profile.cold_temp_c, profile.tap_temp_c, is_blocked]
    series.append(profile.circulation_heat_flow_w)
    for alike, steps in groupby(zip(*(one.tolist() for one in series), strict=True)):
        flow, cold_c, tap_c, rests, circulation_w = alike
        tank.store, left_s = stores[rests], profile.step_s * len(list(steps))
        while left_s:
            span_s = min(left_s, 300)
            tapped = tank.run(span_s, flow, cold_c, tap_c)
            warm_l += sum(litres for litres, temp_c in tapped if temp_c > tap_c - 1e-6)
            drop_k = circulation_w * span_s / (volume_l * J_PER_L_K)
            tank.layers_c = [temp_c - drop_k for temp_c in tank.layers_c]
            left_s -= span_s
    return 100 * warm_l / profile.volume_l


def recommendations():
    """Each model that gets one, with its store and its heater."""
    for number in count():
        try:
            model, factor = random_model(number)
            proposed_w = size_store(model, seeds=1)["design_heater_power_w"]
            size = size_store(model, heater_power_w=round(factor * proposed_w, -1))
        except InputError:
            continue
        if size["recommended_volume_l"]:
            yield number, model, size["recommended_volume_l"], size["recommended_heater_power_w"]


def main():
    is_quick = "--quick" in sys.argv
    print("| Setting | Building | Store, band, tap | Usable | Blocked | Design | Warm litres |")
    print("|---|---|---|---|---|---|---|")
    found = zip(range(1 if is_quick else SETTINGS), recommendations(), strict=False)
    for _, (number, model, volume_l, power_w) in found:
        other_year = generate(load_model(model, seed=31, days=1 if is_quick else None))
        band_k, blocked = model.sizing["band_k"], ", ".join(model.sizing["blocked"])
        warm = warm_percent(other_year, volume_l, power_w, band_k, blocked)
        temperatures = f"{model.supply_temp_c:g}, {band_k:g}, {model.categories[0].tap_temp_c:g}"
        print(
            f"| {number} | `{model.name}`, {model.households} | {temperatures} "
            f"| {model.sizing['usable_percent']:g} % | {blocked} "
            f"| {volume_l:.0f} l, {power_w / 1000:g} kW "
            f"| {warm:.2f} %{'' if warm >= BAR_PERCENT else ', a miss'} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
