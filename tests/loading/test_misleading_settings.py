"""Notes on settings that are allowed but mislead. Each one's advice is followed to its number."""

import re

import pytest
from helpers.files import saved
from helpers.profiles import daily_l, made

import dhw_fmu
from dhw_fmu import generate, load_model

AUGUST_AWAY = """year = 2027\nstart_day = 213\ndays = 31\npersons = 3
[[holidays]]\nfirst = "08-03"\nlast = "08-28"\n"""


def litres_in(note):
    return [float(re.sub(r"\s", "", text)) for text in re.findall(r"(\d[\d\s]*) l\b", note)]


def test_a_holiday_august_is_told_with_both_volumes(cli):
    outcome = cli("generate", saved("august.toml", AUGUST_AWAY), "-o", "a.txt")
    assert "leave out days and start_day" in outcome.err
    alone_l, within_l = litres_in(outcome.err)
    like_it = {"households": 200, "persons": 600, "step_s": 3600}
    year = made("august.toml", days=None, start_day=None, **like_it)
    assert alone_l == 3720 and not any("part of a year" in note for note in year.notes)
    assert within_l == pytest.approx(daily_l(year)[212:243].sum() / 200, rel=0.05)


@pytest.mark.parametrize(
    ("preset", "start_day", "days", "settings"),
    [
        ("office", 4, 5, {"persons": 5000}),  # Monday to Friday
        ("flats-europe", 182, 62, {"households": 50, "season__amplitude_percent": 30}),
        ("flats-europe", 350, 40, {"households": 50, "season__amplitude_percent": 30}),
    ],
)
def test_weekdays_and_the_season_are_told_too(preset, start_day, days, settings):
    settings |= {"year": 2027, "step_s": 3600, "day_to_day": None}
    (note,) = made(preset, start_day=start_day, days=days, **settings).notes
    year = made(preset, start_day=start_day, **settings)
    assert litres_in(note)[1] == pytest.approx(daily_l(year)[:days].sum(), rel=0.03)


def test_an_ordinary_week_or_month_gets_no_note():
    assert load_model("flats-europe", days=7).notes == ()
    assert load_model("flats-europe", start_day=213, days=31).notes == ()


def test_a_supply_below_the_tap_is_told(cli):
    model = saved("a.toml", "days = 7\n[temperatures]\nsupply_temp_c = 38")
    told = cli("generate", model, "--columns", "supply", "-o", "a.csv").err
    assert "A supply of 38 degC cannot give 45 degC" in told
    assert load_model(model, set={"temperatures.supply_temp_c": 45}).notes == ()
    (note,) = load_model("eu-l", set={"temperatures.supply_temp_c": 50}).notes
    assert "cannot give 55 degC" in note  # for washing up


def test_a_supply_below_the_tap_is_told_for_a_file_too(cli):
    cli("generate", "flats", "--set", "days=7", "-o", "a.csv")
    colder = ["--set", "temperatures.supply_temp_c=38"]
    assert "cannot give 45 degC" in cli("convert", "a.csv", *colder, "-o", "b.csv").err


@pytest.mark.parametrize(
    ("preset", "settings", "words"),
    [
        ("flats", {"persons": 3, "temperatures__tap_temp_c": 60}, "43 % more heat"),
        ("flats-europe", {"temperatures__tap_temp_c": 40}, "14 % less heat"),
        ("flats-europe", {"categories__taps__tap_temp_c": 55}, "11 % more heat"),
        ("single-family", {"temperatures__tap_temp_c": 60}, "43 % more heat"),
        ("measured-uk", {"temperatures__tap_temp_c": 60}, "43 % more heat"),
        ("hotel", {"temperatures__tap_temp_c": 60}, "43 % more heat"),
    ],
)
def test_another_tap_temperature_is_told_with_the_litres_of_the_same_heat(preset, settings, words):
    made(preset, step_s=3600, **settings).model.save("a.toml")
    (note,) = load_model("a.toml").notes
    assert words in note
    key, litres = re.search(r"set (\w+) to (.*)\.", note).groups()
    mended, usual = (
        made("a.toml", **{key: float(litres)}),
        made(preset, **{k: v for k, v in settings.items() if k == "persons"}),
    )
    assert mended.energy_kwh == pytest.approx(usual.energy_kwh, rel=0.01) and mended.notes == ()


@pytest.mark.parametrize("own", [{"daily_volume_l": 100}, {"yearly_energy_kwh": 2000}])
def test_the_users_own_volume_holds_at_any_tap_temperature(own):
    assert load_model("flats", set={"temperatures.tap_temp_c": 60}, **own).notes == ()


def test_a_whole_section_that_removes_the_cold_waters_season_is_told():
    (note,) = generate("flats", days=7, temperatures={"tap_temp_c": 45}).notes
    assert "removes the model's cold_amplitude_k, coldest_day." in note
    assert 'set={"temperatures.tap_temp_c": 45}' in note
    assert load_model("flats", **{"temperatures.tap_temp_c": 45}) == load_model("flats")


@pytest.mark.parametrize(
    "section",
    [
        {"temperatures": {"monthly_cold_temp_c": [9] * 12}},
        {"season": {"amplitude_percent": 0}},
        {"circulation": {"loss_w": 100}},
    ],
)
def test_a_whole_section_that_loses_nothing_by_accident_is_not(section):
    assert load_model("flats", **section).notes == ()


def in_hesse(year, **settings):
    calendar = {"country": "DE", "region": "HE", "school_holidays": True}
    return load_model("flats-europe", year=year, calendar=calendar, **settings)


def test_school_holidays_that_end_within_the_year_are_told(monkeypatch):
    from dhw_fmu.loading import lookups

    known = lookups._school_holidays("DE", "HE", range(2024, 2027))
    until_summer = [period for period in known if period[0] < "2026-09"]
    monkeypatch.setattr(lookups, "_school_holidays", lambda *_: until_summer)
    (note,) = in_hesse(2026).notes
    assert "known only up to 2026-08-07" in note  # the end of Hesse's summer holidays
    assert in_hesse(2026, days=200).notes == in_hesse(2025).notes == ()


def test_school_holidays_that_begin_within_the_year_are_told(monkeypatch):
    from dhw_fmu.loading import lookups

    known = lookups._school_holidays("DE", "HE", range(2025, 2028))

    def from_summer(_country, _region, years):
        return [one for one in known if one[0] > "2025-06" and int(one[0][:4]) in years]

    monkeypatch.setattr(lookups, "_school_holidays", from_summer)
    assert "known only from 2025-07-07" in in_hesse(2025).notes[0]
    assert in_hesse(2026).notes == ()


@pytest.mark.parametrize(
    ("country", "year", "is_told"),
    [("IL", 2027, True), ("sa", 2027, True), ("AE", 2020, True), ("AE", 2027, False)],
)
def test_a_weekend_on_friday_is_told(country, year, is_told):
    notes = load_model("office", year=year, calendar={"country": country}).notes
    assert ["Friday belongs to the weekend" in note for note in notes] == (
        [True] if is_told else []
    )


@pytest.mark.parametrize(
    "line",
    ["generate -o a.txt", "stats", "report -o a.html", "store-size --seeds 2", "init -o a.toml"],
)
def test_a_command_says_when_no_model_was_named(cli, line):
    command, *options = line.split()
    unnamed = cli(command, *options, "--set", "days=7")
    assert (unnamed.out + unnamed.err).count("No model was named") == 1
    named = cli(
        command, "single-family", *(word.replace("a.", "b.") for word in options), "--set", "days=7"
    )
    assert named.status == 0 and "No model was named" not in named.out + named.err


def test_python_says_when_no_model_was_named():
    assert load_model() == load_model("single-family")
    assert "No model was named" in generate(load_model(), days=7).notes[0]
    with pytest.warns(dhw_fmu.ResultWarning, match="No model was named"):
        dhw_fmu.build_fmu(days=7, runtime="standalone")


def test_a_district_names_the_rows_without_a_model(cli):
    table = saved("a.csv", "name,model\nMill,\nTower,flats")
    options = ["--set", "days=7", "--jobs", "1", "--sum-only"]
    (line,) = [
        n for n in cli("district", table, "-o", "a", *options).err.splitlines() if "named" in n
    ]
    assert "--model" in line and "Mill" in line and "Tower" not in line
    told = cli("district", table, "--model", "single-family", "-o", "b", *options)
    assert "named" not in told.succeeded().err


def test_a_hotel_by_rooms_says_that_it_counts_rooms():
    load_model("measured-hotel", persons=40).save("a.toml")
    assert "from 40 rooms, at 99.5 l/day a room" in load_model("a.toml").volume_basis
    assert "80 persons" in load_model("hotel").volume_basis
