"""What a new user comes to do, in Chromium. Each download is the command's, byte for byte."""

import shutil
from pathlib import Path

import fmpy
import numpy as np
import pytest
from support import made, needs_python_fmu, reference_data, saved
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
    """Eight weeks from a German spreadsheet, with two columns, no unit, and a week lost."""
    profile = made("no-bath", year=2027, days=56, daily_volume_l=150, step_s=300)
    rows = [
        f"{stamp:%d.%m.%Y %H:%M};" + f"{flow / 60:.2f};{flow / 20:.2f}".replace(".", ",")
        for stamp, flow in zip(profile.time_stamps().tolist(), profile.flow_l_per_h, strict=True)
    ]
    del rows[14 * 288 : 21 * 288]
    saved("Zähler.csv", "\r\n".join(["Zeit;Strang A;Strang B", *rows]), "cp1252")
    return np.delete((profile.flow_l_per_h / 60).round(2).reshape(56, -1).sum(1) * 5, range(14, 21))


def test_a_meters_questions_become_fields_and_a_model_is_fitted_to_it(visit, cli):
    known_l, user = meter_file(), visit()
    user.opens("Zähler.csv")
    user.field("Strang A").check()
    assert user.settled() == "fault"
    user.chooses("Unit", "l/min")
    user.chooses("Gaps", "lacking")
    assert user.figure() == f"{known_l.sum() / 56:.0f} l"
    assert user.reads(".taken").startswith('Column "Strang A" in l/min, steps of 5 min')
    files, lines = user.downloads("Excel")
    assert files == written_by(lines, cli)

    user.field("Households on this meter").fill("1")
    with user.redrawn():
        user.clicks("Fit a model")
    assert user.page.locator(".source").count() == 2
    assert "Days with gaps are left out: 7 of 56." in user.reads("#notes")
    files, lines = user.downloads("Model file")
    assert lines[0].startswith("dhw-fmu fit Zähler.csv") and "--households 1" in lines[0]
    assert files == written_by(lines, cli)
    assert dhw_fmu.load_model(*files).daily_volume_l == pytest.approx(known_l.mean(), rel=0.01)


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
