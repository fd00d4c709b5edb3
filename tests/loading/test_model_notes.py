"""Notes on models that are valid but probably not meant, and the name that init gives."""

from pathlib import Path

import pytest
from helpers.files import saved

from dhw_fmu import load_model, presets

DHWCALC = "single-family"
CATEGORY = "[categories.a]\nshare_percent = 100\nduration_s = 60\nmean_flow_l_per_h = "


@pytest.mark.parametrize(
    ("text", "key", "meant"),
    [
        ("households = 8\ndaily_volume_l = 2.000", "daily_volume_l = 2.000", "2000"),
        ("households = 9\nDaily_Volume_L = 150.000 # 1.000", "daily_volume_l = 150.000", "150000"),
        ("daily_volume_l = 1.250", "daily_volume_l = 1.250", "1250"),
        ("households = 24\nyearly_energy_kwh = 45.000", "yearly_energy_kwh = 45.000", "45000"),
        ("circulation.loss_w = 2.400", "circulation.loss_w = 2.400", "2400"),
        ("persons = 1.200", "persons = 1.200", "1200"),
        ("step_s = 3.000", "step_s = 3.000", "3000"),
        ("max_flow_l_per_h = 12.000", "max_flow_l_per_h = 12.000", "12000"),
        ("flow_limit = { household_l_per_h = 2.400 }", "flow_limit.household_l_per_h", "2400"),
        (CATEGORY + "1.400", "categories.a.mean_flow_l_per_h = 1.400", "1400"),
    ],
)
def test_a_number_that_looks_like_thousands_gets_a_note(text, key, meant):
    note = load_model(saved("a.toml", text)).notes[-1]
    assert note.startswith(key) and f"If you mean {meant}," in note


@pytest.mark.parametrize(
    "text",
    [
        "daily_volume_l = 123.456",
        "daily_volume_l = 200.0",
        "daily_volume_l = 200  # not 2.000",
        'name = "2.000"',
        "persons = 2.5",
        "[week]\nweekday_factors = [1.000, 1.000, 1.000, 1.000, 1.000, 1.250, 1.250]",
        "[temperatures]\ncold_temp_c = 9.125",
        CATEGORY + "480.000",
    ],
)
def test_a_plausible_decimal_gets_none(text):
    assert load_model(saved("a.toml", text)).notes == ()


@pytest.mark.parametrize("mend", [{"daily_volume_l": 200}, {"persons": 4}])
def test_the_note_goes_with_the_number(mend):
    file = saved("a.toml", "daily_volume_l = 2.000")
    assert load_model(load_model(file), seed=2).notes
    assert load_model(file, **mend).notes == load_model(load_model(file), **mend).notes == ()


@pytest.mark.parametrize(
    "arguments",
    [
        "generate --set daily_volume_l=2.000",
        "generate --set flow_limit={household_l_per_h=2.400}",
        "series --vary daily_volume_l=[1.000,2.000]",
    ],
)
def test_on_the_command_line_such_a_number_is_asked_about(cli, arguments):
    assert cli(*arguments.split(), "-o", "a.txt").refused("ambiguous")


def test_many_persons_in_one_household_get_a_note_that_names_households():
    crowded = load_model(DHWCALC, persons=60)
    assert "set households" in crowded.notes[0]
    assert load_model(crowded, seed=2).notes == crowded.notes
    assert load_model(DHWCALC, persons=60, daily_volume_per_person_l=30).notes == crowded.notes
    assert load_model(crowded, households=8).notes == ()
    assert load_model(DHWCALC, persons=6).notes == ()
    assert load_model("office", persons=600).notes == ()


def test_dhwcalcs_shape_for_many_households_points_to_flats():
    assert 'preset "flats"' in load_model(households=10).notes[0]
    assert 'preset "flats"' in load_model("dhwcalc-1cat", households=100).notes[0]
    assert load_model(DHWCALC, households=4).notes == ()
    assert load_model("multi-family", households=100).notes == ()


def test_a_series_tells_each_note_once(cli):
    settings = ["--set", "days=1", "--set", "persons=200"]
    told = cli("series", "--vary", "households=10:12", *settings, "-o", "a.txt").err
    assert (told.count("Take the preset"), told.count("set households")) == (1, 1)


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("multi-family", "house"),
        ("old.toml", "house"),
        ("nameless.toml", "house"),
        ("run.ini", "house"),
        ("named.toml", "Villa"),
    ],
)
def test_init_calls_a_model_after_its_file_unless_the_user_named_it(cli, source, name):
    saved("old.toml", 'name = "single-family"')
    saved("nameless.toml", "seed = 2")
    saved("named.toml", 'name = "Villa"')
    saved("run.ini", "[Main]\nFileName=DHW0001")
    cli("init", source, "-o", "house.toml")
    assert load_model("house.toml").name == name
    cli("init", "house.toml", "-o", "other.toml", "--set", "name=Hof 7")
    assert load_model("other.toml").name == "Hof 7"


def test_the_name_follows_a_renamed_file_into_the_deck(cli):
    cli("init", "-o", "house.toml", "--set", "days=2")
    cli("generate", Path("house.toml").rename("annex.toml"), "-o", "a.txt")
    deck = Path("a_type9.dck").read_text()
    assert "annex" in deck and "single-family" not in deck


@pytest.mark.parametrize(
    ("preset", "settings", "words"),
    [
        ("flats", {"households": 24, "daily_volume_l": 150}, "for each household is far"),
        ("flats", {"daily_volume_l": 3000}, "for each household is far"),
        ("flats", {"households": 24, "yearly_energy_kwh": 45}, "Check yearly_energy_kwh"),
        ("flats", {"daily_volume_per_person_l": 400}, "for each person is far"),
        ("single-family", {"persons": 4, "daily_volume_per_person_l": 4}, "for each person is far"),
        ("hotel", {"daily_volume_per_person_l": 5600}, "for each person is far"),
        ("flats", {"households": 24, "persons": 2}, "set persons_per_household"),
        ("flats", {"persons": 48}, "set households"),
        ("flats", {"households": 24, "floor_area_m2": 70}, "for all flats together"),
        ("flats", {"floor_area_m2": 1700}, "for all flats together"),
    ],
)
def test_a_volume_far_from_real_use_gets_one_note(preset, settings, words):
    (note,) = load_model(preset, **settings).notes
    assert words in note


def test_real_volumes_and_whole_buildings_as_one_household_get_none():
    models = [load_model(name) for name in presets()]
    models += [load_model("flats", households=1000, persons_per_household=n) for n in (1, 6)]
    models += [load_model("task26-6min", daily_volume_l=3200)]
    models += [load_model(DHWCALC, daily_volume_l=2000, max_flow_l_per_h=3000)]
    assert [model.notes for model in models if model.notes] == []


def test_a_shape_that_showers_and_baths_do_not_follow_gets_a_note():
    even = {"daily_shape.all_days": [1] * 24}
    assert 'does not apply to "shower", "bath"' in load_model("flats", **even).notes[0]
    without_own = {f"categories.{name}.daily_shape": None for name in ("shower", "bath")}
    assert load_model("flats", **even, **without_own).notes == ()
    assert load_model(DHWCALC, **even).notes == ()
