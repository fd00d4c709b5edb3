"""modelDescription.xml for FMI 1.0, 2.0 and 3.0, and buildDescription.xml."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..version import VERSION
from .c_sources import compiled_names
from .variables import INDICATOR, TIME, UNITS, Variable

_TOLERANCE = 1e-6  # without one, OpenModelica takes 1e-4 for the model around the FMU too


@dataclass(frozen=True)
class Description:
    """What an FMU says of itself. It holds no date, so that builds are reproducible."""

    fmi: int
    identifier: str
    text: str
    variables: tuple[Variable, ...]
    experiment_s: tuple[int, int, int]  # start, stop and step
    standalone: bool

    def of_causality(self, causality: str) -> list[Variable]:
        return [variable for variable in self.variables if variable.causality == causality]


def model_description(fmu: Description, guid: str) -> bytes:
    root = Element(
        "fmiModelDescription",
        {
            "fmiVersion": f"{fmu.fmi}.0",
            "modelName": fmu.identifier,
            "instantiationToken" if fmu.fmi == 3 else "guid": guid,
            "description": fmu.text,
            "generationTool": f"dhw-fmu {VERSION}",
            "variableNamingConvention": "structured",
        },
    )
    {1: _fill_fmi1, 2: _fill_fmi2, 3: _fill_fmi3}[fmu.fmi](root, fmu)
    return _xml(root)


def build_description(fmu: Description) -> bytes:
    """How to compile the standalone FMU's sources to a shared library."""
    # This is the version of the file's own format, which FMI 2 takes from FMI 3.
    root = Element("fmiBuildDescription", fmiVersion="3.0")
    configuration = _add(root, "BuildConfiguration", modelIdentifier=fmu.identifier)
    files = _add(configuration, "SourceFileSet", language="C11")
    for name in compiled_names():
        _add(files, "SourceFile", name=name)
    _add(files, "PreprocessorDefinition", name=f"FMI{fmu.fmi}_OVERRIDE_FUNCTION_PREFIX", value=1)
    return _xml(root)


def _xml(root: Element) -> bytes:
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    """Attributes that are None are left out."""
    texts = {
        name: str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in attributes.items()
        if value is not None
    }
    return SubElement(parent, tag, texts)


def _value(variable: Variable) -> dict[str, object]:
    convert = {"Real": float, "Integer": int, "Boolean": bool}[variable.type]
    return {
        "unit": variable.unit if variable.unit and variable.type == "Real" else None,
        "start": None if variable.start is None else convert(variable.start),
    }


def _naming(variable: Variable) -> dict[str, object]:
    return {
        "name": variable.name,
        "valueReference": variable.reference,
        "description": variable.description,
    }


def _kind(variable: Variable) -> dict[str, object]:
    return {
        "causality": variable.causality,
        "variability": "fixed" if variable.causality == "parameter" else "continuous",
        "initial": {"parameter": "exact", "output": "calculated"}.get(variable.causality),
    }


def _fill_fmi1(root: Element, fmu: Description) -> None:
    root.attrib |= {
        "modelIdentifier": fmu.identifier,
        "numberOfContinuousStates": "0",
        "numberOfEventIndicators": "0",
    }
    _add(root, "DefaultExperiment", startTime=fmu.experiment_s[0], stopTime=fmu.experiment_s[1])
    variables = _add(root, "ModelVariables")
    for variable in fmu.variables:
        is_parameter = variable.causality == "parameter"
        element = _add(
            variables,
            "ScalarVariable",
            **_naming(variable),
            variability="parameter" if is_parameter else "continuous",
            causality="internal" if is_parameter else variable.causality,
        )
        _add(element, variable.type, **_value(variable))
        if variable.causality == "output":
            dependency = _add(element, "DirectDependency")
            for source in fmu.of_causality("input") if variable.feedthrough else ():
                _add(dependency, "Name").text = source.name
    _add(
        _add(_add(root, "Implementation"), "CoSimulation_StandAlone"),
        "Capabilities",
        canHandleVariableCommunicationStepSize=True,
        canHandleEvents=True,
        canNotUseMemoryManagementFunctions=True,
    )


def _fill_fmi2(root: Element, fmu: Description) -> None:
    abilities: dict[str, object] = {
        "modelIdentifier": fmu.identifier,
        "needsExecutionTool": not fmu.standalone,
        "canNotUseMemoryManagementFunctions": True,
        "canGetAndSetFMUstate": True,
        "canSerializeFMUstate": True,
    }
    if fmu.standalone:
        root.set("numberOfEventIndicators", "1")
        _add_sources(_add(root, "ModelExchange", **abilities))
    stepping = _add(root, "CoSimulation", **abilities, canHandleVariableCommunicationStepSize=True)
    if fmu.standalone:
        _add_sources(stepping)
    _add_definitions(root, fmu)
    variables = _add(root, "ModelVariables")
    for variable in fmu.variables:
        element = _add(variables, "ScalarVariable", **_naming(variable), **_kind(variable))
        _add(element, variable.type, **_value(variable))
    index = {variable: place for place, variable in enumerate(fmu.variables, 1)}
    inputs = " ".join(str(index[variable]) for variable in fmu.of_causality("input"))
    structure = _add(root, "ModelStructure")
    outputs, initial = _add(structure, "Outputs"), _add(structure, "InitialUnknowns")
    for variable in fmu.of_causality("output"):
        follows = _follows_inputs(variable, fmu)
        _add(outputs, "Unknown", index=index[variable], dependencies=inputs if follows else "")
        known = [*fmu.of_causality("parameter"), *(fmu.of_causality("input") if follows else ())]
        depends = " ".join(map(str, sorted(index[source] for source in known)))
        _add(initial, "Unknown", index=index[variable], dependencies=depends)


def _follows_inputs(output: Variable, fmu: Description) -> bool:
    """In Model Exchange the energy up to a trial time does so too."""
    return output.feedthrough or (fmu.standalone and output.name == "energy_kwh")


def _add_sources(interface: Element) -> None:
    files = _add(interface, "SourceFiles")
    for name in compiled_names():
        _add(files, "File", name=name)


def _fill_fmi3(root: Element, fmu: Description) -> None:
    abilities = {"canGetAndSetFMUState": True, "canSerializeFMUState": True}
    _add(
        root,
        "ModelExchange",
        modelIdentifier=fmu.identifier,
        **abilities,
        needsCompletedIntegratorStep=True,
    )
    _add(
        root,
        "CoSimulation",
        modelIdentifier=fmu.identifier,
        **abilities,
        canHandleVariableCommunicationStepSize=True,
    )
    _add_definitions(root, fmu)
    variables = _add(root, "ModelVariables")
    for variable in fmu.variables:
        tag = {"Real": "Float64", "Integer": "Int32", "Boolean": "Boolean"}[variable.type]
        _add(variables, tag, **_naming(variable), **_kind(variable), **_value(variable))
    structure = _add(root, "ModelStructure")
    time = fmu.of_causality("independent")
    for tag, always in (("Output", time), ("InitialUnknown", time + fmu.of_causality("parameter"))):
        for variable in fmu.of_causality("output"):
            known = [
                *(fmu.of_causality("input") if _follows_inputs(variable, fmu) else ()),
                *always,
            ]
            depends = " ".join(map(str, sorted(source.reference for source in known)))
            _add(structure, tag, valueReference=variable.reference, dependencies=depends)
    if INDICATOR in fmu.variables:
        _add(
            structure,
            "EventIndicator",
            valueReference=INDICATOR.reference,
            dependencies=TIME.reference,
        )


def _add_definitions(root: Element, fmu: Description) -> None:
    """Units, log categories and the default experiment, which FMI 2 and 3 write alike."""
    units = _add(root, "UnitDefinitions")
    for name in dict.fromkeys(variable.unit for variable in fmu.variables if variable.unit):
        _add(_add(units, "Unit", name=name), "BaseUnit", **UNITS[name])
    categories = _add(root, "LogCategories")
    for status in ("Warning", "Error") if fmu.standalone else ("Warning", "Error", "Fatal"):
        _add(categories, "Category", name=f"logStatus{status}")
    start_s, stop_s, step_s = fmu.experiment_s
    _add(
        root,
        "DefaultExperiment",
        startTime=start_s,
        stopTime=stop_s,
        tolerance=_TOLERANCE,
        stepSize=step_s,
    )
