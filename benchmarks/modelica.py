"""Times the Modelica library in OpenModelica: python benchmarks/modelica.py [--quick] [PART...]

Needs omc on the PATH, the test extra, and git with this repository's history. Each figure is the
CPU time of the whole simulation program, with the default solver.
"""

import os
import statistics
import sys
from pathlib import Path

from timing import COMMAND, HERE, QUICK, main, row, run

sys.path.insert(0, str(HERE.parent / "tests"))
from helpers.openmodelica import compiled

VERSION_1_2 = "44cd4da"
BLOCK = """
model Block
  DHW.Demand demand[{copies}](each households={households}, each step={step_s});
  Real litres(start=0, fixed=true);
equation
  der(litres) = 1000*sum(demand.V_flow);
end Block;
"""


def package():
    run(*COMMAND, "modelica", "-o", "DHW")
    return "DHW/package.mo"


def package_of_1_2():
    """Written by that version's own code, with its own C library."""
    run("git", "-C", HERE.parent, "archive", "-o", Path("old.tar").resolve(), VERSION_1_2)
    Path("old").mkdir()
    run("tar", "-xf", "old.tar", "-C", "old")
    run(sys.executable, "hatch_build.py", cwd="old")
    run(*COMMAND, "modelica", "-o", "DHW", cwd="old", env=os.environ | {"PYTHONPATH": "."})
    return "old/DHW/package.mo"


def block(folder, **values):
    source = BLOCK.format(**values)
    return compiled("Block", source, load=[package()], variables="litres", folder=folder)


def in_turns(*simulations, **options):
    """The median CPU time of a year of each. They take turns, as the machine drifts."""
    turns = [[each.run(**options).cpu_s for each in simulations] for _ in range(1 if QUICK else 5)]
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def steps():
    quarter_s, minute_s = in_turns(
        *(block(f"step{step_s}", copies=1, households=100, step_s=step_s) for step_s in (900, 60))
    )
    row("A year of 100 households in OpenModelica at 15 min", quarter_s, "At 1 min", minute_s)


def copies():
    fifty_s, one_s = in_turns(
        block("fifty", copies=50, households=1, step_s=900),
        block("one", copies=1, households=50, step_s=900),
    )
    row("A year of fifty copies at 15 min", fifty_s, "One copy of fifty households", one_s)


def water_heater():
    """With the example's own tolerance and output interval."""
    examples = [
        compiled("DHW.Examples.WaterHeater", load=[path], variables="tapped", folder=folder)
        for path, folder in ((package(), "heater"), (package_of_1_2(), "old_heater"))
    ]
    own_s, old_s = in_turns(*examples, tolerance=1e-6, step_s=900)
    row("A year of the example WaterHeater", own_s, "Version 1.2", old_s)


if __name__ == "__main__":
    main(steps, copies, water_heater)
