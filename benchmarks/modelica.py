"""Times the Modelica library in OpenModelica, which must be on the PATH. Needs the test extra."""

import statistics
import sys
from pathlib import Path

from timing import HERE, QUICK, main, row

import dhw_fmu
from dhw_fmu.hosts.modelica.folder import write_package

sys.path.insert(0, str(HERE.parent / "tests"))
from openmodelica import compiled

MODEL = """
model Block
  DHW.Demand demand(households=100);
  Real litres(start=0, fixed=true);
equation
  der(litres) = 1000*demand.V_flow;
end Block;
"""


def steps():
    """CPU time of the whole simulation program, with the default solver and tolerance."""
    write_package(dhw_fmu.generate(dhw_fmu.load_model()), Path("DHW"))
    block = compiled("Block", MODEL, load=["DHW/package.mo"], variables="litres")
    minute_s, quarter_s = (
        statistics.median(
            block.run(parameters={"demand.step": step_s}).cpu_s for _ in range(1 if QUICK else 5)
        )
        for step_s in (60, 900)
    )
    row("A year of 100 households in OpenModelica at 15 min", quarter_s, "At 1 min", minute_s)


if __name__ == "__main__":
    main(steps)
