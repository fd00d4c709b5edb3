"""Packs a plan or a finished profile with the C code. native/player/resource.h has the layout."""

import struct
import zlib

import numpy as np

from ..core.errors import InputError
from ..core.method.plan import Plan
from ..core.model import Model
from ..core.playback import Track
from ..core.profile import Profile
from ..core.settings.parsing import parse_model
from ..core.units import DAY_S
from ..engines.packing import packed_plan
from .archive import content_guid, zipped
from .binaries import library_files
from .description import Description
from .parameters import packed_rules
from .variables import COLD

MAGIC = b"DHWPLAY2"
MAX_RESOURCE_BYTES = 1 << 30


def standalone_fmu(
    fmu: Description, page: bytes, profile: Profile, model: Model | None, variants: int
) -> bytes:
    """It generates the model's year if there is a model, and else plays the profile."""
    counts, content = ((0, 0), _plan(fmu, model)) if model else _track(profile)
    if len(content) > MAX_RESOURCE_BYTES:
        raise InputError("the profile passes the limit of 1 GB. Take a longer step.")
    cold_c = next(variable.start for variable in fmu.variables if variable.name == COLD.name)
    head = struct.pack(
        "<5I3d",
        *(cold_c is not None, variants, profile.step_s, *counts),
        *((profile.start_day - 1) * DAY_S, cold_c or 0, profile.supply_temp_c),
    )
    guid = content_guid(fmu, [head, content])
    checked = guid.encode().ljust(40, b"\0") + head + content
    files = {"resources/profile.bin": MAGIC + struct.pack("<I", zlib.crc32(checked)) + checked}
    return zipped(fmu, guid, page, files | library_files(fmu))


def _plan(fmu: Description, model: Model) -> bytes:
    # It holds the summer's days in any case, as a parameter can turn daylight saving on.
    summer = parse_model(model.settings | {"daylight_saving": True}, model.lookups, model.source)
    plan = packed_plan(Plan.of(summer)._replace(model=model))
    return np.append(plan, packed_rules(model, fmu.variables)).astype("<f8").tobytes()


def _track(profile: Profile) -> tuple[tuple[int, int], bytes]:
    edges, cold, flows = Track.of(profile)
    numbers = np.concatenate([[tap.tap_temp_c for tap in profile.tap_flows], cold, *flows])
    content = numbers.astype("<f8").tobytes() + np.diff(edges).astype("<u4").tobytes()
    return (len(flows), len(cold)), content
