"""For tools that take a constant tap or cold temperature."""

import numpy as np

from ..core.profile import Profile


def mean_temperatures(profile: Profile) -> tuple[float, float]:
    """The tap and cold temperatures in degC, weighted by volume so that the energy holds."""
    weights = profile.flow_l_per_h if profile.peak_l_per_h else None
    tap_c, cold_c = (
        np.average(t, weights=weights) for t in (profile.tap_temp_c, profile.cold_temp_c)
    )
    return float(tap_c), float(cold_c)
