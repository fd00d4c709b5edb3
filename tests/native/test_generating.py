"""In a host with no Python, the FMU makes the year that `generate` makes."""

import hashlib
import random
import zipfile

import numpy as np
import pytest
from helpers.profiles import made
from helpers.random_models import outcome, random_model
from release.checksums import HERE, RECORDED

import dhw_fmu
from dhw_fmu import generate, load_model

MODELS = 150
VOLUMES = [
    "daily_volume_l",
    "persons",
    "daily_volume_per_household_l",
    "persons_per_household",
    "floor_area_m2",
]


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    """Builds an FMU, once for all hosts, and gives its folder."""
    folders = {}

    def build(key, make_source):
        if key not in folders:
            folder = folders[key] = tmp_path_factory.mktemp("fmu")
            path = dhw_fmu.build_fmu(make_source(), folder / "a.fmu", runtime="standalone")
            with zipfile.ZipFile(path) as archive:
                archive.extractall(folder, ["modelDescription.xml", "resources/profile.bin"])
        return folders[key]

    return build


def series_of(profile):
    return np.array([profile.flow_l_per_h, profile.heat_flow_w, profile.supply_flow_l_per_h])


def random_parameters(number, model):
    r = random.Random(number)
    choices = {
        "seed": r.getrandbits(31),
        "daylight_saving": not model.daylight_saving,
        "households": r.choice([1, 2, 9]),
        "max_flow_l_per_h": r.choice([0, 8, 300, 2000.5, 70_000]),
        "temperatures.tap_temp_c": r.choice([38, 55, 9.5]),
        r.choice(VOLUMES): r.uniform(0, 40) ** 2 / r.choice([1, 40]),
        r.choice(["circulation.loss_w", "circulation.loss_per_household_w"]): r.uniform(1, 500),
        "daily_volume_per_person_l": 33.3,
        "temperatures.cold_temp_c": r.uniform(3, 20),
        "season.amplitude_percent": r.uniform(0, 100),
        "season.peak_day": r.uniform(0, 366),
        "week.weekend_ratio_percent": r.choice([0, 73.1]),
        "step_s": r.choice([30, 400, 900]),
    }
    return {name: value for name, value in choices.items() if r.random() < 0.3}


@pytest.mark.slow
def test_random_models_with_random_parameters_agree_bit_for_bit(host, unpacked):
    jobs, expected = [], []
    for number in range(MODELS):
        model = random_model(number)
        if isinstance(outcome(lambda model=model: generate(model)), str):
            continue
        folder = unpacked(number, lambda model=model: model)
        described = (folder / "modelDescription.xml").read_text(encoding="utf-8")
        parameters = {
            k: v for k, v in random_parameters(number, model).items() if f'"{k}"' in described
        }
        changes = parameters | {
            key: None for key in ["max_flow_l_per_h"] if parameters.get(key) == 0
        }
        jobs.append((folder, parameters))
        expected.append(
            outcome(lambda model=model, changes=changes: generate(load_model(model, **changes)))
        )
    refused = 0
    for job, profile, (series, said) in zip(jobs, expected, host.years(jobs), strict=True):
        said = said.replace("##", "#")
        if isinstance(profile, str):
            refused += 1
            assert series is None and said.endswith(profile.removeprefix("single-family: ")), job
        else:
            assert series is not None and series.tobytes() == series_of(profile).tobytes(), job
            of_fmus_only = ("households share", "overstates the peaks")
            notes = [n for n in said.split("Note: ")[1:] if not any(w in n for w in of_fmus_only)]
            assert notes == [note for note in profile.notes if "l/h" in note], job
    assert 5 < refused < len(jobs) / 2


@pytest.mark.slow
def test_every_released_checksum_holds(host, unpacked):
    folders = [
        unpacked(name, lambda name=name: HERE / name if "/" in name else name) for name in RECORDED
    ]
    years = host.years((folder, {}) for folder in folders)
    found = [hashlib.sha256(series.tobytes()).hexdigest()[:24] for series, _ in years]
    assert dict(zip(RECORDED, found, strict=True)) == RECORDED


def test_seed_households_and_litres_give_the_year_of_the_command(host, work, cli):
    sets = "--seed 7 --set households=12 --set daily_volume_l=1800"
    assert cli("generate", "-o", "a.txt", *sets.split()).status == 0
    job = (work / "fmu", {"seed": 7, "households": 12, "daily_volume_l": 1800})
    for series, said in host.years([job] * 3):  # FMI 1, 2 and 3
        assert np.array_equal(series[0], np.loadtxt("a.txt"))
        assert said.count("Note: ") == 1 and "overstates the peaks" in said


BAD = [
    {"households": 0},
    {"households": 1_000_001},
    {"seed": -1},
    {"step_s": 0},
    {"circulation.loss_w": -1},
    {"circulation.loss_w": 1, "circulation.loss_per_household_w": 1},
    {"daily_volume_l": 1, "daily_volume_per_household_l": 1},
    {"step_s": 7},
    {"daily_volume_per_household_l": -1},
    {"daily_volume_l": -0.5},
    {"daily_volume_l": float("nan")},
    {"daily_volume_l": 1e300},
    {"daily_volume_l": 1e9, "max_flow_l_per_h": 1e9},
    {"daily_volume_l": 5000, "max_flow_l_per_h": 150},
    {"daily_volume_l": 9000, "max_flow_l_per_h": 400},
    {"max_flow_l_per_h": 1e-7},
    {"max_flow_l_per_h": float("-inf")},
    {"season.amplitude_percent": 100.0001},
    {"season.peak_day": 367},
    {"week.weekend_ratio_percent": -1e-310},
    {"temperatures.tap_temp_c": 9.99},
    {"temperatures.tap_temp_c": 123456789012345},
    {"temperatures.cold_temp_c": 283.15},
]


def test_a_bad_parameter_fails_initialisation_in_the_words_of_the_package(host, work):
    years = host.years((work / "fmu", parameters) for parameters in BAD)
    for parameters, (series, said) in zip(BAD, years, strict=True):
        as_sent = {
            k: v if k in ("seed", "households", "step_s") else float(v)
            for k, v in parameters.items()
        }
        message = outcome(lambda as_sent=as_sent: made(**as_sent))
        assert series is None and said.partition(": ")[2] == message.partition(": ")[2]
        assert "nitializ" in said.partition(": ")[0]


@pytest.mark.slow
@pytest.mark.parametrize("host", ["sanitized"], indirect=True)
def test_each_allocation_may_fail(host, unpacked):
    settings = {
        "days": 9,
        "households": 8,
        "step_s": 90,
        "one_draw_at_a_time": True,
        "max_flow_l_per_h": 900,
        "circulation": {"loss_w": 100},
    }
    more = {"occupancy": {"values": [0, 1], "step_s": 43200}, "differences": {"draw_size_sigma": 1}}
    folder = unpacked("starved", lambda: load_model(**settings, **more))
    for _, said in host.years([(folder, {})] * 3, "starve"):
        assert int(said.removesuffix(" failures, each with its message")) > 100
