"""The schedule file of a water heater that OCHRE simulates without a dwelling."""

from pathlib import Path

import numpy as np

from ..core.profile import Profile
from ..writing.files import Files
from .csv_table import csv_bytes
from .mean_temperatures import mean_temperatures
from .options import WriteOptions

_ROOM_TEMP_C = 20.0  # an assumption: the tank needs one for its losses


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    columns = {
        "Time": profile.time_stamps(),
        "Water Heating (L/min)": profile.flow_l_per_h / 60,
        "Mains Temperature (C)": profile.cold_temp_c,
        "Zone Temperature (C)": np.full(len(profile.flow_l_per_h), _ROOM_TEMP_C),
        # OCHRE passes over these two. With them the file reads back with its energy.
        "tap_temp_c": profile.tap_temp_c,
        "cold_temp_c": profile.cold_temp_c,
    }
    return {path: csv_bytes(columns)}


def notes(profile: Profile, path: Path) -> list[str]:
    return [
        f'Give the heater "Mixed Delivery Temperature (C)": {mean_temperatures(profile)[0]:.6g}, '
        f"or OCHRE takes 40.6. The file puts the heater in a room at {_ROOM_TEMP_C:g} degC."
    ]
