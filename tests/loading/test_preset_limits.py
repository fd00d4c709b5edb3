"""A preset's limits stay with its model, until the user changes what they are about."""

import csv
import html
import re
from pathlib import Path

import pytest
from helpers.files import ROOT, saved

from dhw_fmu import fit_model, generate, load_model, peaks, presets, size_store
from dhw_fmu.loading.preset_evidence import EVIDENCE
from dhw_fmu.loading.preset_limits import limits_of, origin_of, preset_of

OWN_HOURS = {"daily_shape.all_days": [1] * 7 + [9] + [1] * 16}


def told(model, **settings):
    return " ".join(limits_of(load_model(model, **settings)))


def test_every_preset_says_where_it_comes_from():
    assert sorted(EVIDENCE) == sorted(presets())
    assert "Norwegian" in origin_of(load_model("measured-hotel", persons=40))
    assert "changes" not in origin_of(load_model("flats-europe", households=24, persons=48))
    assert "changes" in origin_of(load_model("flats-europe", daily_volume_l=100))


@pytest.mark.parametrize("name", presets())
def test_a_saved_model_keeps_the_limits_even_without_its_comments(name):
    preset = load_model(name, days=7)
    preset.save("mine.toml")
    assert preset_of(load_model("mine.toml")) == name
    bare = load_model(saved("bare.toml", re.sub("#.*", "", Path("mine.toml").read_text("utf-8"))))
    assert (limits_of(bare), origin_of(bare)) == (limits_of(preset), origin_of(preset))


def test_a_file_of_an_earlier_version_is_known():
    assert preset_of(load_model(ROOT / "tests/release/format1/task26-1min.toml")) == "task26-1min"
    load_model("hotel", persons=300).save("a.toml")
    without_key = re.sub("(?m)^dwellings.*", "", Path("a.toml").read_text("utf-8"))
    assert told(saved("old.toml", without_key)) == told("hotel")


@pytest.mark.parametrize(
    ("preset", "words", "change"),
    [
        ("hotel", "too flat", OWN_HOURS),
        ("hotel", "52 to 65 % too low", {"categories.shower.duration_s": 480}),
        ("hotel", "an assumption", {"daily_volume_per_person_l": 55}),
        ("hospital", "31 to 46 % smaller", OWN_HOURS),
        ("hospital-wards", "three to four times", {"daily_volume_l": 5000}),
        ("student-hall", "33 % too low", {"yearly_energy_kwh": 80_000}),
        ("office", "an assumption", {"daily_volume_l": 300}),
        ("multi-family", "29 to 41 % above", {"categories.shower.duration_s": 480}),
        ("task26-1min", "over 70 % above", {"categories.shower.duration_s": 480}),
        ("single-family", "a round figure", {"daily_volume_l": 150}),
    ],
)
def test_a_limit_goes_with_its_subject_and_the_others_stay(preset, words, change):
    assert words in told(preset, persons=77, seed=5)
    load_model(preset, set=change).save("changed.toml")
    others = [limit for limit in limits_of(load_model(preset)) if words not in limit]
    assert limits_of(load_model("changed.toml")) == others
    assert limits_of(load_model(preset, set=change)) == others


def test_flats_points_to_the_european_preset_except_in_north_america():
    assert '"flats-europe"' in told("flats", households=24)
    assert told("flats", year=2027, set={"calendar.country": "us"}) == ""


def test_a_fitted_model_has_no_preset_whatever_its_file_is_called():
    fitted = fit_model(generate("flats", households=6, days=30, step_s=3600), households=6)
    fitted.save("hotel.toml")
    assert preset_of(fitted) is preset_of(load_model("hotel.toml")) is None


def test_a_plain_profile_has_no_word_of_them(cli):
    assert cli("generate", "hotel", "--set", "days=2", "-o", "a.txt").err == ""


@pytest.mark.parametrize(
    "preset", ["hotel", "hospital", "hospital-wards", "student-hall", "office"]
)
def test_they_stand_beside_a_size_and_a_peak_and_in_the_report(cli, preset):
    cli("init", preset, "--set", "days=7", "-o", "mine.toml")
    limits = limits_of(load_model(preset))
    sized, figures = cli("store-size", "mine.toml", "--seeds", 2), cli("stats", "mine.toml")
    cli("report", "mine.toml", "-o", "a.html")
    report = html.unescape(Path("a.html").read_text("utf-8"))
    for limit in limits:
        assert limit in " ".join((sized.out + sized.err).split()) and limit in figures.err
        assert limit.partition(". ")[0] in report
    assert limits and set(limits) <= set(size_store("mine.toml", seeds=2)["notes"])
    assert origin_of(load_model(preset)) in report


def test_they_stand_beside_the_peaks_of_flats():
    model = load_model("flats", households=2, days=7)
    assert set(limits_of(model)) <= set(peaks(model, seeds=2).notes) and limits_of(model)


@pytest.mark.parametrize("more", [(), ("--sum-only",)])
def test_they_stand_beside_the_peaks_of_a_district(cli, more):
    table = saved("a.csv", "name,model\nInn,hotel\nHome,flats-europe\n")
    run = cli("district", table, "--set", "days=7", "--jobs", 1, "-o", "out", *more)
    with open("out/summary.csv", encoding="utf-8", newline="") as file:
        assert [row["preset_limits"] for row in csv.DictReader(file)] == [told("hotel"), "", ""]
    assert "limits of the presets of 1 of" in run.out and run.err == ""


@pytest.mark.parametrize(
    ("settings", "is_told"),
    [
        ({"households": 100}, True),
        ({"households": 50}, False),
        ({"households": 100, "daily_volume_l": 12_000}, False),
    ],
)
def test_the_store_of_a_large_european_block_is_said_to_be_below_the_formula(settings, is_told):
    notes = size_store("flats-europe", days=7, seeds=2, **settings)["notes"]
    assert any("formula of COSTIC" in note for note in notes) == is_told
