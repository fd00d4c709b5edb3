"""The form, in Chromium."""

import tomllib
from urllib.parse import urlsplit

import pytest
from helpers.files import NASTY_NAME, ROOT, saved
from helpers.page_visitor import serving, written_by

import dhw_fmu
from dhw_fmu.core.settings.declarations import KEYS
from dhw_fmu.core.units import MAX_HOUSEHOLDS
from dhw_fmu.loading.model_toml import plain

pytestmark = pytest.mark.slow

EVERYTHING = ROOT / "tests/release/format1/everything.toml"
OPEN_ALL = "document.querySelectorAll('#side details').forEach((fold) => (fold.open = true))"


def model_file(user):
    (text,) = user.downloads("Model file")[0].values()
    return tomllib.loads(text.decode())


def dhwcalc_user(visit, **context):
    user = visit(**context)
    with user.redrawn():
        user.page.click("#dhwcalc")
    return user


def at(user, key):
    return user.page.locator(f'[data-key="{key}"]')


def test_every_declared_key_has_a_control(visit):
    user, keys = visit(), []
    for preset, label in (("hotel", "Holidays"), ("multi-family", "Peak"), ("rdp1", "Draws")):
        user.chooses("Building", preset)
        user.page.evaluate(OPEN_ALL)
        user.clicks(f"Add: {label}")
        keys += user.page.eval_on_selector_all(
            "[data-key]", "all => all.map(one => one.dataset.key)"
        )
    shown = {(section, key.split(".")[-1]) for key in keys for section in ["", *key.split(".")]}
    missing = [
        f"{section}.{name}"
        for section, declared in KEYS.items()
        for name, key in declared.items()
        if (section, name) not in shown and key.kind not in ("shape", "rows")
    ]
    assert missing == [".format", "sizing.set_temp_c"]  # the second shows only if it is given


def test_what_was_not_touched_survives_a_round_trip(visit):
    user = visit()
    user.opens(EVERYTHING)
    user.clicks("General")
    user.types("Seed", "99")
    before = dhw_fmu.load_model(EVERYTHING).settings
    assert plain(model_file(user)) == before | {"seed": 99}


def test_dhwcalcs_windows_can_be_filled_in(visit, cli):
    user = dhwcalc_user(visit)
    user.page.evaluate(OPEN_ALL)
    user.clicks("Add: Holidays")
    for text in ("14.07.", "27.07.", "12,5"):
        user.page.keyboard.type(text)
        user.page.keyboard.press("Tab")
    at(user, "season.monthly_percent").click()
    at(user, "season.monthly_percent.2").fill("120,5")
    user.clicks("Add a category")
    at(user, "categories.new.share_percent").fill("4")
    at(user, "categories.short.share_percent").fill("10")
    user.page.locator('[id="daily_shape.weekday 0"]').fill("22:00-06:00")
    user.page.locator('[id="daily_shape.weekday 1"]').fill("06:00-08:00")
    user.page.keyboard.press("Tab")
    user.page.keyboard.type("50,4")
    assert user.settled() == "good"
    files, lines = user.downloads("Model file")
    assert files == written_by(lines, cli)
    model = dhw_fmu.load_model(*files).settings
    assert model["holidays"] == [{"first": "14.07.", "last": "27.07.", "use_percent": 12.5}]
    assert model["season"] == {"monthly_percent": [100, 120.5] + [100] * 10}
    assert [row["share_percent"] for row in model["categories"].values()] == [10, 36, 10, 40, 4]
    assert model["daily_shape"]["weekday"]["06:00-08:00"] == 50.4


def test_the_week_table_starts_from_the_intervals_and_takes_a_spreadsheets_cells(visit):
    user = dhwcalc_user(visit)
    user.clicks("Daily shape")
    with user.redrawn():
        user.clicks("Change to a week table")
    assert user.field("Monday, 7 h").input_value() == "50.3"
    user.field("Saturday, 1 h").evaluate(
        """(cell) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", "1,5\\t2\\r\\n3\\t4\\r\\n");
        cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
        }"""
    )
    table = model_file(user)["daily_shape"]
    assert (table["saturday"][1:3], table["sunday"][1:3]) == ([1.5, 3], [2, 4])
    assert user.types("Friday, 3 h", "x") == "fault"
    assert user.reads("#fault").startswith("Value 4 of “Friday” must be a number")
    assert user.field("Friday, 3 h").get_attribute("aria-invalid")


def test_a_message_goes_to_the_field_that_it_names(visit):
    user = visit()
    user.chooses("Country", "DE")
    user.types("Year", "")
    assert "year" in user.reads(".field:has([data-key=year]) + #fault").lower()
    user.opens(saved("bad.toml", "[season]\namplitude_percent = 300\n"))
    assert at(user, "season.amplitude_percent").get_attribute("aria-invalid")
    assert user.page.is_visible("#fault")
    assert user.types("Amplitude", "30") == "good"


def test_persons_replace_litres(visit):
    user = dhwcalc_user(visit)
    user.types("Daily volume", "500")
    user.field("Persons").press_sequentially("12")
    assert user.settled() == "good" and user.figure() == "480 l"
    assert user.field("Daily volume").input_value() == ""


def test_a_reload_keeps_the_work_even_with_a_new_server(visit):
    with serving() as address:
        user = visit(address)
        user.opens(saved("house.toml", "households = 3\n"))
        user.types("Persons", "8")
        user.clicks("Compare with…")
        user.chooses("Another preset for this building…", "rdp1")
        before = user.reads("#demand")
    with serving(urlsplit(address).port):
        user.page.reload()
        assert user.settled() == "good" and user.reads("#demand") == before
        assert user.field("Persons").input_value() == "8"


def test_the_report_holds_a_source_that_is_laid_over_with_its_own_settings(visit):
    user = dhwcalc_user(visit)
    user.chooses("Time step", "900")
    user.clicks("Compare with…")
    with user.redrawn():
        user.clicks("The settings as they are now")
    user.types("Flats", "2")
    (page,) = user.downloads("Report")[0].values()
    assert b"<td>400</td><td>200</td>" in page


def test_all_figures_follow_the_form_once_they_are_opened(visit):
    user = dhwcalc_user(visit, locale="de-DE")
    with user.redrawn():
        user.clicks("All figures")
    assert "73 000" in user.reads("#table")
    user.types("Flats", "2")
    assert "146 000" in user.reads("#table")


def test_an_answer_that_has_no_effect_on_a_file_is_taken_back(visit):
    user = visit()
    user.opens(saved("meter.csv", "time,volume (l)\n2027-03-15 00:00,7\n2027-03-15 01:00,5\n"))
    user.field("Tell more about the file…").select_option("sheet")
    user.clicks("Add")
    assert user.types("Sheet", "2") == "good"
    assert "“Sheet”" in user.reads("#toast") and not user.field("Sheet").count()


def test_a_dropped_files_text_stays_text(visit):
    user = visit()
    text = f"name = '''{NASTY_NAME}<img src=x>'''\n[categories.'<b>.x']\nshare_percent = 100\n"
    text += "mean_flow_l_per_h = 300\nduration_s = 60\n"
    dropped = user.page.evaluate_handle(
        """(text) => {
        const dropped = new DataTransfer();
        dropped.items.add(new File([text], "<i>.toml"));
        return dropped;
        }""",
        text,
    )
    with user.redrawn():
        user.page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    assert "<b>&</script>" in user.reads("#sources h3")
    user.clicks("Categories of draws")
    assert user.types("Mean flow", "<b>") == "fault" and "<b>" in user.reads("#fault")
    user.types("Mean flow", "400")
    assert model_file(user)["categories"]["<b>.x"]["mean_flow_l_per_h"] == 400
    assert user.page.locator("b, img").count() == 0


def test_a_large_job_gives_way_to_the_next_change(visit):
    user = dhwcalc_user(visit)
    user.field("Daily volume").fill("9000000")
    with user.page.expect_request("**/api/picture*"):
        user.field("Flats").fill("10000")
    user.field("Flats").fill("3")
    assert user.types("Daily volume", "") == "good" and user.figure() == "600 l"


def test_it_is_german_in_a_german_browser_and_fits_a_phone(visit):
    user = dhwcalc_user(visit, locale="de-DE", viewport={"width": 390, "height": 800})
    user.types("Daily volume", "62,5")
    assert user.figure() == "62,5 l"
    user.types("Flats", "0")
    assert (
        user.reads("#fault")
        == f"„Wohneinheiten“ muss eine ganze Zahl von 1 bis {MAX_HOUSEHOLDS} sein, nicht 0."
    )
    user.page.evaluate(OPEN_ALL)
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 390
    with user.redrawn():
        user.clicks("English")
    assert user.field("Daily volume").input_value() == "62,5"


def test_the_keyboard_alone_reaches_a_download(visit):
    user = visit()
    keys = user.page.keyboard

    def tab_to(name):
        for _ in range(80):
            keys.press("Tab")
            if user.page.evaluate("document.activeElement.id") == name:
                return
        pytest.fail(f"Tab never reaches {name}")

    tab_to("key households")
    keys.type("4")
    tab_to("key calendar.country")
    with user.redrawn():
        keys.type("Germ", delay=150)
    tab_to("tool-model")
    keys.press("Enter")
    user.page.wait_for_selector("#save:focus")
    with user.page.expect_download() as download:
        keys.press("Enter")
    model = tomllib.loads(download.value.path().read_text(encoding="utf-8"))
    assert (model["households"], model["calendar"]["country"]) == (4, "DE")
    unnamed = "all => all.filter(one => !one.labels.length && !one.ariaLabel && !one.hidden).length"
    assert user.page.eval_on_selector_all("input, select, textarea", unnamed) == 0
