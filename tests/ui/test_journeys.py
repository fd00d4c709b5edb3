"""What a new user comes to do, in Chromium and in both languages.

In German, the Visitor fails on any English that it meets on the way.
"""

import datetime
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers.files import saved
from helpers.needs import program, reference_data
from helpers.page_visitor import english_on, written_by
from helpers.profiles import made

import dhw_fmu
from dhw_fmu.core.units import MAX_HOUSEHOLDS

pytestmark = pytest.mark.slow


@pytest.fixture(params=["en-GB", "de-DE"])
def user(request, visit):
    return visit(locale=request.param, viewport={"width": 1366, "height": 768})


def describes_24_flats_in_bavaria(user):
    """In three inputs."""
    user.types("Flats", "24")
    user.chooses("Country", text={"en": "Germany", "de": "Deutschland"}[user.language])
    user.chooses("Region", text={"en": "Bavaria", "de": "Bayern"}[user.language])


def test_24_flats_in_bavaria_go_to_modelica_in_five_inputs(user, cli):
    describes_24_flats_in_bavaria(user)
    assert user.settled() == "good" and user.reads("#notes") == ""
    # Measured homes reach 17 to 22 kW over an hour for 10 flats, and 51 to 59 kW for 50, on the
    # highest 1 % of days. DHWcalc's default gives over 90 kW for 24. A French flat takes 60 % of
    # these homes' water.
    assert 0.6 * 28 < user.number("peak_60min_kw") < 55
    files, lines = user.downloads("Modelica")
    assert files == written_by(lines, cli) and "DHW/package.mo" in files
    year = datetime.date.today().year
    for setting in ("households=24", f"year={year}", "region=BY", "time_zone=Europe/Berlin"):
        assert f"{setting} " in lines[0]


def test_the_same_building_gets_a_store_size_and_a_printed_report(user, cli):
    describes_24_flats_in_bavaria(user)
    user.types("Circulation loss per flat", "100")
    user.clicks("Store sizing")
    user.page.wait_for_selector("#sizing-status progress")
    user.types("Heater power", "22,5")
    assert user.sized() == "good"
    calendar = {"country": "DE", "region": "BY", "time_zone": "Europe/Berlin"}
    model = dhw_fmu.load_model(
        "flats-europe",
        households=24,
        year=datetime.date.today().year,
        calendar=calendar | {"school_holidays": True},
        circulation={"loss_per_household_w": 100},
    )
    size = f"{dhw_fmu.size_store(model, heater_power_w=22_500)['recommended_volume_l']:.0f}l"
    assert size in re.sub(r"\s", "", user.reads("#curve"))
    assert user.page.locator("#curve .js-plotly-plot, #peaks .js-plotly-plot").count() >= 2

    user.clicks("Report")
    for label, text in (("Project", "Lindenhof <B>"), ("Author", "Ingenieurbüro Süd")):
        user.field(label).fill(text)
    user.page.wait_for_selector("#command:has-text('Süd')")
    files, lines = user.saves()
    assert files == written_by(lines, cli)
    report = user.page.context.browser.new_page()
    report.goto(Path(*files).resolve().as_uri())
    report.wait_for_selector("body[data-drawn]")
    report.pdf(path="report.pdf", format="A4")
    printed = subprocess.check_output([program("pdftotext"), "report.pdf", "-"], encoding="utf-8")
    assert "Lindenhof <B>" in printed and "Ingenieurbüro Süd" in printed
    assert size in re.sub(r"\s", "", printed) and dhw_fmu.__version__ in printed
    assert "docs/" not in printed and ".toml" not in printed
    if user.language == "de":
        assert english_on(report) == []
    report.close()


def meter_file():
    """Eight weeks at 15 min from a German spreadsheet, with two columns, no unit, a week lost."""
    span = {"year": 2027, "start_day": 60, "days": 56, "step_s": 900}
    profile = made("measured-canada", households=8, **span)
    rows = [
        f"{stamp:%d.%m.%Y %H:%M};" + f"{flow / 60:.2f};{flow / 20:.2f}".replace(".", ",")
        for stamp, flow in zip(profile.time_stamps().tolist(), profile.flow_l_per_h, strict=True)
    ]
    del rows[14 * 96 : 21 * 96]
    saved("Zähler.csv", "\r\n".join(["Zeit;Strang A;Strang B", *rows]), "cp1252")
    daily_l = (profile.flow_l_per_h / 60).round(2).reshape(56, -1).sum(axis=1) * 15
    return np.delete(daily_l, range(14, 21))


def test_a_meter_with_decimal_commas_gets_a_fit_at_its_own_step_and_days(user, cli):
    known_l = meter_file()
    user.opens("Zähler.csv")
    user.field("Strang A").check()
    assert user.settled() == "fault"
    user.chooses("Unit", "l/min")
    user.chooses("Gaps", "lacking")
    assert user.number("daily_volume_l") == round(known_l.sum() / 56)
    assert "Strang A" in user.reads(".taken") and "15 min" in user.reads(".taken")

    user.types("Flats on this meter", "8")
    user.types("Temperature of the metered water", "60")
    with user.redrawn():
        user.clicks("Fit a model")
    names = {"en": ["Model", "Measurement"], "de": ["Modell", "Messung"]}[user.language]
    assert user.page.locator(".source h3").all_inner_texts() == names
    model, meter = user.page.evaluate(
        "year.parentNode.year.years.map(y => [y.start, y.end, y.step_s])"
    )
    assert model == meter and meter[2] == 900
    for key, tolerance in (("daily_volume_l", 0.03), ("peak_60min_kw", 0.3)):
        model, meter = user.numbers(key)
        assert model == pytest.approx(meter, rel=tolerance)
    assert re.search(r"7 (of|von) 56", user.reads("#notes"))

    files, lines = user.downloads("Model file")
    assert lines[0].startswith("dhw-fmu fit Zähler.csv") and "--households 8" in lines[0]
    assert files == written_by(lines, cli)
    fitted = dhw_fmu.load_model(*files)
    assert fitted.daily_volume_l == pytest.approx(known_l.mean(), rel=0.01)
    assert (fitted.step_s, fitted.days) == (60, 365)
    assert fitted.from_meter and fitted.categories[0].tap_temp_c == 60
    (report,) = user.downloads("Report")[0].values()
    assert re.search(r"7 (of|von) 56", report.decode()) and f"{names[1]}</h3>" in report.decode()


@pytest.mark.outside_data
def test_a_dhwcalc_file_is_changed_and_saved(user, cli):
    user.opens(shutil.copy(reference_data("dhwcalc-settings.ini"), "Haus Müller.ini"))
    assert user.figure() == "300 l" and user.field("Time step").input_value() == "900"
    assert "--vary daily_volume_l=" in user.reads("#notes code")
    user.types("Daily volume", "450")
    user.clicks("Categories of draws")
    user.types("Mean flow", "90")
    files, lines = user.downloads("DHWcalc ini")
    assert files == written_by(lines, cli)
    saved_model = dhw_fmu.load_model(*files)
    assert (saved_model.daily_volume_l, saved_model.step_s) == (450, 900)
    assert saved_model.categories[0].mean_flow_l_per_h == 90


def test_a_house_goes_to_trnsys(visit, cli):
    user = visit()
    user.chooses("Building", "multi-family")
    user.types("Flats", "6")
    user.types("Persons", "14,5")
    user.chooses("Time step", "360")
    user.types("Year", "2028")
    user.chooses("Country", "DE")
    assert user.figure() == "580 l"
    files, lines = user.downloads("TRNSYS")
    assert files == written_by(lines, cli)
    assert sorted(files) == ["multi-family.txt", "multi-family_type9.dck"]
    flows = np.loadtxt("multi-family.txt")
    assert len(flows) == 366 * 240 and flows.sum() / 10 == pytest.approx(580 * 366, abs=1)


def test_a_bad_value_gets_its_message_and_the_picture_stays_until_it_is_corrected(visit):
    user = visit()
    user.types("Daily volume", "1600")
    drawn = user.page.evaluate("year.data[0].y")
    assert user.types("Flats", "2,5") == "fault"
    assert user.reads(".field:has([data-key=households]) + #fault") == (
        f"“Flats” must be a whole number from 1 to {MAX_HOUSEHOLDS}, not 2.5."
    )
    assert user.field("Flats").get_attribute("aria-invalid") == "true"
    assert user.figure() == "1 600 l" and user.page.evaluate("year.data[0].y") == drawn
    user.clicks("TRNSYS")
    assert "whole number" in user.reads("dialog .failed") and user.page.is_disabled("#save")
    user.page.keyboard.press("Escape")

    assert user.types("Flats", "8") == "good"
    assert user.page.locator("#fault, [aria-invalid]").count() == 0
    assert user.page.evaluate("year.data[0].y") != drawn


def test_a_bad_value_for_the_store_is_marked(visit):
    user = visit(locale="de-DE")
    user.clicks("Store sizing")
    for label, text in (
        ("Usable share", "300"),
        ("Store volume", "viel"),
        ("Heater blocked", "nachts"),
    ):
        user.types(label, text)
        assert user.sized() == "fault" and user.field(label).get_attribute("aria-invalid")
        user.types(label, "")
