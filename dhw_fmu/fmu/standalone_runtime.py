"""Packs finished profiles with the C player. native/player/resource.h describes the layout."""

import struct
import zlib
from collections.abc import Iterable

import numpy as np

from ..core.errors import InputError
from ..core.playback import Track
from ..core.profile import Profile
from ..core.units import DAY_S
from .archive import content_guid, zipped
from .binaries import library_files
from .description import Description
from .variables import COLD

MAGIC = b"DHWPLAY1"
MAX_RESOURCE_BYTES = 1 << 30


def standalone_fmu(
    fmu: Description, page: bytes, first: Profile, others: Iterable[Profile]
) -> bytes:
    """`others` are the further variants, which differ from `first` only in their draws."""
    body = _body(fmu, first, others)
    guid = content_guid(fmu, [body])
    checked = guid.encode().ljust(40, b"\0") + body
    files = {"resources/profile.bin": MAGIC + struct.pack("<I", zlib.crc32(checked)) + checked}
    files |= library_files(fmu)
    return zipped(fmu, guid, page, files)


def _body(fmu: Description, first: Profile, others: Iterable[Profile]) -> bytes:
    tracks, size = [_track(first)], 0
    for profile in others:
        tracks.append(_track(profile))
        size += len(tracks[-1])
        if size > MAX_RESOURCE_BYTES:
            break
    if size + len(tracks[0]) > MAX_RESOURCE_BYTES:
        raise InputError(
            "the profiles pass the limit of 1 GB. Take fewer variants or a longer step."
        )
    starts = {variable.name: variable.start for variable in fmu.variables}
    taps = [tap.tap_temp_c for tap in first.tap_flows]
    has_inputs = starts[COLD.name] is not None
    head = struct.pack(
        f"<4I{3 + len(taps)}d",
        *(has_inputs, len(tracks), len(taps), first.step_s),
        *((first.start_day - 1) * DAY_S, starts[COLD.name] or 0, first.supply_temp_c, *taps),
    )
    return b"".join([head, *tracks])


def _track(profile: Profile) -> bytes:
    edges, cold, flows = Track.of(profile)
    lengths = np.append(len(cold), np.diff(edges)).astype("<u4")  # the count, then each length
    return lengths.tobytes() + np.concatenate([cold, *flows]).astype("<f8").tobytes()
