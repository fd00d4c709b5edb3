"""Drives FMUs of any FMI version through FMPy, step by step."""

import tempfile
from pathlib import Path

import fmpy
import numpy as np
from fmpy import fmi1, fmi2, fmi3
from helpers.needs import needs_python_fmu

import dhw_fmu

KINDS = {
    "python": {},
    "fmi1": {"fmi": 1},
    "fmi2": {"runtime": "standalone"},
    "fmi3": {"fmi": 3},
}
_CLASSES = {
    ("1", "coSimulation"): fmi1.FMU1Slave,
    ("2", "coSimulation"): fmi2.FMU2Slave,
    ("2", "modelExchange"): fmi2.FMU2Model,
    ("3", "coSimulation"): fmi3.FMU3Slave,
    ("3", "modelExchange"): fmi3.FMU3Model,
}


def built(kind, source="single-family", name=None, **options):
    if kind == "python":
        needs_python_fmu()
    return str(dhw_fmu.build_fmu(source, name or f"{kind}.fmu", **KINDS[kind] | options))


def start_values(path):
    """Every parameter at its start value, as OpenModelica passes them."""
    kinds = {"Integer": int, "Int32": int, "Boolean": lambda text: text == "true"}
    return {
        v.name: kinds.get(v.type, float)(v.start)
        for v in fmpy.read_model_description(path).modelVariables
        if "parameter" in (v.causality, v.variability)
    }


class Master:
    interface = "coSimulation"

    def __init__(self, path, start_s=0, name=None, **parameters):
        description = fmpy.read_model_description(path)
        self.version = description.fmiVersion[0]
        self.variables = {v.name: v for v in description.modelVariables}
        self.outputs = [name for name, v in self.variables.items() if v.causality == "output"]
        folder = fmpy.extract(path, Path(tempfile.mkdtemp(dir=".")).resolve())
        interface = getattr(description, self.interface)
        self.fmu = _CLASSES[self.version, self.interface](
            guid=description.guid,
            unzipDirectory=folder,
            modelIdentifier=interface.modelIdentifier,
            instanceName=name,
        )
        self.fmu.instantiate(loggingOn=True)
        self.initialise(start_s, **parameters)

    def initialise(self, start_s=0, **parameters):
        self.time_s = start_s
        self.set(**parameters)
        if self.version == "1":
            self.fmu.initialize(tStart=start_s)
            return
        if self.version == "2":
            self.fmu.setupExperiment(startTime=start_s)
        self.fmu.enterInitializationMode(**{"startTime": start_s} if self.version == "3" else {})
        self.fmu.exitInitializationMode()

    def set(self, **values):
        for name, value in values.items():
            variable = self.variables[name]
            getattr(self.fmu, f"set{variable.type}")([variable.valueReference], [value])

    def get(self, *names):
        getter = self.fmu.getFloat64 if self.version == "3" else self.fmu.getReal
        return list(getter([self.variables[name].valueReference for name in names]))

    def step(self, step_s):
        self.fmu.doStep(self.time_s, step_s)
        self.time_s += step_s

    def saved(self):
        """The FMU's state, as bytes."""
        if self.version == "3":
            return self.fmu.serializeFMUState(self.fmu.getFMUState())
        return self.fmu.serializeFMUstate(self.fmu.getFMUstate())

    def restore(self, saved):
        if self.version == "3":
            self.fmu.setFMUState(self.fmu.deserializeFMUState(saved))
        else:
            self.fmu.setFMUstate(self.fmu.deSerializeFMUstate(saved))

    def record(self, steps_s, *names):
        """The values before each step, and after the last."""
        rows = [self.get(*names)]
        for step_s in steps_s:
            self.step(step_s)
            rows.append(self.get(*names))
        return np.array(rows).T
