"""Packs a plan or a finished profile with the C code. native/player/resource.h has the layout."""

import struct
import zlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.errors import refusal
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
from .parameters import model_parameters, packed_rules, packed_starts, stored_parameters
from .variables import CHECK, CHECK_REFERENCES, COLD, Variable

MAGIC = b"DHWPLAY3"
MAX_RESOURCE_BYTES = 1 << 30


def standalone_fmu(
    fmu: Description, page: bytes, profile: Profile, model: Model | None, variants: int
) -> bytes:
    """It generates the model's year if there is a model, and else plays the profile."""
    content = _content(model or profile, fmu.variables, variants)
    if fmu.fmi == 2:
        fmu = replace(
            fmu, variables=(*fmu.variables, CHECK._replace(reference=_check_reference(content)))
        )
    guid = content_guid(fmu, [content])
    files = {
        "resources/profile.bin": _sealed(content, guid),
        f"resources/{fmu.identifier}.guid": guid.encode(),
    }
    return zipped(fmu, guid, page, files | library_files(fmu))


def resource_file(source: Model | Profile) -> bytes:
    """A profile.bin for the C player outside an FMU. A model must have random draws."""
    if isinstance(source, Model):
        variables = model_parameters(source, inputs=False, standalone=True)
    else:
        variables = stored_parameters(source)
    return _sealed(_content(source, variables, variants=1), guid="")


def _check_reference(content: bytes) -> int:
    return CHECK_REFERENCES + zlib.crc32(content) % CHECK_REFERENCES


def _sealed(content: bytes, guid: str) -> bytes:
    checked = struct.pack("<40sI", guid.encode(), _check_reference(content)) + content
    return MAGIC + struct.pack("<I", zlib.crc32(checked)) + checked


def _content(source: Model | Profile, variables: Sequence[Variable], variants: int) -> bytes:
    counts, body = (
        ((0, 0), _plan(source, variables)) if isinstance(source, Model) else _track(source)
    )
    if len(body) > MAX_RESOURCE_BYTES:
        raise refusal("the profile is larger than 1 GB. Take a longer step.")
    cold_c = next((variable.start for variable in variables if variable.name == COLD.name), None)
    head = struct.pack(
        "<4I3d",
        *(cold_c is not None, variants, *counts),
        *((source.start_day - 1) * DAY_S, cold_c or 0, source.supply_temp_c),
    )
    return head + np.array(packed_starts(variables), "<f8").tobytes() + body


def _plan(model: Model, variables: Sequence[Variable]) -> bytes:
    # It holds the summer's days in any case, as a parameter can turn daylight saving on.
    summer = parse_model(model.settings | {"daylight_saving": True}, model.lookups, model.source)
    plan = packed_plan(Plan.of(summer)._replace(model=model))
    return (
        np.append(plan, packed_rules(model, variables, summer.clock_ahead_s))
        .astype("<f8")
        .tobytes()
    )


def _track(profile: Profile) -> tuple[tuple[int, int], bytes]:
    edges, cold, circulation, flows = Track.of(profile)
    numbers = np.concatenate(
        [[tap.tap_temp_c for tap in profile.tap_flows], cold, *flows, circulation]
    )
    content = numbers.astype("<f8").tobytes() + np.diff(edges).astype("<u4").tobytes()
    return (len(flows), len(cold)), content
