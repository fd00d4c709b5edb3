"""One rule for a number like 1.500, and options that apply to one of several files."""

import pytest
from helpers.files import saved

from dhw_fmu import generate, read_profile, write_profile

SIZE = "store-size flats --seeds 1 --set days=3 --json"
STATS = "stats flats --set days=3 --json"


@pytest.mark.parametrize(
    ("line", "key", "value", "is_noted"),
    [
        (f"{SIZE} --volume-l 187.250", "volume_l", 187.25, True),
        (f"{SIZE} --volume-l 300.000", "volume_l", 300, True),
        (f"{SIZE} --heater-power-w 3000.000", "heater_power_w", 3000, False),
        (f"{STATS} --daily-volume-l 112.125", "daily_volume_l", 112.125, True),
        (f"{STATS} --set daily_volume_l=112.125", "daily_volume_l", 112.125, True),
        (f"{STATS} --set step_s=60.000", "step_s", 60, False),
        (f"{STATS} --set temperatures.tap_temp_c=47,125", "tap_temp_c", 47.125, False),
        (
            "peaks --households 2 --seeds 2.000 --set days=3 --percentile 99.999 --json",
            "percentile",
            99.999,
            False,
        ),
    ],
)
def test_a_point_is_a_decimal_point(line, key, value, is_noted, cli):
    outcome = cli(*line.split())
    assert outcome.json[key] == pytest.approx(value, rel=2e-3 if key == "daily_volume_l" else 1e-9)
    assert ("as the point is a decimal mark" in outcome.err) == is_noted


@pytest.mark.parametrize(
    "line",
    [
        f"{SIZE} --volume-l 1.500",
        f"{SIZE} --volume-l 187,250",
        f"{SIZE} --heater-power-w 12.500",
        f"{STATS} --households 1.200",
        f"{STATS} --households 40 --daily-volume-l 112.125",
        f"{STATS} --households 500 --persons 1.200",
        f"{STATS} --set floor_area_m2=1.700",
        "series --vary daily_volume_l=1000:5000:1.000 -o a.txt",
    ],
)
def test_unless_nobody_can_mean_that(line, cli):
    assert cli(*line.split()).refused("ambiguous")


@pytest.mark.parametrize("own", ["model.txt", "model.csv"])
@pytest.mark.parametrize("option", ["--time-zone Europe/Berlin", "--column WW --unit l"])
def test_an_option_may_apply_to_one_of_several_files(own, option, cli):
    model = generate("flats", year=2027, start_day=74, days=2, step_s=900)
    write_profile(model, own)
    hours = (f"2027-03-{15 + k // 24} {k % 24:02}:00,{5 * (k % 24 == 7)}" for k in range(48))
    saved("meter.csv", "\n".join(["time,WW [l]" if "zone" in option else "time,WW", *hours]))
    outcome = cli("superpose", "meter.csv", own, *option.split(), "-o", "sum.csv")
    assert outcome.status == 0 and f"{own}: {option.split()[0]} is not used" in outcome.err
    assert read_profile("sum.csv").volume_l == pytest.approx(model.volume_l + 10, abs=0.3)


def test_an_option_that_fits_none_of_the_files_is_refused(cli):
    for name in "ab":
        saved(f"{name}.csv", "time,WW [l]\n2027-03-15 00:00,5\n2027-03-15 01:00,0")
    assert cli("superpose", "a.csv", "b.csv", "--column", "Bath", "-o", "c.csv").refused('"Bath"')


def test_the_note_on_an_option_that_is_left_out_gives_the_reason(cli):
    for name in "ab":
        saved(f"{name}.csv", f"time,{name} [l]\n2027-03-15 00:00,5\n2027-03-15 01:00,0")
    outcome = cli("superpose", "a.csv", "b.csv", "--column", "a [l]", "-o", "c.csv")
    [note] = (line for line in outcome.err.splitlines() if "--column is not used" in line)
    assert note.startswith('Note: b.csv: there is no column "a [l]"')


def test_an_option_for_reading_gets_a_note_where_no_source_is_a_file(cli):
    outcome = cli("compare", "flats", "office", "--set", "days=2", "--unit", "l/min")
    assert outcome.status == 0 and outcome.err.count("does not need --unit") == 1


@pytest.mark.parametrize("other", ["2500,5", "1.250.000", "1.250,5"])
def test_among_decimal_commas_a_districts_point_is_no_decimal_mark(other, cli):
    saved("a.csv", f"name;yearly_energy_kwh\nA;450.000\nB;{other}")
    assert cli("district", "a.csv", "-o", "b").refused("line 2", "ambiguous", other)


def test_a_districts_doubtful_cell_is_named_on_the_terminal(cli):
    saved("a.csv", "name;yearly_energy_kwh\nA;2500\nB;450.000")
    outcome = cli("district", "a.csv", "-o", "b", "--set", "days=1", "--jobs", "1")
    assert outcome.status == 0 and "450.000 is read as 450: line 3" in outcome.err


def test_the_keys_of_a_finished_profile_follow_the_same_rule(cli):
    write_profile("flats", "a.csv", days=1)
    assert cli("stats", "a.csv", "--set", "circulation.loss_w=1.500").refused("ambiguous")
    outcome = cli("stats", "a.csv", "--set", "circulation.loss_w=187.250")
    assert outcome.status == 0 and "is read as 187.25" in outcome.err
