"""A C program calls the Modelica package's external functions, in the order of a Modelica tool."""

import re
import shutil
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from helpers.needs import program
from helpers.processes import run
from helpers.profiles import made
from helpers.random_models import outcome, random_model
from native.compiling import SANITIZE, sources

from dhw_fmu import Profile, generate, load_model
from dhw_fmu.fmu.variables import c_header
from dhw_fmu.hosts.modelica.binaries import library_name
from dhw_fmu.hosts.modelica.folder import write_package
from dhw_fmu.hosts.modelica.package import package_files
from dhw_fmu.hosts.modelica.sources import HOME_PRESETS

HERE = Path(__file__).parent / "modelica"
DAY_S = 86400
# It gives its volume for the whole building, and has two tap temperatures.
OWN = {
    "households": 3,
    "daily_volume_l": 500,
    "days": 28,
    "start_day": 100,
    "seed": 7,
    "categories__shower__tap_temp_c": 38,
    "temperatures__cold_amplitude_k": 4,
    "circulation__loss_w": 360,
    "circulation__hours": "05:30-23:00",
}
PER_HOUSEHOLD = {"circulation__loss_w": None, "circulation__loss_per_household_w": 80}
DEFAULTS = {
    "name": "Model.demand",
    "households": 3,
    "litresPerHousehold": 0,
    "circulationLossPerHousehold": 120,
    "seed": 7,
    "seedFromName": 0,
    "step": 60,
    "TSupply": 333.15,
    "use_TTapSet": 0,
    "TTapSet": 318.15,
    "use_TColdSet": 0,
    "TColdSet": 283.15,
    "countsHouseholds": 1,
    "start_s": 99 * DAY_S,
    "stop_s": 127 * DAY_S,
}
DIVIDES = "divides an hour, such as 60 or 900, not"
C_TYPES = {"String": "const char *", "Integer": "int", "Boolean": "int", "Year": "void *"}


def generated_code(package):
    """What a tool makes of the external functions, by section 12.9 of the specification."""
    text = (package / "Internal.mo").read_text()
    parts = re.search(r"nTemperatures = (\d+)", text)[1]
    lines = [re.search(r'Include="(.*)",', text)[1].replace('\\"', '"')]
    for name, head, result, call in re.findall(
        r'(?s)function (\w+)((?:(?!\bend ).)*?)external "C" (?:(\w+) = )?(.*?)\s+annotation', text
    ):
        arguments = [
            f"{C_TYPES.get(kind, 'double')} {'*' if way == 'output' else ''}{argument}"
            for way, kind, argument in re.findall(r"(input|output) ([\w.]+) (\w+)", head)
            if argument != result
        ]
        call = re.sub(r"size\(\w+, 1\)", f"(size_t){parts}", call)
        returned, body = ("void *", f"return {call}") if result else ("void", call)
        lines.append(f"{returned} {name}({', '.join(arguments)}) {{ {body}; }}")
    return "\n".join(lines) + "\n", int(parts)


class Copy(NamedTuple):
    """What one copy of Demand said, and its rows from event to event."""

    said: str
    rows: np.ndarray | None

    def each_step(self, column, step_s=60):
        steps = ((self.rows[:, 1] - self.rows[:, 0]) / step_s).round().astype(int)
        return np.repeat(self.rows[:, column], steps)

    def flow_l_per_h(self, step_s=60):
        return self.each_step(2, step_s) * 3600


class Tool(NamedTuple):
    system: object
    package: Path
    executable: Path
    parts: int

    def __call__(self, *copies):
        jobs = []
        for number, changes in enumerate(copies):
            file = changes.get("file") or self.data(changes.get("preset", "own"))
            given = DEFAULTS | {"name": f"Model.copy{number}"} | changes
            jobs.append((self.system.path(file), [given[key] for key in DEFAULTS]))
        lines = (f"{file}\t{' '.join(map(str, values))}\n" for file, values in jobs)
        Path("jobs").write_text("".join(lines), encoding="utf-8")
        said = self.system.run(self.executable, "jobs").splitlines()
        for number, (_, (name, *_)) in enumerate(jobs):
            file = Path(f"{number}.bin")
            rows = np.fromfile(file).reshape(-1, 8 + 2 * self.parts) if file.exists() else None
            file.unlink(missing_ok=True)
            yield Copy("\n".join(line for line in said if f" {name}: " in line), rows)

    def data(self, preset):
        return self.package / f"Resources/Data/{preset.replace('-', '_')}.bin"


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    """Written in one place, and then moved."""
    folder = tmp_path_factory.mktemp("modelica")
    write_package(made(**OWN), folder / "DHW")
    (folder / "Jürgens Modelle (1)").mkdir()
    return Path(shutil.move(folder / "DHW", folder / "Jürgens Modelle (1)"))


@pytest.fixture(
    scope="module",
    params=[
        "linux",
        *(pytest.param(way, marks=pytest.mark.slow) for way in ("sanitized", "windows", "arm")),
    ],
)
def tool(request, package, tmp_path_factory):
    way, work = request.param, tmp_path_factory.mktemp("tool")
    system = request.getfixturevalue("linux" if way == "sanitized" else way)
    compiler, name = program(system.compiler), library_name()
    code, parts = generated_code(package)
    (work / "model.c").write_text(code)
    strict = ["-std=c89", "-pedantic", "-Wall", "-Werror"]
    includes = [f"-I{HERE}", f"-I{package}/Resources/Include"]
    run(compiler, *strict, *includes, "-c", "model.c", cwd=work)
    libraries = package / "Resources/Library" / system.folder
    if way == "sanitized":
        (work / "variables.h").write_text(c_header())
        own = sources("modelica", "player", "method")
        linked = [*SANITIZE, "-I.", f"-DDHW_LIBRARY={name}", *own]
    elif way == "windows":
        linked = [libraries / f"{name}.lib"]
        shutil.copy(libraries / f"{name}.dll", work)
    else:
        linked = [f"-L{libraries}", f"-Wl,-rpath,{libraries}", f"-l{name}"]
    run(compiler, f"-DPARTS={parts}", HERE / "host.c", "model.o", *linked, "-o", "a.exe", cwd=work)
    return Tool(system, package, work / "a.exe", parts)


def outputs_of(profile):
    """By their columns in a copy's rows."""
    return {
        2: profile.flow_l_per_h / 3600,
        3: profile.tap_temp_c + 273.15,
        4: profile.cold_temp_c + 273.15,
        5: profile.heat_flow_w,
        6: profile.supply_flow_l_per_h / 3600,
        7: profile.circulation_heat_flow_w,
    }


def temperatures(tap_c=None, cold_c=None):
    """The dialog's entries for them."""
    given = {"TTapSet": tap_c, "TColdSet": cold_c}
    return {
        key: value
        for name, temp_c in given.items()
        if temp_c is not None
        for key, value in ((f"use_{name}", 1), (name, temp_c + 273.15))
    }


def test_every_output_is_that_of_generate(tool):
    (copy,), profile = tool({}), made(**OWN)
    assert copy.said.endswith("message: Model.copy0: 3 households, 500 l/day, seed 7")
    expected = outputs_of(profile) | {
        8: profile.tap_flows[0].flow_l_per_h / 3600,
        9: profile.tap_flows[1].flow_l_per_h / 3600,
    }
    for column, values in expected.items():
        assert np.allclose(copy.each_step(column), values, rtol=1e-12, atol=0), column
    assert np.allclose(copy.rows[:, 8 + tool.parts :][:, :2], [311.15, 318.15])


@pytest.mark.parametrize(("tap_c", "cold_c"), [(50, None), (None, 14), (38, 7.5), (36, 5)])
def test_the_dialogs_temperatures_act_as_the_models_keys(tool, tap_c, cold_c):
    (copy,) = tool(temperatures(tap_c, cold_c))
    keys = {"temperatures__tap_temp_c": tap_c or 45, "temperatures__cold_temp_c": cold_c or 10}
    for column, values in outputs_of(made(**OWN | keys)).items():
        assert np.allclose(copy.each_step(column), values, rtol=1e-12, atol=0), column


def test_they_act_on_every_kind_of_source_and_keep_its_litres_and_seasons(tool):
    period = {"start_s": 0, "stop_s": 365 * DAY_S, "step": 3600, "households": 1, "seed": 1}
    monthly = {"temperatures__monthly_cold_temp_c": [7, 6, 7, 8, 10, 12, 14, 15, 14, 12, 10, 8]}
    by_energy = made(step_s=3600, yearly_energy_kwh=3000, temperatures__cold_amplitude_k=4)
    by_month = made(step_s=3600, **monthly)
    fixed = by_month.with_tap_flows(by_month.tap_flows, 3600, model=None)
    for number, profile in enumerate([by_energy, by_month, fixed]):
        Path(f"{number}.own").write_bytes(package_files(profile)["Resources/Data/own.bin"])
        (copy,) = tool(period | temperatures(52, 13) | {"file": f"{number}.own"})
        cold_c = profile.cold_temp_c - profile.cold_temp_c.mean() + 13
        assert np.allclose(copy.flow_l_per_h(3600), profile.flow_l_per_h)
        assert np.allclose(copy.each_step(4, 3600), cold_c + 273.15)
        assert np.allclose(copy.each_step(5, 3600), profile.flow_l_per_h * 1.163 * (52 - cold_c))


def test_a_tap_temperature_that_would_change_nothing_is_refused(tool):
    write_package(made("eu-l", days=1), Path("Cycle"))
    (copy,) = tool({"file": "Cycle/Resources/Data/own.bin", "households": 1} | temperatures(50))
    assert copy.rows is None and "TTapSet would change nothing" in copy.said


def test_the_parts_have_room_for_draws_that_the_dialog_sets_apart():
    files = package_files(made(days=1, categories__shower__tap_temp_c=45))
    assert b"nTemperatures = 2 " in files["Internal.mo"]


def test_dhwcalcs_default_for_several_households_gets_a_warning(tool):
    asked = [("single-family", 24), ("single-family", 1), ("flats-europe", 24)]
    copies = tool(*({"preset": preset, "households": count} for preset, count in asked))
    assert ["overstates the peaks" in copy.said for copy in copies] == [True, False, False]


def test_the_released_presets_keep_their_numbers():
    assert list(HOME_PRESETS)[:9] == [
        *("flats", "single-family", "multi-family", "no-bath", "measured-uk", "measured-canada"),
        *("dhwcalc-1cat", "task26-1min", "task26-6min"),
    ]


def test_each_preset_gives_the_year_of_generate(tool):
    year = {"households": 2, "seed": 5, "step": 360, "start_s": 0, "stop_s": 365 * DAY_S}
    copies = tool(*({"preset": preset, **year} for preset in HOME_PRESETS))
    for preset, copy in zip(HOME_PRESETS, copies, strict=True):
        model = load_model(preset)
        volume = {"daily_volume_l": model.daily_volume_l / model.households * 2}
        follows = "daily_volume_l" not in model.settings
        profile = made(preset, households=2, seed=5, step_s=360, **({} if follows else volume))
        assert np.allclose(copy.flow_l_per_h(360), profile.flow_l_per_h, rtol=1e-12), preset


@pytest.mark.parametrize("tool", ["linux"], indirect=True)
def test_a_random_models_package_gives_its_year_with_the_dialogs_defaults(tool):
    profiles = [outcome(lambda n=n: generate(random_model(n))) for n in range(16)]
    profiles = [profile for profile in profiles if isinstance(profile, Profile)]
    jobs = []
    for number, profile in enumerate(profiles):
        files = package_files(profile)
        Path(f"{number}.own").write_bytes(files["Resources/Data/own.bin"])
        text = (files["Internal.mo"] + files["Demand.mo"]).decode()
        defaults = dict(re.findall(r"parameter [\w.]+ (\w+)\S* = (\d\S*)", text))
        start_s = (profile.start_day - 1) * DAY_S
        period = {"start_s": start_s, "stop_s": start_s + profile.days * DAY_S}
        jobs.append(defaults | period | {"file": f"{number}.own"})
    assert len(profiles) > 10
    for profile, copy in zip(profiles, tool(*jobs), strict=True):
        for column, values in outputs_of(profile).items():
            assert np.allclose(copy.each_step(column, profile.step_s), values, rtol=1e-9), column


def test_the_volume_follows_the_households_though_the_model_gives_the_whole_buildings(tool):
    asked = [(6, 0, 1000), (6, 120, 720), (4, 125, 500), (3, 100, 300)]
    copies = tool(*({"households": n, "litresPerHousehold": each} for n, each, _ in asked))
    for (households, _, daily_l), copy in zip(asked, copies, strict=True):
        profile = made(**OWN | {"households": households, "daily_volume_l": daily_l})
        assert np.allclose(copy.flow_l_per_h(), profile.flow_l_per_h, rtol=1e-12)
        assert "households share" not in copy.said


@pytest.mark.parametrize("key", ["persons", "floor_area_m2", "yearly_energy_kwh"])
def test_the_volume_follows_the_households_however_the_model_gives_it(tool, key):
    value = {"persons": 7, "floor_area_m2": 210, "yearly_energy_kwh": 6000}[key]
    profile = made("flats", households=3, days=28, start_day=100, **{key: value})
    write_package(profile, Path("Own"))
    own = {"file": "Own/Resources/Data/own.bin"}
    doubled, typed = tool(own | {"households": 6}, own | {"litresPerHousehold": 90})
    for copy, daily_l in ((doubled, 2 * profile.model.daily_volume_l), (typed, 270)):
        assert copy.flow_l_per_h().mean() * 24 == pytest.approx(daily_l, rel=1e-4)
        assert "warning" not in copy.said


def test_the_circulation_follows_the_households_and_can_be_turned_off(tool):
    write_package(made(**OWN | PER_HOUSEHOLD), Path("Each"))
    each = {"file": "Each/Resources/Data/own.bin"}
    off = {"circulationLossPerHousehold": 0}
    hours_and_w = [
        ({"households": 5}, 17.5, 600),
        ({"households": 5} | each, 17.5, 600),
        (off, 24, 0),
        (off | each, 24, 0),
        ({"preset": "flats"}, 24, 360),
    ]
    copies = tool(*(changes for changes, _, _ in hours_and_w))
    for (_, hours, loss_w), copy in zip(hours_and_w, copies, strict=True):
        by_minute = copy.each_step(7)
        assert by_minute.max() == loss_w and by_minute.mean() == pytest.approx(loss_w * hours / 24)


def test_the_year_repeats_from_any_start(tool):
    first, before = tool({}, {"start_s": -13 * DAY_S + 0.5, "stop_s": 15 * DAY_S})
    assert np.array_equal(before.flow_l_per_h(), first.flow_l_per_h())


def test_a_copys_name_gives_its_seed_whatever_the_model_is_called(tool):
    names = ["A.flat[1].demand", "A.flat[2].demand", "Variant.flat[1].demand"]
    one, two, again = tool(*({"name": name, "seedFromName": 1} for name in names))
    seed = (7 + zlib.crc32(b"flat[1].demand")) % 2**31
    assert one.said.endswith(f"seed {seed}")
    assert np.allclose(one.flow_l_per_h(), made(**OWN | {"seed": seed}).flow_l_per_h, rtol=1e-12)
    assert np.array_equal(one.rows, again.rows)
    drawing = one.flow_l_per_h() > 0
    assert (one.flow_l_per_h() == two.flow_l_per_h())[drawing].mean() < 0.01


def test_a_bad_parameter_stops_with_a_message_that_names_it(tool):
    refused = [
        ({"households": 0}, "households must be a whole number from 1 to 1000000, not 0."),
        ({"seed": -1}, "seed must be a whole number from 0 to 2147483647, not -1."),
        *(
            ({"step": step}, f": step must be a whole number of seconds that {DIVIDES} {step}.")
            for step in (7, 0, -60, 90.5, 7200)
        ),
        (temperatures(tap_c=-228.15), "TTapSet must be from 273.15 K to 373.15 K, not 45 K."),
        (temperatures(cold_c=-263.15), "TColdSet must be from 273.15 K to 373.15 K, not 10 K."),
        (temperatures(cold_c=40), "a tap temperature is 38 degC, but the cold water reaches"),
        (temperatures(tap_c=5), "Raise TTapSet or lower TColdSet."),
        (temperatures(cold_c=2) | {"preset": "flats"}, "would fall to -2.7 degC. Raise TColdSet"),
        ({"litresPerHousehold": -5}, "litresPerHousehold must be a number from 0 to 100000"),
        ({"litresPerHousehold": "nan"}, "litresPerHousehold must be a number"),
        ({"circulationLossPerHousehold": -1}, "circulationLossPerHousehold must be a number"),
        ({"TSupply": 60}, "not 60 K. 60 degC is 333.15 K."),
        ({"file": "gone%s.bin"}, "gone%s.bin is missing or damaged."),
        ({"file": "cut.bin"}, "cut.bin is missing or damaged."),
    ]
    Path("cut.bin").write_bytes(tool.data("own").read_bytes()[:-8])
    *copies, sound = tool(*(changes for changes, _ in refused), {})
    for (_, words), copy in zip(refused, copies, strict=True):
        assert copy.rows is None and copy.said.startswith("error: Model.copy")
        assert words in copy.said
    assert sound.rows is not None


def test_a_note_of_the_engine_is_a_warning(tool):
    limited = OWN | {"max_flow_l_per_h": 800}
    write_package(made(**limited), Path("Limited"))
    (copy,) = tool({"file": "Limited/Resources/Data/own.bin", "households": 30})
    crowded = made(**limited | {"households": 30, "daily_volume_l": 5000})
    assert f"warning: Model.copy0: {crowded.notes[-1]}" in copy.said


def test_a_fixed_profile_is_played_as_it_is(tool):
    flows = np.tile([0.0, 600, 0, 0, 120, 0], 240)
    write_package(Profile(flows, 60), Path("Meter"))
    fixed = {"file": "Meter/Resources/Data/own.bin", "households": 1}
    fixed |= {"start_s": 0, "stop_s": DAY_S}
    played, means, refused = tool(fixed, fixed | {"step": 360}, fixed | {"households": 2})
    assert np.allclose(played.flow_l_per_h(), flows)
    assert np.allclose(means.flow_l_per_h(360), 120)
    assert "a fixed profile of 2 880 l/day" in played.said
    assert "Keep households = 1" in refused.said


@pytest.mark.parametrize("folder", ["linux64", "aarch64-linux"])
def test_the_library_exports_only_names_that_start_with_its_own(package, linux, folder):
    (library,) = (package / "Resources/Library" / folder).iterdir()
    symbols = run(program("nm"), "--dynamic", "--defined-only", library).split()[2::3]
    assert symbols == [f"{library_name()}_{name}" for name in ("free", "new", "values")]
