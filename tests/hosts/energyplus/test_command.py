"""The files that dhw-fmu energyplus writes for people's models."""

import difflib
import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from hosts.energyplus.block import (
    ABOVE,
    BLOCK,
    FLAT,
    LAUNDRY,
    SHOP,
    WEEKS,
    YEAR,
    edited,
    hourly_l,
    objects,
    rows,
)

HOME_HOURS = [0.05] * 6 + [1] * 2 + [0.35] * 9 + [0.7] * 5 + [0.2] * 2  # of a weekday


def distance(hours, other_hours):
    return np.abs(hours / np.sum(hours) - other_hours / np.sum(other_hours)).sum() / 2


def test_each_tap_keeps_its_volume_and_hours_and_gets_draws(convert):
    table = rows(convert(BLOCK))
    litres, weekdays = hourly_l(), np.arange(365) % 7 < 5
    weekdays[358:360] = False  # Christmas
    home_l = 16.2 * (259 * sum(HOME_HOURS) + 106 * 9.85)
    for name, expected_l, multiplier, households in (
        (FLAT, home_l, 1, 1),
        (ABOVE, home_l, 4, 4),
        (LAUNDRY, 72 * 10 * 259, 1, 3),
        (SHOP, 3.6 * 10 * 259, 1, 1),
    ):
        assert litres[name].sum() == pytest.approx(expected_l, rel=1e-6)
        daily_l = expected_l * multiplier / 365
        assert table[name][:3] == pytest.approx([households, daily_l, daily_l], abs=0.051)
        assert table[name][4] > 5 * table[name][3]
    assert distance(litres[ABOVE][weekdays].sum(axis=0), np.array(HOME_HOURS)) < 0.04
    for name in (LAUNDRY, SHOP):
        assert litres[name][weekdays, 8:18].sum() == pytest.approx(litres[name].sum(), rel=1e-12)


def test_a_multiplier_gives_independent_households_and_taps_are_independent(convert):
    convert(edited(BLOCK, "Upper Floors, 0, 0, 0, 3, 1, 4", "Upper Floors, 0, 0, 0, 3, 1, 1"))
    one, other = (hourly_l()[name][:, 9:17].ravel() for name in (FLAT, ABOVE))
    group = "ZoneList, All Above, upper floors; ZoneGroup, Tower, ALL ABOVE, 4;"
    assert rows(convert(BLOCK + group))[ABOVE][0] == 16
    mean_of_16 = hourly_l()[ABOVE][np.arange(365) % 7 < 5, 9:17]
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.15
    assert mean_of_16.std() == pytest.approx(one.std() / 4, rel=0.35)


def test_only_the_flows_change_and_the_input_stays(convert):
    convert(BLOCK)
    assert Path("old/in.idf").read_text() == BLOCK
    old, new = BLOCK.splitlines(), Path("new/out.idf").read_text().splitlines()
    lost = [line for line in difflib.ndiff(old, new[: len(old)]) if line.startswith("- ")]
    assert len(lost) == 4 * 2 + 1  # each tap's peak and schedule, and the loop's flow and volume
    assert re.findall("!.*", BLOCK) == re.findall("!.*", "\n".join(new[: len(old)]))


def test_a_run_on_the_result_gives_what_a_run_on_the_original_gives(convert, cli):
    convert(WEEKS, "--seed", 2, output="direct/out.idf")
    convert(WEEKS)
    assert cli("energyplus", "new/out.idf", "-o", "again/out.idf", "--seed", 2).status == 0
    assert Path("again/out.idf").read_text() == Path("direct/out.idf").read_text()
    direct, again, other = (
        Path(f, "out_draws.csv").read_text() for f in ("direct", "again", "new")
    )
    assert direct == again and direct != other


def test_taps_can_be_chosen_one_after_the_other(convert, cli):
    assert list(rows(convert(WEEKS, "--tap", "flat*"))) == [FLAT, ABOVE]
    first = hourly_l()
    cli("energyplus", "new/out.idf", "-o", "new/2.idf", "--tap", "shop heater", "--model", "office")
    second = hourly_l("new/2.idf")
    assert list(second) == [FLAT, ABOVE, SHOP]
    assert second[FLAT] == pytest.approx(first[FLAT], abs=1e-3)


@pytest.mark.parametrize(
    "edit", [lambda text: re.sub("!.*", "", text), lambda t: re.sub(r"\S+(, +!- Peak)", r"1\1", t)]
)
def test_a_result_whose_first_values_are_lost_is_refused(convert, cli, edit):
    convert(WEEKS)
    saved("new/out.idf", edit(Path("new/out.idf").read_text()))
    assert cli("energyplus", "new/out.idf", "-o", "b.idf").refused("already has draws", "original")


@pytest.mark.parametrize("model", ["flats", "office", "multi-family", "task26-1h", "measured-uk"])
def test_a_model_gives_the_times_and_the_tap_its_volume(convert, model):
    table = rows(convert(BLOCK, "--model", model, "--tap", LAUNDRY))
    litres = hourly_l()[LAUNDRY]
    assert litres.sum() == pytest.approx(72 * 10 * 259, rel=1e-6)
    assert table[LAUNDRY][1] == table[LAUNDRY][2] and litres[:, 18:].sum() > 0.05 * litres.sum()


def test_what_cannot_be_handled_is_named_and_left(convert):
    others = """
        Schedule:Constant, Never, , 0; Schedule:Constant, Steered, , 1;
        EnergyManagementSystem:Actuator, Steering, steered, Schedule:Constant, Schedule Value;
        ExternalInterface:Schedule, Imported, , 0;
        Schedule:File, Lost, , lost.csv, 1, 0;
        WaterUse:Equipment, Garden, , 1e-5, Always;
        WaterUse:Equipment, Dry, , 1e-5, Never;
        WaterUse:Equipment, By EMS, , 1e-5, Steered;
        WaterUse:Equipment, By FMU, , 1e-5, Imported;
        WaterUse:Equipment, By File, , 1e-5, Lost;
        WaterUse:Equipment, By Parameter, , =$flow, Always;
        """
    outcome = convert(WEEKS + others)
    left = dict(re.findall('"(.*)" is left as it is: (.*)', outcome.out))
    words = {"Dry": "no water", "By EMS": "while EnergyPlus runs", "By FMU": "from outside"}
    words |= {"By File": "lost.csv", "By Parameter": "=$flow", "Garden": "with --tap"}
    assert left.keys() == words.keys() and all(words[name] in left[name] for name in left)
    assert others.rstrip() in Path("new/out.idf").read_text() and len(hourly_l()) == 4


def test_the_users_own_objects_with_our_name_in_them_stay(convert):
    own = "Schedule:Constant, dhw_fmu Tap Temperature, , 45; Output:Variable, dhw-fmu Draws 1, X;"
    convert(WEEKS + own)
    assert own in Path("new/out.idf").read_text()


@pytest.mark.parametrize("minutes", [1, 10, 60])
def test_a_tap_that_opens_briefly_draws_only_then(convert, minutes):
    until = f"{7 + minutes // 60}:{minutes % 60:02}"
    brief = f"Through: 12/31, For: AllDays, Until: 7:00, 0, Until: {until}, 1, Until: 24:00, 0"
    text = f"Version, 25.2; Timestep, {60 // minutes}; Schedule:Compact, S, , {brief};"
    convert(text + "WaterUse:Equipment, T, , 1e-4, S;", "--tap", "T")
    assert hourly_l()["T"][:, 7].sum() == pytest.approx(6 * minutes * 365, rel=1e-6)


@pytest.mark.parametrize(
    ("encoding", "line_end", "case"),
    [("cp1252", "\r\n", str), ("utf-8-sig", "\r\n", str.upper), ("utf-16", "\n", str.lower)],
)
def test_a_model_reads_the_same_however_it_is_saved(convert, cli, encoding, line_end, case):
    text = edited(WEEKS, LAUNDRY, "Wäsche à", "! The taps", "! 5 € für; alle, ‰")
    convert(text, output="plain.idf")
    saved("saved.idf", case(text).replace("\n", line_end), encoding)
    assert cli("energyplus", "saved.idf", "-o", "Müller, 2.idf").status == 0
    (table,) = Path().glob("Mueller_2*.csv")
    assert table.read_text().split()[1:] == Path("plain_draws.csv").read_text().split()[1:]
    written = Path("Müller, 2.idf").read_bytes().decode(encoding.replace("16", "8"))
    assert case("! 5 € für; alle, ‰") + line_end in written and f" {table.name}," in written
    assert written.count("\n") == written.count(line_end)


@pytest.mark.parametrize("version", ["7.2", "8.4.0"])
def test_old_versions_have_other_run_periods_and_branches(convert, version):
    old = edited(
        BLOCK,
        *("25.2", version, YEAR, "RunPeriod, , 1, 1, 12, 31, UseWeatherFile, No, No;"),
        *("Demand Branch, , WaterUse", "Demand Branch, 0, , WaterUse"),
        *("Supply Branch, , Pump", "Supply Branch, 0, , Pump"),
        *("Store Inlet,\n    WaterHeater", "Store Inlet, Active, WaterHeater"),
    )
    old += "Output:Reports, VariableDictionary;\n"
    outcome = convert(old)
    assert "--weather" in outcome.err and not hourly_l()[SHOP][::7].any()  # from a Sunday
    assert "autosize" not in next(o for o in objects("new/out.idf") if o[0] == "PlantLoop")
    head = "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\nDATA PERIODS,1,1,Data,Friday, 1/ 1,12/31\n"
    assert "--weather" not in convert(old, "--weather", saved("w.epw", head)).err
    assert hourly_l()[SHOP][::7].any() and not hourly_l()[SHOP][1::7].any()


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (BLOCK, ["-o", "in.idf"], "this is an input"),
        (BLOCK, ["-o", "out.epJSON"], ".idf"),
        (BLOCK, ["--tap", "Londry"], 'Did you mean "Laundry"'),
        (BLOCK, ["--model", "eu-l"], "fixed test day"),
        (BLOCK, ["--weather", "in.idf"], "EPW"),
        (BLOCK[:-5], [], "semicolon"),
        (BLOCK + "WaterUse:Equipment, laundry, , 1;", [], "used twice"),
        (edited(BLOCK, "12, 31, , Monday", "11, 31, , Monday"), [], 'RunPeriod "Year"'),
        ("##include other.idf\n" + BLOCK, [], "EP-Macro"),
        ("time;flow\n0;1\n", [], "not an EnergyPlus model"),
        ('{\n"Version": ', [], "line 2 is not valid epJSON"),
        ("", [], "in.idf"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, text, options, words):
    assert cli("energyplus", saved("in.idf", text), "-o", "out.idf", *options).refused(words)
    assert [path.name for path in Path().iterdir()] == ["in.idf"]
    assert Path("in.idf").read_text() == text


OTHER_LOAD = (
    "Taps, Demand Inlet, Demand Outlet;",
    """Taps, Demand Inlet, Demand Outlet, LoadProfile:Plant, Towels, Demand Outlet, End;
       LoadProfile:Plant, Towels, Demand Outlet, End, Always, 1e-5, Always;""",
)


def test_a_loop_with_other_loads_is_left_and_the_other_taps_get_draws(convert):
    outcome = convert(edited(WEEKS, *OTHER_LOAD))
    assert outcome.out.count('LoadProfile:Plant "Towels"') == 3 and list(hourly_l()) == [SHOP]
    assert "autosize" in next(o for o in objects("new/out.idf") if o[0] == "PlantLoop")
