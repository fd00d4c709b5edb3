"""libcosim, a master in C++."""

from pathlib import Path

import numpy as np
import pytest
from helpers.fmu_masters import built
from helpers.needs import package_folder
from helpers.processes import python

LIBCOSIM = """
import sys
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

execution = CosimExecution.from_step_size(900 * 10**9)
index = execution.add_local_slave(CosimLocalSlave(fmu_path=sys.argv[1], instance_name="house"))
observer = CosimObserver.create_last_value()
execution.add_observer(observer)
for _ in range(7 * 96):
    assert execution.step()
    print("read", *observer.last_real_values(index, [1, 6]))
"""


@pytest.mark.parametrize("kind", ["fmi1", "fmi2"])
def test_libcosim_runs_the_standalone_fmu(kind, year):
    package_folder("libcosimpy")
    said = python("-c", LIBCOSIM, Path(built(kind)).resolve())
    flows, volumes = np.array(
        [line.split()[1:] for line in said.splitlines() if line.startswith("read")], float
    ).T
    expected = year.resample(900).flow_l_per_h[: 7 * 96 + 1]
    assert flows == pytest.approx(expected[1:])
    assert volumes == pytest.approx(np.cumsum(expected[:-1]) / 4)
