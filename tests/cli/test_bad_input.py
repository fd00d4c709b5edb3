"""Each fault gets a short message and exit status 2, and harms no file."""

from pathlib import Path

import pytest
from helpers.files import saved
from hypothesis import given, settings
from hypothesis import strategies as st

from dhw_fmu import InputError, generate, load_model
from dhw_fmu.core.settings.declarations import KEYS

DAY = "[daily_shape.all_days]\n"
FIXED = "[fixed_day]\ndraws = [{time = '07:00', flow_l_per_h = 600, %s}]"
FAULTS = [
    ("daily_volumne_l = 200", 'unknown key "daily_volumne_l". Did you mean "daily_volume_l"?'),
    ("[season]\nhouseholds = 3", "above the first [table]"),
    ("tap_temp_c = 50", '"temperatures.tap_temp_c"'),
    ("daily_volume_l = -5", "daily_volume_l must be a number from 0"),
    ("daily_volume_l = nan", "daily_volume_l must be a number from 0"),
    ("daily_volume_l = '200'", "daily_volume_l must be a number"),
    ("daily_volume_l = 200,5", "line 1: cannot read"),
    ("daily_volume_l = 200 l", "bare number"),
    ("daylight_saving = True", "lower case"),
    ("seed = 1\nseed = 2", "twice"),
    ("daily_volume_l = 1\npersons = 1", "exclude each other"),
    ("daily_volume_l = 5000\nmax_flow_l_per_h = 150", "5000 l/day cannot pass a limit of 150 l/h"),
    ("days = 1_000_000_000", "days must be a whole number from 1 to 36600"),
    ("days = 36000\nstep_s = 1", "limit of 64 000 000 steps"),
    ("households = 100000\ndays = 3650", "the limit is"),
    ("step_s = 420", "divides an hour"),
    ("format = 2\nnews = 1", "Upgrade"),
    ("", "empty"),
    (
        "[categories.a]\nshare_percent = 90\nmean_flow_l_per_h = 9\nduration_s = 60",
        "add up to 90 %",
    ),
    ("[categories.a]\nshare_percent = 100\nduration_s = 60", "mean_flow_l_per_h is missing"),
    (DAY + '"00:00-13:00" = 50\n"12:00-24:00" = 50', "00:00-13:00 and 12:00-24:00 overlap"),
    (DAY + '"01:00-12:00" = 50\n"12:00-24:00" = 50', 'gap. Add "00:00-01:00" = 0'),
    (DAY + '"00:00-24:00" = 0', "add up to 0 %"),
    (f"[daily_shape]\nall_days = {[0] * 24}", "all zero"),
    (f"[daily_shape]\nweekday = {[1] * 24}", "no shape for saturday"),
    (f"[week]\nweekday_factors = {[0] * 7}", "all zero"),
    (f"[season]\nmonthly_percent = {[0] * 12}", "all zero"),
    (
        "[[holidays]]\nfirst = '02-31'\nlast = '03-05'",
        'holidays.1.first: the date "02-31" does not exist',
    ),
    ("[[holidays]]\nfirst = '01-01'\nlast = '12-31'", "no day is left"),
    ("[household_holidays]\nfirst = '06-01'\nlast = '06-05'", "only 5 days"),
    ("[calendar]\ncountry = 'DE'", "need a year"),
    ("year = 2027\n[calendar]\ncountry = 'Atlantis'", "ISO code"),
    ("year = 2027\n[calendar]\ncountry = 'DE'\nregion = 'XX'", "BY"),
    ("year = 2027\n[calendar]\ntime_zone = 'Europe/Berln'", "Europe/Berlin"),
    ("[temperatures]\ncold_temp_c = 50", "Raise tap_temp_c"),
    ('[temperatures]\nepw_file = "C:\\Users\\me\\a.epw"', "single quotes"),
    ('[temperatures]\nepw_file = "C:\\temp\\new.epw"', "single quotes"),
    ("[temperatures]\nepw_file = 'house.toml'", "not as in an EPW file"),
    ("[occupancy]\nvalues = [1, 0, 1]\nstep_s = 3600", "Give one day"),
    ("daily_volume_l = 9\n" + FIXED % "energy_kwh = 1", "defined by energy"),
    ("max_flow_l_per_h = 9\n" + FIXED % "volume_l = 50", "reaches 600 l/h"),
    (FIXED % "volume_l = 1e6", "longer than a day"),
]


@pytest.mark.parametrize(("text", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_a_bad_model_is_named_and_the_old_output_stays(cli, text, message):
    saved("house.toml", text)
    saved("house.txt", "old")
    outcome = cli("generate", "house.toml", "-o", "house.txt")
    assert outcome.refused(message)
    assert outcome.err.startswith("house.toml: ") and outcome.err.count("\n") == 1
    assert Path("house.txt").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["house.toml", "house.txt"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("generate single-famly -o a.txt", 'Did you mean "single-family"?'),
        ("generate missing.toml -o a.txt", "missing.toml: there is no such file"),
        ("generate -o a.xyz", "Give --format"),
        ("generate -o a.fmu", "dhw-fmu build"),
        ("generate -o a.txt --format typ9", '"type9"'),
        ("generate -o a.txt --format besmod --columns heat", "Drop --columns"),
        ("generate -o a.txt --columns warmth", "--columns has no"),
        ("generate -o a.txt --set households", "KEY=VALUE"),
        ("generate -o a.txt --set daily_volume_l=2,000", "ambiguous"),
        ("generate -o a.txt --set holidays=[{first", "TOML"),
        ("generate -o a.txt --seed -1", "seed must be"),
        ("generate -o folder.txt", "this is a folder"),
        ("generate -o mine.toml/a.txt", "cannot be written"),
        ("generate mine.toml -o mine.toml --format csv", "this is an input"),
        ("init -o mine.toml", "--force"),
        ("build -o a.fmu --fmi 3 --runtime python", "--runtime standalone"),
        ("build rdp1 -o a.fmu --variants 2", "Drop --variants"),
        ("build -o a,b.fmu --fmi 1", "comma"),
        ("build -o a.zip", ".fmu"),
        ("convert mine.toml -o a.txt --step 7min", "does not divide a day"),
        ("convert mine.toml -o a.txt --step 15", "15s or 15min"),
        ("report -o a.doc", ".html"),
        ("compare single-family rdp1 --set daily_volume_l=0", "no flow"),
        ("store-test --height-m nan", '--height-m: "nan" is not a number'),
        ("store-size --heater-power-w 100", "mean demand"),
        ("series --vary seed=5:1 -o a.txt", "values"),
        ("series --vary daily_volume_l=[100,-1] -o a.txt", "daily_volume_l = -1"),
    ],
)
def test_a_bad_command_writes_nothing(cli, command, message):
    saved("mine.toml", "days = 2")
    Path("folder.txt").mkdir()
    assert cli(*command.split()).refused(message)
    assert sorted(path.name for path in Path().rglob("*")) == ["folder.txt", "mine.toml"]
    assert Path("mine.toml").read_text() == "days = 2"


def test_no_file_is_replaced_unless_all_can_be(cli):
    saved("a.txt", "old")
    Path("a_type9.dck").mkdir()
    assert cli("generate", "-o", "a.txt").refused("a_type9.dck")
    assert Path("a.txt").read_text() == "old"
    assert len(list(Path().iterdir())) == 2


_PLACES = {
    "categories": "categories.bath",
    "draws": "fixed_day.draws.1",
    "peaks": "daily_shape.weekday.peaks",
}
_KEYS = [f"{_PLACES.get(table, table)}.{key}".lstrip(".") for table in KEYS for key in KEYS[table]]
_ODD = st.sampled_from(
    [-1, 0, 1, 2.5, 60, 1e300, 10**30, float("nan"), True, "", "x", "06-01", "07:00"]
)
_VALUES = st.recursive(
    _ODD,
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["first", "a"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@settings(max_examples=1500)
@given(st.sampled_from(["single-family", "rdp1", "task26-1min"]), st.sampled_from(_KEYS), _VALUES)
def test_any_value_gives_a_profile_or_a_message(preset, key, value):
    try:
        profile = generate(load_model(preset, **{"days": 2, key: value}))
    except InputError as error:
        assert str(error).startswith(f"{preset}: ")
    else:
        assert profile.volume_l == pytest.approx(
            profile.model.daily_volume_l * profile.days, abs=30
        )
