"""What a new user comes to do, in Chromium. Each download is the command's, byte for byte."""

import shutil
from pathlib import Path

import fmpy
import numpy as np
import pytest
from support import needs_python_fmu, reference_data, saved
from visiting import written_by

import dhw_fmu
from dhw_fmu.core.units import MAX_HOUSEHOLDS


def test_a_house_goes_to_trnsys(visit, cli):
    user = visit()
    user.chooses("Building", "multi-family")
    user.types("Households", "6")
    user.types("Persons", "14,5")
    user.chooses("Time step", "360")
    user.types("Year", "2028")
    user.types("Country", "DE")
    assert user.figure() == "580 l"
    files, lines = user.downloads("TRNSYS")
    assert files == written_by(lines, cli)
    assert sorted(files) == ["multi-family.txt", "multi-family_type9.dck"]
    flows = np.loadtxt("multi-family.txt")
    assert len(flows) == 366 * 240 and flows.sum() / 10 == pytest.approx(580 * 366, abs=1)
    assert "--set persons=14.5 " in lines[0] and "--set calendar.country=DE " in lines[0]


def test_a_dhwcalc_ini_file_becomes_an_fmu_that_fmpy_simulates(visit, cli):
    needs_python_fmu()
    ini = reference_data("dhwcalc-settings.ini")  # 300 l/day at 15 minutes
    user = visit()
    user.opens(shutil.copy(ini, "Haus Müller.ini"))
    assert user.figure() == "300 l" and user.field("Time step").input_value() == "900"
    for tool in ("FMPy", "Dymola or OpenModelica"):
        files, lines = user.downloads(tool)
        assert files == written_by(lines, cli)
        result = fmpy.simulate_fmu(*files, output_interval=86400, fmi_type="CoSimulation")
        assert result["volume_l"][-1] == pytest.approx(300 * 365, rel=1e-4)
        Path(*files).unlink()


def meter_file():
    """Eight weeks of litres a minute from a German spreadsheet, with two columns and no unit."""
    model = dhw_fmu.load_model("no-bath", year=2027, days=56, daily_volume_l=150)
    profile = dhw_fmu.generate(model)
    rows = (
        f"{stamp:%d.%m.%Y %H:%M};{flow / 60:.2f};{flow / 20:.2f}".replace(".", ",").replace(
            ",", ".", 2
        )
        for stamp, flow in zip(profile.time_stamps().tolist(), profile.flow_l_per_h, strict=True)
    )
    return saved("Zähler.csv", "\r\n".join(["Zeit;Strang A;Strang B", *rows]), "cp1252")


def test_a_meters_questions_become_fields(visit, cli):
    user = visit()
    user.opens(meter_file())
    assert user.settled() == "fault"
    user.field("Strang A").check()
    assert user.settled() == "fault"
    user.chooses("Unit", "l/min")
    assert user.figure() == "150 l"
    files, lines = user.downloads("Excel")
    assert files == written_by(lines, cli)


def test_a_bad_value_gets_its_message_and_the_picture_stays_until_it_is_mended(visit, cli):
    user = visit()
    user.types("Daily volume", "160")
    drawn = user.page.evaluate("year.data[0].y")
    assert user.types("Households", "2,5") == "fault"
    assert user.reads(".field:has([data-key=households]) + #fault") == (
        f"“Households” must be a whole number from 1 to {MAX_HOUSEHOLDS}, not 2.5."
    )
    assert user.field("Households").get_attribute("aria-invalid") == "true"
    assert user.figure() == "160 l" and user.page.evaluate("year.data[0].y") == drawn
    user.clicks("TRNSYS")
    assert "whole number" in user.reads("dialog .failed") and user.page.is_disabled("#save")
    user.page.keyboard.press("Escape")

    assert user.types("Households", "2") == "good"
    assert user.page.locator("#fault, [aria-invalid]").count() == 0
    assert user.page.evaluate("year.data[0].y") != drawn
    files, lines = user.downloads("EnergyPlus")
    assert files == written_by(lines, cli)
