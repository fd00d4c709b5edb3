"""Our xlsx files, as two other readers see them."""

import datetime
import tempfile
import time
from pathlib import Path

import openpyxl
import pytest
from helpers.files import NASTY_NAME
from helpers.profiles import made
from python_calamine import CalamineWorkbook

from dhw_fmu import write_profile
from dhw_fmu.writing.workbook import xlsx_of_rows


def test_rows_keep_their_text_and_numbers():
    rows = [["name", *"abcdefghijklmnopqrstuvwxyz", "last"], [NASTY_NAME, 1.5, None, 1e-7, " 007"]]
    Path("a.xlsx").write_bytes(xlsx_of_rows([*rows, ["_x0041_\a", float("nan")]], "Süd & Ost"))
    sheet = openpyxl.load_workbook("a.xlsx")["Süd & Ost"]
    assert [cell.value for cell in sheet[2][:5]] == rows[1]
    assert (sheet["AB1"].value, sheet["A2"].data_type, sheet["B3"].value) == ("last", "s", None)
    cells = CalamineWorkbook.from_path("a.xlsx").get_sheet_by_index(0).to_python()
    assert (cells[0], cells[1][0], cells[2][0]) == (rows[0], NASTY_NAME, "_x0041_\a")


def test_a_profile_has_real_dates_and_numbers():
    profile = made(days=2, year=2027, step_s=900)
    write_profile(profile, "a.xlsx")
    header, *rows = openpyxl.load_workbook("a.xlsx")["profile"].values
    assert header[:2] == ("time", "flow_l_per_h")
    assert rows[29][0] == datetime.datetime(2027, 1, 1, 7, 15)
    assert [row[2] for row in rows] == pytest.approx(profile.heat_flow_w, rel=1e-15)


def test_the_bytes_depend_on_neither_the_clock_nor_a_temporary_folder(monkeypatch):
    profile = made(days=1)
    write_profile(profile, "a.xlsx")
    monkeypatch.setattr(time, "time", lambda: 2e9)
    monkeypatch.setattr(tempfile, "tempdir", "no such folder")
    write_profile(profile, "b.xlsx")
    assert Path("a.xlsx").read_bytes() == Path("b.xlsx").read_bytes()
