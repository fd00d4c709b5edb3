"""Windows and Linux ARM give the years that Linux on Intel gives, bit for bit."""

import hashlib
import shutil
from pathlib import Path
from typing import NamedTuple

import fmpy
import numpy as np
import pytest
from helpers.files import ROOT, saved
from helpers.needs import program
from helpers.processes import python, run
from helpers.random_models import outcome, random_model
from release.checksums import HERE, RECORDED, checksum

import dhw_fmu

pytestmark = pytest.mark.slow

HEADERS = Path(fmpy.__file__).parent / "c-code"
RANDOM_MODELS = 60

on_both = pytest.mark.parametrize("system", ["windows", "arm"], indirect=True)


@on_both
@pytest.mark.parametrize("engine", ["c", "numpy"])
def test_the_checksums_hold_in_each_engine(system, engine):
    said = system.python(HERE / "checksums.py", env={"DHW_FMU_ENGINE": engine})
    assert said.strip() == f"{len(RECORDED)} checksums hold"


GENERATE = f"""
import hashlib, sys
sys.path.append(sys.argv[1])
from helpers.random_models import outcome, random_model
from dhw_fmu import generate

def digest(profile):
    series = profile.flow_l_per_h, profile.heat_flow_w, profile.supply_flow_l_per_h
    return hashlib.sha256(b"".join(one.tobytes() for one in series)).hexdigest(), profile.notes

for number in range({RANDOM_MODELS}):
    print(number, ascii(outcome(lambda: digest(generate(random_model(number))))))
"""


@on_both
def test_the_c_engine_makes_random_models_as_numpy_does_here(system, linux):
    expected = linux.python("-c", GENERATE, ROOT / "tests", env={"DHW_FMU_ENGINE": "numpy"})
    said = system.python("-c", GENERATE, ROOT / "tests", env={"DHW_FMU_ENGINE": "c"})
    assert said.splitlines() == expected.splitlines()
    assert expected.count(" ('") > RANDOM_MODELS / 2  # the others are refused


class Fmu(NamedTuple):
    folder: Path
    arguments: list  # of record.c, from the GUID to the count of steps
    digest: str = ""  # of all outputs on this machine

    def recorded(self, system, master, library=None):
        library = library or next(self.folder.glob(f"binaries/{system.folder}/*"))
        out = self.folder.parent / "out"
        places = map(system.path, (library, self.folder))
        system.run(master, *places, *self.arguments, system.path(out))
        return np.fromfile(out).reshape(-1, 4)


def compiled_master(system, folder):
    master = folder / f"{system.name}.exe"
    run(
        program(system.compiler),
        "-O",
        f"-I{HEADERS}",
        ROOT / "tests/platforms/record.c",
        "-o",
        master,
    )
    return master


@pytest.fixture(scope="module")
def fmus(linux, tmp_path_factory):
    """The standalone FMUs of the models with a checksum and of random ones, checked here."""
    home = tmp_path_factory.mktemp("fmus")
    master, fmus = compiled_master(linux, home), {}
    assert {name: checksum(name) for name in RECORDED} == RECORDED
    models = {n: dhw_fmu.load_model(HERE / n if "/" in n else n) for n in RECORDED}
    for name, model in (models | {n: random_model(n) for n in range(RANDOM_MODELS)}).items():
        profile = outcome(lambda model=model: dhw_fmu.generate(model))
        if isinstance(profile, str):
            continue
        path = dhw_fmu.build_fmu(model, home / "a.fmu", runtime="standalone")
        description = fmpy.read_model_description(path, validate=False)
        start_s, flows = description.defaultExperiment.startTime, profile.flow_l_per_h
        folder = Path(fmpy.extract(path, home / str(len(fmus))))
        fmu = Fmu(folder, [description.guid, start_s, profile.step_s, len(flows)])
        outputs = fmu.recorded(linux, master)
        expected = np.column_stack([flows, profile.heat_flow_w, profile.supply_flow_l_per_h])
        assert np.allclose(outputs[:, :3], expected, rtol=1e-9, atol=1e-9), name
        fmus[name] = fmu._replace(digest=hashlib.sha256(outputs).hexdigest())
    assert len(fmus) > len(RECORDED) + RANDOM_MODELS / 2
    yield fmus
    shutil.rmtree(home)


def differing(fmus, system, library=None):
    master = compiled_master(system, Path.cwd())
    return [
        name
        for name, fmu in fmus.items()
        if hashlib.sha256(fmu.recorded(system, master, library)).hexdigest() != fmu.digest
    ]


@on_both
def test_the_fmus_library_gives_the_same_outputs_at_every_step(system, fmus):
    assert differing(fmus, system) == []


@on_both
def test_so_do_its_sources_compiled_by_gcc_with_no_flag_of_ours(system, fmus):
    folder = fmus["single-family"].folder
    names = fmpy.read_model_description(folder).buildConfigurations[0].sourceFileSets[0].sourceFiles
    sources, library = [folder / "sources" / name for name in names], Path("compiled.dll")
    run(
        program(system.compiler), "-O3", "-shared", "-fPIC", f"-I{HEADERS}", *sources, "-o", library
    )
    some = {name: fmus[name] for name in ["single-family", *list(fmus)[-20:]]}
    assert differing(some, system, library) == []


def test_on_arm_build_fmu_checks_the_fmu_that_fmpy_can_load_there(arm):
    said = arm.python(ROOT / "build_fmu.py")
    assert "FMI 3 hosts (checked: 73 000 l in FMPy)" in said
    assert said.count("cannot be run here") == 3


def test_on_arm_fmpy_runs_fmi_2_after_the_manuals_change(arm):
    manual = (ROOT / "docs/background/platforms.md").read_text(encoding="utf-8")
    python(saved("change.py", manual.partition("```python\n")[2].partition("```")[0]))
    simulate = "import fmpy; print(fmpy.simulate_fmu('house_arm.fmu')['volume_l'][-1])"
    assert float(arm.python("-c", simulate).split()[-1]) == pytest.approx(73000, abs=0.1)
