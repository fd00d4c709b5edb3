"""CasADi, which loads Model Exchange and takes no events."""

from pathlib import Path

import fmpy
import numpy as np
import pytest
from helpers.fmu_masters import built
from helpers.needs import package_folder
from helpers.processes import python

CASADI = """
import sys, casadi

fmu = casadi.DaeBuilder("demand", sys.argv[1])
outputs, place = fmu.create("outputs", ["t"], ["y"]), fmu.y().index("flow_l_per_h")
print("read", *(float(outputs(60 * minute + 30)[place]) for minute in reversed(range(1440))))
"""


@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
def test_casadi_gets_the_flow_of_the_moment(kind, year):
    package_folder("casadi")
    said = python("-c", CASADI, fmpy.extract(built(kind), Path("fmu").resolve()))
    flows = np.array(said.partition("read")[2].split(), dtype=float)
    assert np.array_equal(flows[::-1], year.flow_l_per_h[:1440])
