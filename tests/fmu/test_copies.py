"""Several FMUs, or several instances of one, in one host."""

import zlib
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from helpers.fmu_masters import KINDS, Master, built
from helpers.profiles import made


@pytest.mark.parametrize("kind", KINDS)
def test_copies_draw_their_own_year_if_their_name_is_in_the_seed(kind, capfd):
    path = built(kind, days=7, step_s=3600, seed=2**31 - 5)

    def week(name, **parameters):
        return Master(path, name=name, **parameters).record([3600] * 167, "flow_l_per_h")[0]

    assert np.array_equal(week("house.flat1"), week("house.flat2"))
    for name in ("house.flat1", "house.flat2"):
        seed = (2**31 - 5 + zlib.crc32(name.encode())) % 2**31
        expected = made(days=7, step_s=3600, seed=seed).flow_l_per_h
        assert np.array_equal(week(name, seed_from_instance_name=True), expected)
    assert "WARNING" not in capfd.readouterr().out


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", [None, "/tmp/model-x3f9/temp/0001_flat", r"C:\Temp\flat"])
@pytest.mark.parametrize("is_on", [False, True])
def test_a_name_that_cannot_tell_copies_apart_gets_one_warning(kind, name, is_on, capfd):
    """Without a name, FMPy takes the model identifier, as OpenModelica always does."""
    Master(built(kind, days=1), name=name, seed_from_instance_name=is_on).record([60], "volume_l")
    assert capfd.readouterr().out.count("give each copy another seed") == is_on


@pytest.mark.parametrize("kind", ["python", "fmi2", "fmi3"])
@pytest.mark.parametrize("other_is_on", [False, True])
def test_a_saved_state_continues_its_year_under_another_name(kind, other_is_on):
    path = built(kind, days=3, step_s=3600)
    first = Master(path, name="before", seed_from_instance_name=True)
    second = Master(path, name="after", seed_from_instance_name=other_is_on)
    first.record([3600] * 24, "flow_l_per_h")
    second.restore(first.saved())
    second.time_s = first.time_s
    flows = [master.record([3600] * 47, "flow_l_per_h") for master in (first, second)]
    assert flows[0].any() and np.array_equal(*flows)


def in_one_folder(kind, second_name):
    """The descriptions of two FMUs, of which the second has replaced the first one's files."""
    paths = [
        built(kind, made(name=name, days=days), f"{days}.fmu")
        for name, days in (("a", 1), (second_name, 2))
    ]
    for path in paths:
        fmpy.extract(path, Path("folder").resolve())
    return map(fmpy.read_model_description, paths)


def instance_of(description, guid):
    fmu = fmpy.fmi2.FMU2Slave(
        guid=guid,
        unzipDirectory=str(Path("folder").resolve()),
        modelIdentifier=description.coSimulation.modelIdentifier,
    )
    fmu.instantiate()
    return fmu


@pytest.mark.parametrize("kind", ["python", "fmi2"])
@pytest.mark.parametrize("second_name", ["a", "b"])
def test_an_fmu_whose_files_were_replaced_fails_by_its_guid(kind, second_name, capfd):
    first, second = in_one_folder(kind, second_name)
    instance_of(second, second.guid).freeInstance()
    with pytest.raises(Exception, match="instantiate"):
        instance_of(first, first.guid)
    assert "folder of its own" in capfd.readouterr().out


def test_it_fails_by_its_name_if_the_host_takes_the_guid_from_the_folder(capfd):
    first, second = in_one_folder("fmi2", "b")
    with pytest.raises(Exception, match="instantiate"):
        instance_of(first, second.guid)
    assert "folder of its own" in capfd.readouterr().out


def test_it_fails_by_its_check_variable_if_the_names_are_equal_too(capfd):
    first, second = in_one_folder("fmi2", "a")
    fmu = instance_of(first, second.guid)
    assert fmu.getReal([second.modelVariables[-1].valueReference]) == [0]
    with pytest.raises(FMICallException):
        fmu.getReal([first.modelVariables[-1].valueReference])
    assert "folder of its own" in capfd.readouterr().out
