"""The design size, checked by calculations that share no code with the sizing."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers.files import ROOT

from dhw_fmu import InputError, Profile, generate, load_model, size_store
from dhw_fmu.core.as_text import grouped
from dhw_fmu.engines import generation
from dhw_fmu.store import years
from validation.layered_tank import warm_percent

CIRCULATION = {"circulation.loss_per_household_w": 100}
BLOCK = ("flats", "--households", 8, "--set", "days=30", "--set", "circulation.loss_w=800")
# The preset, its changes, the heater in W, and the blocked hours.
BUILDINGS = {
    "house": ("single-family", {}, 3000, (0, 0)),
    "six flats": ("flats", {"households": 6}, 8000, (0, 0)),
    "heat pump": ("flats", {"households": 24, **CIRCULATION}, 20_000, (17, 19)),
    "large block": ("measured-canada", {"households": 50, **CIRCULATION}, 50_000, (6, 8)),
    "hotel": ("hotel", {"circulation.loss_w": 3000}, 40_000, (0, 0)),
}


def hours_text(first, end):
    return f"{first}:00-{end}:00" if end else None


def worst_lack_wh(profile, power_w, loss_w, blocked):
    """Day by day, with a heater that runs whenever it may and the store is not full."""
    heat_w = profile.flow_l_per_h * 1.163 * (45 - profile.cold_temp_c)
    supply_w = np.full(1440, float(power_w))
    supply_w[blocked[0] * 60 : blocked[1] * 60] = 0
    worst_wh = lack_wh = 0.0
    for day_w in (heat_w + profile.circulation_heat_flow_w + loss_w).reshape(-1, 1440):
        balance_wh = lack_wh + np.cumsum(day_w - supply_w) / 60
        lacks_wh = balance_wh - np.minimum.accumulate(balance_wh.clip(max=0))
        worst_wh, lack_wh = max(worst_wh, lacks_wh.max()), lacks_wh[-1]
    return worst_wh


@pytest.mark.slow
@pytest.mark.parametrize("building", BUILDINGS)
def test_a_size_from_30_years_is_enough_in_27_of_30_others(building):
    preset, changes, power_w, blocked = BUILDINGS[building]
    size = size_store(preset, heater_power_w=power_w, blocked=hours_text(*blocked), **changes)
    others = (generate(load_model(preset, seed=seed, **changes)) for seed in range(31, 61))
    shares = []
    for other in others:  # half of the store, from 55 degC down to the cold water
        content_wh = size["design_volume_l"] / 2 * 1.163 * (55 - other.cold_temp_c.max())
        lack_wh = worst_lack_wh(other, power_w, size["assumptions"]["loss_w"], blocked)
        shares.append(lack_wh / content_wh)
    assert size["years"] == 30 and sum(share <= 1 for share in shares) >= 27
    assert max(shares) > 0.6, "needlessly large"


@pytest.mark.slow
def test_the_layered_tank_of_that_size_keeps_the_tap_temperature():
    preset, changes, power_w, _ = BUILDINGS["house"]
    volume_l = size_store(preset, heater_power_w=power_w, **changes)["design_volume_l"]
    other = generate(load_model(preset, seed=31, **changes))
    assert warm_percent(other, volume_l, power_w) >= 99.9


@pytest.fixture
def evening():
    """100 l at 35 K from 18:00 to 19:00, and 100 W of circulation."""
    return Profile([0] * 18 + [100] + [0] * 5, 3600, circulation_w=100)


def test_a_design_reckoned_by_hand(evening):
    def size(**more):
        return size_store(evening, heater_power_w=2000, loss_w=0, **more)["design_volume_l"]

    wh_per_l = 1.163 * 45
    assert size(usable_percent=100) == pytest.approx((4070.5 + 100 - 2000) / wh_per_l, abs=0.1)
    assert size() == pytest.approx((4070.5 + 100 - 2000) / wh_per_l / 0.5, abs=0.1)
    blocked = size(usable_percent=80, blocked="17:00-21:00")
    assert blocked == pytest.approx((4070.5 + 400) / wh_per_l / 0.8, abs=1)


def test_a_lack_is_carried_from_the_end_of_a_profile_into_its_start():
    night = Profile([100] + [0] * 22 + [100], 3600)
    size = size_store(night, heater_power_w=1000, loss_w=0, usable_percent=100)
    assert size["design_volume_l"] == pytest.approx(2 * (4070.5 - 1000) / 1.163 / 45, abs=1)


def test_the_heater_for_a_store_and_the_store_for_that_heater_agree(cli):
    options = (*BLOCK, "--blocked", "7-8", "--seeds", 4, "--json")
    power_w = cli("store-size", *options, "--volume-l", 1500).json["design_heater_power_w"]
    volume_l = cli("store-size", *options, "--heater-power-w", power_w).json["design_volume_l"]
    assert 1450 < volume_l <= 1500


def test_store_load_finds_no_unmet_heat_in_the_design(cli):
    options = (
        *BLOCK,
        "--heater-power-w",
        9000,
        "--blocked",
        "6-9",
        "--usable-percent",
        70,
        "--json",
    )
    volume_l = cli("store-size", *options, "--seeds", 1).json["design_volume_l"]
    enough, less = (
        cli("store-load", *options, "--volume-l", volume_l * share).json["unmet_kwh"]
        for share in (1, 0.8)
    )
    assert enough == 0 < less


def test_the_curve_falls_and_holds_the_users_own_point(cli):
    size = cli("store-size", *BLOCK, "--heater-power-w", 7777, "--curve", "--json").json
    volumes_l = {point["heater_power_w"]: point["design_volume_l"] for point in size["curve"]}
    assert len(volumes_l) > 10 and list(volumes_l) == sorted(volumes_l)
    assert list(volumes_l.values()) == sorted(volumes_l.values(), reverse=True)
    (own,) = (point for point in size["curve"] if point["heater_power_w"] == 7777)
    assert [own[key] for key in ("design_volume_l", "din_4708_volume_l")] == [
        size["design_volume_l"],
        size["din_4708_volume_l"],
    ]
    assert own["min_volume_l"] < own["median_volume_l"] < own["max_volume_l"] < volumes_l[7777]


def test_it_says_in_how_many_years_a_chosen_pair_is_enough(cli):
    options = (*BLOCK, "--heater-power-w", 7000, "--curve")
    needs_l = sorted(cli("store-size", *options, "--json").json["needed_volumes_l"])
    chosen = cli(
        "store-size", *options, "--volume-l", (needs_l[26] + needs_l[27]) / 2 // 1, "-o", "a.svg"
    )
    assert "enough in 27 of 30 simulated periods of 30 days" in chosen.out
    assert "DIN 4708" in "".join(ElementTree.parse("a.svg").getroot().itertext())


def test_the_output_lists_its_assumptions_and_warns(cli):
    block = cli("store-size", "--households", 4, "--heater-power-w", 9000, "--seeds", 2)
    assert "no circulation" in block.err and "single-family" in block.err
    for words in (
        "For 2 simulated years, it takes",
        "too few",
        "Usable share",
        "50 %",
        "3.5 persons",
    ):
        assert words in block.out
    assert cli("store-size", "flats-europe", *BLOCK[1:], "--heater-power-w", 9000).err == ""


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--heater-power-w 4000 --blocked 03:00-23:00", "4 hours a day"),
        ("--volume-l 50 --blocked 06:00-10:00", "cannot bridge"),
        ("--volume-l 500 --blocked 0-12 --blocked 12-24", "all day"),
        ("--volume-l 500 --blocked evening", "times of day"),
        ("--volume-l 500 --usable-percent 0,8", "from 5 to 100"),
        ("--curve --daily-volume-l 0 --set circulation=", "no demand"),
        ("--curve -o a.txt", "must end in"),
    ],
)
def test_what_cannot_be_sized_is_refused(cli, options, words):
    assert cli("store-size", *BLOCK, *options.split()).refused(words)
    assert not list(Path().iterdir())


def test_python_gives_what_the_command_gives_with_either_engine(cli, monkeypatch):
    printed = cli("store-size", *BLOCK, "--volume-l", 800, "--seeds", 2, "--curve", "--json").json
    monkeypatch.setenv("DHW_FMU_ENGINE", "numpy")
    changes = {"households": 8, "days": 30, "circulation.loss_w": 800}
    size = size_store("flats", volume_l=800, seeds=2, curve=True, **changes)
    assert size == printed | {"notes": size["notes"]}
    with pytest.raises(InputError, match="seeds must be"):
        size_store("flats", volume_l=800, seeds=0)


@pytest.mark.parametrize("households", [2, 400])
def test_progress_rises_once_to_the_end(households, monkeypatch):
    monkeypatch.setattr(years, "_MOST_HOUSEHOLD_DAYS", 1000)
    shares = []
    before = generation.progress.set(shares.append)
    size_store("flats", households=households, days=30, seeds=3)
    generation.progress.reset(before)
    assert len(shares) > 3 and shares == sorted(shares) and shares.index(1) == len(shares) - 1


def test_a_store_that_loses_more_than_its_heater_gives_is_never_enough():
    size = size_store("single-family", days=30, heater_power_w=1000, volume_l=20_000)
    assert size["design_volume_l"] < size["volume_l"] and size["enough_years"] == 0


@pytest.mark.slow
@pytest.mark.parametrize("page", ["sizing.md", "sizing.de.md"])
def test_the_guides_example_prints_what_the_guide_shows(cli, page):
    guide = (ROOT / "docs" / page).read_text(encoding="utf-8")
    command, shown = re.findall(r"(?s)```\w+\n(.*?)```", guide)[:2]
    arguments = command.split()[1:]
    assert cli(*arguments).out.startswith(shown)
    unblocked_l = cli(*arguments[: arguments.index("--blocked")], "--json").json[
        "recommended_volume_l"
    ]
    assert re.search(f"(Without them,|Ohne sie würden) {grouped(unblocked_l)} l", guide)


def test_a_short_block_counts_in_full_within_a_long_step():
    steady = Profile([100] * 4, 6 * 3600)
    size = size_store(
        steady, heater_power_w=9000, loss_w=0, usable_percent=100, blocked="7:30-8:30"
    )
    assert size["design_volume_l"] == pytest.approx(100 * 35 / 45, abs=0.1)


@pytest.mark.parametrize(
    ("blocked", "shown"),
    [
        ("22:00-01:00", "22:00-01:00"),
        ("22-1, 11-13", "11:00-13:00, 22:00-01:00"),
        ("0-2, 11-13", "00:00-02:00, 11:00-13:00"),
        ("22-24", "22:00-24:00"),
    ],
)
def test_blocked_hours_across_midnight_are_shown_as_one_span(blocked, shown):
    printed = str(size_store("rdp2", heater_power_w=3000, blocked=blocked))
    assert re.search("Heater blocked +(.*)", printed)[1] == shown
