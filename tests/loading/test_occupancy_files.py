"""A building's occupancy file with dates keeps its weekdays."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers.files import saved
from helpers.profiles import daily_l, made

from dhw_fmu import InputError, load_model
from dhw_fmu.core.messages import message_of
from dhw_fmu.writing.languages import worded

OFFICE = Path(__file__).with_name("cases") / "occupancy-2027.csv"


def dated(first, values):
    days = pd.date_range(first, periods=len(values))
    pd.DataFrame({"time": days, "people": values}).to_csv("people.csv", index=False)
    return {"occupancy.file": "people.csv"}


@pytest.mark.parametrize("year", [None, *range(2024, 2031)])
def test_an_office_has_water_on_all_working_days_in_any_year(year):
    profile = made("office", occupancy__file=OFFICE, days=14, year=year)
    assert np.array_equal(daily_l(profile) > 0, profile.model.calendar.weekday < 5)
    notes = [note for note in profile.notes if "occupancy" in note]
    assert ["set year to 2027" in note for note in notes] == [True] * (year != 2027)
    assert all("Wochentage" in worded(note, "de") for note in notes)


def test_a_file_of_the_models_own_year_stays_as_it_is():
    model = load_model("office", **{"occupancy.file": OFFICE}, days=14, year=2027)
    assert model.occupancy.values == tuple(pd.read_csv(OFFICE)["occupancy"])


def test_a_season_without_a_weekly_pattern_keeps_its_dates():
    open_days = [float(150 <= day < 260) for day in range(365)]
    model = load_model("single-family", **dated("2027-01-01", open_days))
    assert list(model.occupancy.values) == open_days and not model.notes


def test_a_dated_week_may_start_on_any_day():
    model = load_model(**dated("2027-01-01", [5, 6, 7, 1, 2, 3, 4]))
    assert model.occupancy.values == (1, 2, 3, 4, 5, 6, 7)


def test_too_few_days_to_move_get_a_note_whose_advice_helps():
    settings = dated("2027-01-01", [1, 0, 0, 1]) | {"days": 4}
    assert "Set year to 2027" in load_model(**settings).notes[0]
    assert not load_model("single-family", **settings, year=2027).notes


@pytest.mark.parametrize(
    ("text", "english", "german"),
    [
        ("a,b\n1,2\n3,4", "Set occupancy.column", "mehrere Spalten"),
        ("1\n2\n3\n5\n1\n0\n3", "Set occupancy.step_s", "Zeitschritt"),
        ("time,n\n2027-03-01,1\n2027-03-02,1\n2027-03-03,2", "start_day to 60", "am Tag 60"),
        ("time,n\n01/02/2027 00:00,1\n01/02/2027 12:00,2", "Correct the file", "Korrigieren"),
    ],
)
def test_a_fault_is_named_in_both_languages_and_without_an_option(text, english, german):
    with pytest.raises(InputError, match=english) as caught:
        load_model(**{"occupancy.file": saved("people.csv", text)})
    assert german in worded(message_of(caught.value), "de") and "--" not in str(caught.value)
