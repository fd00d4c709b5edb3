"""Co-simulates the demand FMU and the store FMU for the test day RDP2:
python models/fmpy/cosimulate.py
"""

import subprocess
import sys
import tempfile

from fmpy import extract, instantiate_fmu, read_model_description

STEP_S = 60
CONNECTED = ["flow_l_per_h", "cold_temp_c", "tap_temp_c"]  # the same names on both sides


class Slave:
    def __init__(self, path, folder):
        description = read_model_description(path)
        self.references = {v.name: v.valueReference for v in description.modelVariables}
        self.fmu = instantiate_fmu(extract(path, f"{folder}/{path}"), description, "CoSimulation")
        self.fmu.setupExperiment(startTime=0)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()

    def get(self, names):
        return self.fmu.getReal([self.references[name] for name in names])

    def set(self, names, values):
        self.fmu.setReal([self.references[name] for name in names], values)


for command in ("build rdp2 -o demand.fmu", "store-build --no-valve -o store.fmu"):
    subprocess.run([sys.executable, "-m", "dhw_fmu", *command.split()], check=True)

with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
    demand, store = Slave("demand.fmu", scratch), Slave("store.fmu", scratch)
    for time_s in range(0, 86400, STEP_S):
        # The demand's outputs are means over the coming step, so read them before stepping.
        store.set(CONNECTED, demand.get(CONNECTED))
        demand.fmu.doStep(time_s, STEP_S)
        store.fmu.doStep(time_s, STEP_S)
    energy_kwh, unsupplied_l = store.get(["energy_kwh", "unsupplied_volume_l"])
    for slave in (demand, store):
        slave.fmu.terminate()
        slave.fmu.freeInstance()

print(f"Delivered: {energy_kwh:.3f} kWh")
print(f"Below 45 degC: {unsupplied_l:.1f} l")
