"""The store test of Spur et al. (2006), section 4: charged once, then tapped for a day."""

from ..core.playback import change_points
from ..core.profile import Profile
from ..core.units import DAY_S, WH_PER_L_K
from .settings import Store
from .tank import Tank

_KWH_PER_L_K = WH_PER_L_K / 1000
# The paper's bands of 45 to 43, 43 to 40 and below 40 degC, as a lack against the tap temperature.
_BANDS = (
    (2, "volume_0_to_2_k_short_l"),
    (5, "volume_2_to_5_k_short_l"),
    (1e9, "volume_over_5_k_short_l"),
)


def store_test(profile: Profile, store: Store, valve: bool) -> dict[str, float | None]:
    """The columns of the paper's Tables 5 and 6, for the profile's first day."""
    profile, tank = profile.whole_days(), Tank(store, valve)
    steps = DAY_S // profile.step_s
    flows, taps_c = profile.flow_l_per_h[:steps], profile.tap_temp_c[:steps]
    cold_c = float(profile.daily_cold_temp_c[0])
    starts = change_points([flows, taps_c]).tolist()
    charged_j = tank.stored_j
    short_l = {name: 0.0 for _, name in _BANDS}
    volume_l = wanted_l_k = lacking_l_k = 0.0
    lowest_c = None
    for start, end in zip(starts, [*starts[1:], steps], strict=True):
        duration_s, tap_c = (end - start) * profile.step_s, float(taps_c[start])
        for litres, temp_c in tank.run(duration_s, float(flows[start]), cold_c, tap_c):
            volume_l += litres
            wanted_l_k += litres * (tap_c - cold_c)
            lowest_c = temp_c if lowest_c is None else min(lowest_c, temp_c)
            if (lack_k := tap_c - temp_c) > 1e-9:
                short_l[next(name for most_k, name in _BANDS if lack_k <= most_k)] += litres
                lacking_l_k += litres * lack_k
    energy_kwh, unsupplied_l = tank.delivered_j / 3.6e6, sum(short_l.values())
    return {
        "volume_l": volume_l,
        "unsupplied_volume_l": unsupplied_l,
        "unsupplied_volume_percent": _ratio(100 * unsupplied_l, volume_l),
        **short_l,
        "min_temp_c": lowest_c,
        "energy_kwh": energy_kwh,
        "unsupplied_energy_kwh": lacking_l_k * _KWH_PER_L_K,
        "unsupplied_energy_percent": _ratio(100 * lacking_l_k * _KWH_PER_L_K, energy_kwh),
        "equivalent_volume_l": _ratio(energy_kwh * volume_l, wanted_l_k * _KWH_PER_L_K),
        "wall_loss_kwh": tank.lost_j / 3.6e6,
        "discharged_kwh": (charged_j - tank.stored_j) / 3.6e6,
    }


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else 0.0
