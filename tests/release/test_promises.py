"""What every later release must keep. Add to the recorded files; never change what they hold."""

import inspect
from pathlib import Path

import fmpy
import pytest
from release.checksums import HERE, RECORDED, checksum

import dhw_fmu
from dhw_fmu.cli import cli as commands
from dhw_fmu.cli.fmus import build_all
from dhw_fmu.core.settings.declarations import KEYS
from dhw_fmu.formats.registry import FORMATS
from dhw_fmu.loading import presets

ATTRIBUTES = {
    "Model": "name daily_volume_l households step_s days start_day year seed daylight_saving "
    "max_flow_l_per_h notes save",
    "Profile": "flow_l_per_h heat_flow_w supply_flow_l_per_h tap_temp_c cold_temp_c step_s days "
    "start_day year name notes volume_l energy_kwh peak_l_per_h resample to_pandas __add__ "
    "stats plot draws __mul__ __rmul__ __truediv__ circulation_heat_flow_w circulation_kwh read_as",
}
FIGURES = (
    "stats",
    "compare rdp1 rdp2",
    "store-test",
    "store-load --volume-l 200 --heater-power-w 3000",
    "store-size --volume-l 200 --seeds 2",
    "store-size --heater-power-w 9000 --seeds 2",
    "store-size --curve --seeds 2",
    "peaks flats --households 2 --seeds 2",
)
FMUS = {
    "python": "build --set persons=4",
    "standalone": "build --fmi 3 --inputs --set persons=4",
    "store": "store-build",
}


@pytest.mark.parametrize("name", RECORDED)
def test_a_stored_model_gives_the_same_profile(name):
    assert checksum(name) == RECORDED[name]


def test_every_preset_and_stored_model_has_a_checksum():
    stored = [path.relative_to(HERE).as_posix() for path in HERE.glob("format*/*.toml")]
    names = {*presets.names(), *stored}
    new = [f'"{name}": "{checksum(name)}"' for name in sorted(names - RECORDED.keys())]
    assert not new, f"add to checksums.json: {', '.join(new)}"
    assert RECORDED.keys() == names


def python_names(year):
    for name in dhw_fmu.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(dhw_fmu, name)):
            for place, argument in enumerate(inspect.signature(function).parameters.values(), 1):
                position = f" at {place}" * (argument.kind is argument.POSITIONAL_OR_KEYWORD)
                yield f"python {name}: {argument.replace(annotation=argument.empty)}{position}"
    for owner in (year, year.model):
        kind = type(owner).__name__
        yield from (f"python {kind}.{a}" for a in ATTRIBUTES[kind].split() if hasattr(owner, a))


def command_names(cli):
    for name, command in (commands.commands | {"build_fmu.py": build_all}).items():
        for parameter in command.params:
            yield f"command {name}: {' '.join(parameter.opts)}"
            yield from (
                f"command {name}: {parameter.opts[-1]} {choice}"
                for choice in getattr(parameter.type, "choices", ())
            )
    for line in FIGURES:
        keys = cli(*line.split(), "--set", "days=2", "--json").json
        yield from (f"json {line.split()[0]}: {key}" for key in keys)
    Path("a.csv").write_text("name,days\nA,1")
    yield from (f"district summary: {key}" for key in dhw_fmu.generate_district("a.csv", "a")[0])
    for kind, line in FMUS.items():
        cli(*line.split(), "-o", "a.fmu")
        for v in fmpy.read_model_description("a.fmu").modelVariables:
            yield f"fmu {kind}: {v.valueReference} {v.name} {v.causality} {v.type} {v.unit}"


def public_names(year, cli):
    keys = (f"key {table or 'top'}: {key}" for table in KEYS for key in KEYS[table])
    others = [*(f"format {name}" for name in FORMATS), *(f"preset {n}" for n in presets.names())]
    return sorted({*python_names(year), *command_names(cli), *keys, *others})


def test_the_public_names_are_the_recorded_ones(year, cli):
    recorded = set((HERE / "public_names.txt").read_text().splitlines())
    current = set(public_names(year, cli))
    assert sorted(recorded - current) == [], "these released names are gone"
    assert sorted(current - recorded) == [], "if these are public, add them to public_names.txt"
