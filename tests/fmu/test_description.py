from dataclasses import replace
from io import BytesIO

import fmpy
import pytest
from fmpy.model_description import read_build_description
from fmpy.validation import validate_fmu
from helpers.fmu_masters import built

from dhw_fmu.fmu.archive import zipped
from dhw_fmu.fmu.description import Description
from dhw_fmu.fmu.variables import OUTPUTS, TIME, Variable

BARE = Description(2, "a", "", OUTPUTS[:1], (0, 60, 60), standalone=True)


@pytest.mark.parametrize("fmi", [1, 2, 3])
def test_a_boolean_parameter_is_valid_in_each_version(fmi):
    switch = Variable(104, "switch", "", "On or off", "parameter", "Boolean", 1)
    fmu = replace(BARE, fmi=fmi, variables=(*BARE.variables, switch, *[TIME][: fmi == 3]))
    content = BytesIO(zipped(fmu, "{1}", b"", {}))
    assert validate_fmu(content) == []
    read = fmpy.read_model_description(content).modelVariables[1]
    assert (read.type, read.start) == ("Boolean", "true")


def test_in_fmi_3_every_output_depends_on_time():
    read = fmpy.read_model_description(built("fmi3", inputs=True))
    unknowns = [*read.outputs, *read.initialUnknowns]
    assert unknowns and all("time" in [v.name for v in u.dependencies] for u in unknowns)


@pytest.mark.parametrize("kind", ["python", "fmi2", "fmi3"])
def test_warnings_and_errors_have_their_log_categories(kind):
    names = {category.name for category in fmpy.read_model_description(built(kind)).logCategories}
    assert {"logStatusWarning", "logStatusError"} <= names


@pytest.mark.parametrize("kind", ["fmi2", "fmi3"])
def test_the_build_description_is_valid_and_a_tolerance_is_declared(kind):
    path = built(kind)
    [configuration] = read_build_description(path, validate=True)
    assert configuration.modelIdentifier == "dhw_single_family"
    assert float(fmpy.read_model_description(path).defaultExperiment.tolerance) == 1e-6


def test_the_seven_outputs_on_openmodelicas_icon_are_those_that_people_connect():
    names = [
        variable.name for variable in fmpy.read_model_description(built("fmi2")).modelVariables
    ]
    assert names[0] == "flow_l_per_h"
    assert {"mass_flow_kg_per_s", "heat_flow_w", "tap_temp_c", "mains_temp_c"} < set(names[:7])
