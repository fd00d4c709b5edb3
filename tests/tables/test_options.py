"""Each option for reading a file has its effect, or is named as having none."""

import pytest
from helpers.files import saved
from helpers.meter_tables import BUSY, COUNT, LITRES, MODELICA, VOLUMES, asked, hours, noted, read

from dhw_fmu import InputError, load_model, read_profile, write_profile

SOURCES = hours("time,l", "{t}Z,{v}"), "l/h\n" + "5\n" * 8760, MODELICA
CHANGES, NEEDLESS, DROP = "changes", "changes nothing", "Leave out"
# An option, and how it ends for each of the sources. Any other text is that of a refusal.
ENDS = [
    ({"sheet": 1}, NEEDLESS, NEEDLESS, NEEDLESS),
    ({"sheet": 2}, DROP, DROP, DROP),
    ({"time_unit": "min"}, NEEDLESS, NEEDLESS, CHANGES),
    ({"date_order": "mdy"}, NEEDLESS, NEEDLESS, NEEDLESS),
    ({"stamps": "end"}, CHANGES, DROP, CHANGES),
    ({"time_zone": "Asia/Tokyo"}, CHANGES, DROP, DROP),
    ({"draws": True, "input_step_s": 60}, CHANGES, "needs their starts", DROP),
    ({"where": "a=b"}, 'no column "a"', 'no column "a"', DROP),
    ({"time_column": "x"}, 'no column "x"', DROP, DROP),
    ({"column": 9}, "no column 9", "no column 9", "no column 9"),
    ({"unit": "l/s"}, CHANGES, CHANGES, CHANGES),
    ({"input_step_s": 7200}, DROP, CHANGES, "is off the step"),
]


@pytest.mark.parametrize("source", range(len(SOURCES)))
@pytest.mark.parametrize("case", ENDS, ids=lambda case: str(case[0]))
def test_an_option_changes_the_profile_or_is_named(case, source):
    def shown(profile):
        return profile.flow_l_per_h.tolist(), profile.step_s, profile.start_day

    text, option, end = SOURCES[source], case[0], case[1 + source]
    if end in (CHANGES, NEEDLESS):
        profile = read(text, **option)
        is_named = f"`{next(iter(option))}`, which changes nothing" in noted(profile)
        assert is_named == (shown(profile) == shown(read(text))) == (end == NEEDLESS)
    else:
        with pytest.raises(InputError, match=end):
            read(text, **option)


@pytest.mark.parametrize(
    "starts",
    [
        [f"2027-03-{d} 07:00" for d in range(10, 20)],
        [f"07:{m}5" for m in range(6)] + [f"08:{m}5" for m in range(6)],
    ],
)
def test_draws_at_even_times_remain_single_draws(starts):
    profile = read("start,l\n" + "".join(f"{start},5\n" for start in starts), draws=True)
    assert (profile.step_s, profile.peak_l_per_h) == (60, 300)


@pytest.mark.parametrize("first_s", [0, 3600])
def test_a_modelica_table_may_be_stamped_at_the_ends(first_s):
    rows = [f"{3600 * hour} {[7, *LITRES][hour]}" for hour in range(first_s // 3600, 49)]
    text = "\n".join(["#1", f"double a({len(rows)},2)", *rows])
    profile = read(text, unit="l/h", stamps="end")
    assert profile.flow_l_per_h.tolist() == LITRES
    assert ("first row" in noted(profile)) == (first_s == 0)


@pytest.mark.parametrize(
    ("format", "options"),
    [("csv", {"column": "circulation_heat_flow_w"}), ("modelica", {"column": 7, "unit": "W"})],
)
def test_the_circulation_is_not_counted_twice_when_its_column_is_named(format, options):
    model = load_model(days=1, **{"circulation.loss_w": 100})
    profile = read_profile(write_profile(model, "a.txt", format)[0], **options)
    assert (profile.energy_kwh, profile.circulation_w) == (pytest.approx(2.4), None)


def test_an_option_that_was_ignored_in_places_has_its_effect():
    assert read("l/h\n5\nn/a\n0", input_step_s=3600, gaps="hold").volume_l == 10
    assert read("date,l\n03.01.2027,9\n03.02.2027,7", date_order="mdy").start_day == 60
    assert read(COUNT, stamps="start").flow_l_per_h.argmax() == 8
    assert asked("l\n5\nn/a\n0", input_step_s=3600, gaps="hold").needless


def test_an_option_for_a_table_is_refused_for_a_model_unless_a_table_shares_it(cli):
    assert cli("stats", "single-family", "--time-zone", "CET").refused("is a model", "--time-zone")
    assert "does not need --decimal" in cli("stats", "--set", "days=1", "--decimal", "comma").err
    saved("a.csv", VOLUMES), saved("b.txt", "5\n" * 8760)
    for other, is_noted in (("single-family", False), ("b.txt", True)):
        said = cli("compare", "a.csv", other, "--time-zone", "CET").succeeded().err
        assert ("--time-zone is not used for it" in said) == is_noted


def test_a_fault_of_an_unused_tap_can_be_dropped_from_a_sum():
    text = hours("time,a [l],b [l]", "{t},{v},0").replace("03:00:00,0,0", "03:00:00,0,ERR")
    assert read(text, column=["a", "b"], outliers="drop").volume_l == 200


def test_a_flow_that_is_held_through_an_outage_is_named():
    lines = hours("time,l/h", "{t},{v}", values=BUSY).splitlines()
    profile = read("\n".join(lines[:4] + lines[23:]), gaps="hold")
    assert profile.flow_l_per_h[2:22].tolist() == [8] * 20
    assert "with water up to 20 h." in noted(profile)


@pytest.mark.parametrize(("unit", "stamps"), [("l", None), ("l", "end"), ("l/h", None)])
def test_an_outage_among_uneven_rows_is_named_also_between_rows_without_water(unit, stamps):
    rows = ["00:00:07,0", *(f"{h:02}:{h * 17 % 41:02}:13,5" for h in range(1, 23)), "23:31:00,0"]
    lines = [f"2027-03-0{day} {row}" for day in (1, 2, 6, 7) for row in rows]
    text = "\n".join([f"time,{unit}", *lines])
    assert "The longest gap lasts 3 days" in noted(read(text, gaps="zero", stamps=stamps))
    assert "Rows last up to 3 days" in noted(read(text, gaps="hold", stamps=stamps))
