"""What the user says of the building stays: over presets, in comparisons, in undo and in tabs."""

import datetime
import tomllib

import pytest
from helpers.files import saved
from helpers.page_visitor import Visitor

import dhw_fmu

pytestmark = pytest.mark.slow


def model_file(user):
    (text,) = user.downloads("Model file")[0].values()
    return tomllib.loads(text.decode())


def hint(user, label):
    return user.field(label).get_attribute("placeholder")


def test_the_building_stays_when_the_preset_changes(visit):
    user = visit()
    user.chooses("Building", "multi-family")
    user.types("Flats", "9")
    user.types("Flats", "10")  # which is this preset's own number, and still the user's word
    user.types("Persons", "25")
    user.types("Cold water", "8,5")
    user.types("Circulation loss per flat", "80")
    user.chooses("Country", "AT")
    for preset in ("measured-uk", "rdp1", "flats"):
        user.chooses("Building", preset)
        assert user.settled() == "good"
    model = model_file(user)
    assert (model["households"], model["persons"]) == (10, 25)
    assert model["temperatures"]["cold_temp_c"] == 8.5
    assert model["circulation"] == {"loss_per_household_w": 80}
    assert model["calendar"]["time_zone"] == "Europe/Vienna"
    assert model["year"] == datetime.date.today().year
    assert "household_holidays" not in model  # which only multi-family has


def test_school_holidays_come_with_the_region_where_the_preset_has_a_shape_for_them(visit):
    user = visit()
    user.chooses("Building", "hotel")
    user.chooses("Country", "DE")
    user.chooses("Region", "HE")
    assert "too flat" in user.reads("#notes") and "holidays" not in user.reads("#notes")
    assert "school_holidays" not in model_file(user)["calendar"]
    user.chooses("Building", "flats")
    assert model_file(user)["calendar"]["school_holidays"] is True
    user.chooses("Country", "FR")
    assert model_file(user)["calendar"] == {"country": "FR", "time_zone": "Europe/Paris"}


def test_an_emptied_field_gives_way_to_the_presets_own_assumption(visit):
    user = visit()
    before = user.figure()
    user.types("Persons", "50")
    user.types("Floor area", "500")
    assert user.field("Persons").input_value() == "" and user.figure() != before
    assert user.types("Floor area", "") == "good" and user.figure() == before


def test_each_kind_starts_with_a_size_that_suits_it(visit):
    user = visit()
    assert user.field("Building").input_value() == "flats"
    user.chooses("Building", "hotel")
    assert user.figure() == "5 600 l" and user.field("Guests a night").input_value() == "80"
    assert model_file(user).get("households", 1) == 1
    user.chooses("Building", "house")
    assert user.field("Flats").input_value() == "1"
    user.types("Flats", "6")
    assert user.field("Building").input_value() == "flats"


def test_a_compared_preset_is_of_the_same_building_and_follows_it(visit):
    user = visit()
    user.opens(saved("block.toml", "households = 24\n"))
    user.clicks("Compare with…")
    user.chooses("Another preset for this building…", "measured-uk")
    assert user.numbers("daily_volume_l") == [24 * 200, 24 * 109]
    user.types("Daily volume", "3000")
    assert user.numbers("daily_volume_l") == [3000, 3000]
    user.types("Daily volume", "")
    user.types("Flats", "5")
    assert user.numbers("daily_volume_l") == [5 * 200, 5 * 109]


def test_a_block_compared_with_another_kind_is_no_house_and_a_new_start_has_no_project(visit):
    user = visit()
    user.chooses("Building", "office")
    user.clicks("Compare with…")
    user.chooses("Another preset for this building…", "flats-europe")
    block = dhw_fmu.load_model("flats-europe", households=12)
    assert user.numbers("daily_volume_l")[1] == pytest.approx(block.daily_volume_l, abs=0.5)
    user.clicks("Report")
    user.types("Project", "Lindenweg 4")
    user.page.keyboard.press("Escape")
    user.clicks("Start again")
    user.clicks("Report")
    assert user.field("Project").input_value() == ""


def test_a_new_column_of_the_week_table_starts_as_the_shape_that_applied(visit):
    user = visit()
    user.chooses("Building", "flats-europe")
    user.settled()
    user.page.locator("summary").get_by_text("Daily shape", exact=True).click()
    user.page.locator('[id="daily_shape add"]').select_option("monday")
    user.page.locator('[id="daily_shape adding"]').click()
    heads = user.page.locator('[id="daily_shape table"] th[scope=col]').all_inner_texts()
    assert heads == ["Mo\u2013Fr", "Mo", "Sa", "Su", "Day off", "School hols"]
    shapes = model_file(user)["daily_shape"]
    assert shapes["monday"] == shapes["weekday"] != shapes["school_holiday"]


def test_undo_and_redo_go_through_many_steps(visit):
    user = visit()
    figures = [user.figure()]
    for step in (
        lambda: user.field("Flats").press_sequentially("34"),  # one step for both keys
        lambda: user.types("Persons", "500"),
        lambda: user.chooses("Building", "measured-uk"),
        lambda: user.opens(saved("house.toml", "daily_volume_l = 77\n")),
        lambda: user.types("Daily volume", "78"),
    ):
        user.field("Flats").select_text()
        step()
        user.settled()
        figures.append(user.figure())
    for figure in figures[-2::-1]:
        user.clicks("Undo")
        assert user.settled() == "good" and user.figure() == figure
    assert user.page.is_disabled("#undo")
    for figure in figures[1:]:
        user.page.keyboard.press("Control+y")
        assert user.settled() == "good" and user.figure() == figure


def test_each_tab_keeps_its_own_work_and_a_new_one_takes_the_latest(visit, address):
    first = visit()
    first.opens(saved("first.toml", "daily_volume_l = 111\n"))
    second = Visitor(first.page.context, address)
    assert second.figure() == "111 l"
    second.opens(saved("second.toml", "daily_volume_l = 222\n"))
    for user, figure in ((first, "111 l"), (second, "222 l"), (first, "111 l")):
        user.page.reload()
        assert user.settled() == "good" and user.figure() == figure
    assert (
        first.page.evaluate("caches.open('dhw-fmu files').then(c => c.keys()).then(k => k.length)")
        == 2
    )


def test_work_that_version_1_1_kept_opens_and_its_building_stays(visit):
    user = visit()
    user.page.evaluate(
        """() => {
        const original = { households: 1 }, settings = { households: "7" };
        const source = { origin: "no-bath", files: {}, isModel: true, original, settings };
        const work = { language: "en", sources: [{ ...source, questions: [] }], open: [] };
        sessionStorage.clear();
        localStorage.setItem("dhw-fmu work 1", JSON.stringify(work));
        }"""
    )
    user.page.reload()
    assert user.settled() == "good" and user.figure() == "1 400 l"
    user.chooses("Building", "measured-uk")
    assert user.figure() == f"{7 * 109} l"


def test_hints_show_the_values_that_apply(visit):
    user = visit()
    user.page.evaluate("document.querySelectorAll('#side details').forEach((d) => (d.open = true))")
    user.types("Flats", "10")
    user.types("Floor area", "800")
    model = dhw_fmu.load_model("flats", households=10, floor_area_m2=800)
    assert float(hint(user, "Daily volume")) == round(model.daily_volume_l)
    assert float(hint(user, "Persons")) == pytest.approx(model.volume_rule.persons, abs=0.01)
    user.chooses("Building", "single-family")
    user.types("Daily volume", "900")
    assert (hint(user, "Volume per household"), hint(user, "Persons")) == ("90", "")
    assert hint(user, "Flow limit of the building") == "12000"
    user.types("Weekend ratio", "")
    assert hint(user, "Weekend ratio") == "120"
    user.types("Tap temperature", "42")
    user.page.wait_for_selector(
        "[data-key='categories.bath.tap_temp_c'][placeholder='42']", state="attached"
    )


def test_each_kind_of_building_keeps_its_own_size(visit):
    user = visit()
    user.types("Flats", "24")
    user.types("Circulation loss per flat", "100")
    user.chooses("Building", "house")
    user.chooses("Building", "hotel")
    assert user.figure() == "5 600 l" and user.page.locator("[data-key=households]").count() == 0
    assert "Households" not in user.reads("#sources") and "Guests" in user.reads("#sources")
    user.types("Guests a night", "120")
    user.chooses("Building", "flats")
    model = model_file(user)
    assert (model["households"], model["circulation"]) == (24, {"loss_per_household_w": 100})
    assert "persons" not in model
    user.chooses("Building", "hotel")
    assert user.field("Guests a night").input_value() == "120"


def test_the_sizing_is_saved_with_the_model_and_has_one_store_temperature(visit):
    user = visit()
    user.opens(saved("hotel.toml", dhw_fmu.loading.presets.text("hotel")))
    assert user.page.locator("[data-key=households]").count() == 0
    user.opens(saved("block.toml", "households = 3\ndays = 14\n[sizing]\nheater_power_w = 7500\n"))
    user.clicks("Store sizing")
    assert user.field("Heater power").input_value() == "7.5"
    assert user.page.locator("[data-key$=set_temp_c], [data-key$=supply_temp_c]").count() == 1
    for label, text in (
        ("Heater power", "8,5"),
        ("Heater blocked", "17-19"),
        ("Supply temperature", "65"),
    ):
        user.types(label, text)
    assert user.sized() == "good"
    model = model_file(user)
    assert model["sizing"] == {"heater_power_w": 8500, "blocked": "17-19"}
    size = dhw_fmu.size_store(dhw_fmu.load_model("block.toml", **model))
    assert size["assumptions"]["set_temp_c"] == 65
    assert size.section.answer[0] in user.reads("#curve").replace("\u00a0", " ")


def test_a_hotel_has_no_flats_in_any_fold(visit):
    user = visit(locale="de-DE")
    user.chooses("Building", "hotel")
    folds = user.page.text_content("#folded")
    assert "Größter Volumenstrom" in folds
    assert "Wohneinheit" not in folds and "Haushalt" not in folds


def test_the_sizing_fields_that_version_1_2_kept_in_the_browser_are_taken_over(visit):
    user = visit()
    user.opens(
        saved("block.toml", "households = 3\ndays = 7\n[temperatures]\nsupply_temp_c = 55\n")
    )
    typed = {"heater_power_w": "8,5", "volume_l": "", "set_temp_c": "65", "blocked": "17-19"}
    user.page.evaluate(
        """(sizing) => {
          const place = "dhw-fmu work 1", work = JSON.parse(sessionStorage.getItem(place));
          sessionStorage.setItem(place, JSON.stringify({ ...work, sizing }));
        }""",
        typed,
    )
    user.page.reload()
    assert user.settled() == "good"
    model = model_file(user)
    assert model["sizing"] == {"heater_power_w": 8500, "set_temp_c": 65, "blocked": "17-19"}
    assert model["temperatures"]["supply_temp_c"] == 55  # or the profile would change
