import struct
import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from helpers.fmu_masters import Master, built
from helpers.profiles import made


@pytest.mark.parametrize("kind", ["fmi1", "fmi2", "fmi3"])
def test_variant_chooses_a_year_and_scale_multiplies_it(kind):
    path = built(kind, variants=3, seed=10)
    for variant in (1, 2, 3):
        master = Master(path, variant=variant, scale=2.5, communication_step_s=3600)
        flows, temps = master.record([3600] * 99, "flow_l_per_h", "tap_temp_c")
        assert flows == pytest.approx(2.5 * made(seed=9 + variant, step_s=3600).flow_l_per_h[:100])
        assert set(temps) == {45}


@pytest.mark.parametrize("solver", ["CVode", "Euler"])
@pytest.mark.parametrize("inputs", [False, True])
@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
def test_model_exchange_has_an_event_at_each_change_and_the_same_outputs(kind, solver, inputs):
    profile = made(days=2, categories__shower__tap_temp_c=38)
    span = {"start_time": -86400, "stop_time": 3 * 86400, "output_interval": 60}
    exchange = fmpy.simulate_fmu(
        built(kind, profile, inputs=inputs),
        fmi_type="ModelExchange",
        solver=solver,
        step_size=60,
        **span,
    )
    stepped = fmpy.simulate_fmu(built("python", profile, inputs=inputs), **span)
    after_events = exchange[np.append(np.diff(exchange["time"]) > 0, True)]
    after_events = after_events[after_events["time"] % 60 == 0]  # less the one after 1 ms
    assert np.array_equal(after_events["time"], stepped["time"])
    for name in stepped.dtype.names:
        assert np.allclose(after_events[name][:-1], stepped[name][:-1], rtol=0, atol=1e-9), name


@pytest.mark.parametrize("kind", ["fmi1", "fmi2", "fmi3"])
def test_every_fmu_is_small_and_holds_all_three_systems(kind):
    path = built(kind)
    assert Path(path).stat().st_size < 500_000
    with zipfile.ZipFile(path) as archive:
        libraries = {
            Path(name).suffix: archive.read(name)
            for name in archive.namelist()
            if name.startswith("binaries/")
        }
    assert (libraries[".so"][:4], libraries[".dll"][:2]) == (b"\x7fELF", b"MZ")
    magic, count, *slices = struct.unpack_from(">12I", libraries[".dylib"])
    assert (magic, count, slices[0], slices[5]) == (0xCAFEBABE, 2, 0x01000007, 0x0100000C)
    for offset in (slices[2], slices[7]):
        assert libraries[".dylib"][offset : offset + 4] == b"\xcf\xfa\xed\xfe"
