"""Python, the commands, the page and a district's row give the same figures and the same notes."""

import json
import random
import shlex
import warnings
from pathlib import Path
from urllib.parse import unquote

import pytest
from helpers.files import saved
from helpers.page_visitor import Client, serving

import dhw_fmu
from dhw_fmu.core.messages import as_typed
from dhw_fmu.core.settings.keys import overridden
from dhw_fmu.loading import presets
from dhw_fmu.loading.model_toml import parse_toml
from dhw_fmu.ui.messages import for_page


@pytest.fixture(scope="module")
def client():
    with serving() as address:
        yield Client(address)


def random_building(seed):
    """Many of them get a note: too many persons, DHWcalc's shape for a block, and so on."""
    chance = random.Random(seed)
    preset = chance.choice(["flats", "flats", "single-family", "hotel", "measured-uk"])
    keys = {"days": chance.randint(3, 9), "seed": chance.randrange(10_000)}
    if preset != "hotel":
        keys["households"] = chance.choice([2, 6, 12])
    keys |= chance.choice([{}, {"persons": chance.choice([1, 20, 150])}, {"daily_volume_l": 35.5}])
    keys |= chance.choice([{}, {"step_s": 900}, {"temperatures.cold_temp_c": 13}])
    keys |= chance.choice([{}, {"circulation.loss_w": 400}])
    return preset, keys


def options(keys):
    return [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]


def printed_notes(outcome):
    assert outcome.status == 0, outcome.err
    return [line.removeprefix("Note: ") for line in outcome.err.splitlines()]


def form(preset, keys):
    return overridden(parse_toml(presets.text(preset)), keys)


@pytest.mark.parametrize("seed", range(12))
def test_a_profile_is_the_same_by_all_four_ways(seed, cli, client):
    preset, keys = random_building(seed)
    profile = dhw_fmu.generate(preset, **keys)
    figures, notes = profile.stats(), [as_typed(note) for note in profile.notes]

    command = cli("stats", preset, "--json", *options(keys))
    assert (command.json, printed_notes(command)) == (figures, list(map(as_typed, figures.notes)))

    picture = client.ask("picture", preset, settings=form(preset, keys))
    assert picture["notes"] == [for_page(note, "en") for note in figures.notes]
    files = client.ask("download", preset, settings=form(preset, keys), tool="excel")
    [workbook] = dhw_fmu.write_profile(profile, "a.xlsx")
    assert list(files.values()) == [workbook.read_bytes()]

    cells = {"name": preset, "model": preset} | keys
    table = saved("a.csv", f"{','.join(cells)}\n{','.join(map(str, cells.values()))}")
    row, _ = dhw_fmu.generate_district(table, "district", sum_only=True)
    for key in ("volume_l", "energy_kwh", "peak_l_per_h", "peak_60min_kw", "circulation_kwh"):
        assert row[key] == pytest.approx(figures[key], rel=1e-12)
    assert row["notes"] == " ".join(notes)


@pytest.mark.parametrize("seed", range(12))
def test_a_written_file_has_the_same_bytes_and_notes(seed, cli, client):
    preset, keys = random_building(seed)
    source = {"origin": preset, "files": {}, "settings": form(preset, keys)}
    order = json.dumps({"sources": [source], "tool": "dhwcalc"})
    page_notes = json.loads(
        unquote(client.request("POST", "/api/download", order).getheader("Notes"))
    )
    [line] = client.ask("instructions", preset, settings=source["settings"], tool="dhwcalc")[
        "lines"
    ]
    *arguments, folder = shlex.split(line)[1:]
    command = cli(*arguments, f"command/{folder}")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        paths = dhw_fmu.write_profile(preset, folder, "dhwcalc", **keys)
    assert all(path.read_bytes() == Path("command", path).read_bytes() for path in paths)
    assert [str(warning.message) for warning in caught] == printed_notes(command)
    assert {(w.category, w.filename) for w in caught} <= {(dhw_fmu.ResultWarning, __file__)}
    assert len(page_notes) == len(caught)


@pytest.mark.parametrize("seed", range(6))
def test_a_store_is_the_same_by_python_the_command_and_the_page(seed, cli, client):
    preset, keys = random_building(seed)
    size = dhw_fmu.size_store(preset, heater_power_w=40_000, seeds=2, curve=True, **keys)
    words = ["store-size", preset, "--heater-power-w", 40_000, "--seeds", 2, "--curve"]
    command = cli(*words, "--json", *options(keys))
    assert command.json | {"notes": size["notes"]} == size
    assert printed_notes(command) == list(map(as_typed, size.notes))
    assert repr(size).startswith(cli(*words, *options(keys)).succeeded().out.rstrip())

    typed = {"heater_power_w": "40", "seeds": "2"}
    html = client.ask("store_size", preset, settings=form(preset, keys), sizing=typed)["section"][
        "html"
    ]
    in_the_model = form(preset, keys | {"sizing.heater_power_w": "40 kW", "sizing.seeds": "2"})
    assert client.ask("store_size", preset, settings=in_the_model)["section"]["html"] == html
    assert size.text.splitlines()[0] in html.replace("\u00a0", " ")
    assert html.count("<li>") == len(size.notes)


@pytest.mark.parametrize(
    ("line", "call"),
    [
        ("compare flats hotel", lambda **keys: dhw_fmu.compare("flats", "hotel", **keys)),
        (
            "peaks --seeds 2 --households 3",
            lambda **keys: dhw_fmu.peaks(seeds=2, households=3, **keys),
        ),
        (
            "store-test eu-l --volume-l 90",
            lambda **keys: dhw_fmu.store_test("eu-l", volume_l=90, **keys),
        ),
        (
            "store-load flats --volume-l 90 --heater-power-w 2000 --band-k 8",
            lambda **keys: dhw_fmu.store_load(
                "flats", volume_l=90, heater_power_w=2000, band_k=8, **keys
            ),
        ),
    ],
)
def test_a_function_has_the_figures_and_the_text_of_its_command(line, call, cli):
    figures, words = call(days=4), [*line.split(), "--set", "days=4"]
    assert figures == cli(*words, "--json").json
    assert repr(figures).startswith(cli(*words).succeeded().out.rstrip())
    assert "</table>" in figures._repr_html_()
