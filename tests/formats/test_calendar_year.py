import datetime
from pathlib import Path

import numpy as np
import pytest
from helpers.profiles import made
from hypothesis import example, given
from hypothesis import strategies as st

from dhw_fmu import InputError, Profile, read_profile, write_profile
from dhw_fmu.formats.calendar_year import calendar_year


def date_of(year, day):
    return datetime.date(year or 2018, 1, 1) + datetime.timedelta(int(day) - 1)


@given(st.none() | st.integers(1990, 2110), st.integers(1, 365), st.integers(7, 366))
@example(2028, 1, 365)
@example(2027, 1, 366)
@example(2027, 182, 365)
@example(2028, 366, 366)
@example(None, 1, 366)
def test_every_date_gets_a_day_of_its_weekday(year, start_day, days):
    numbered = np.repeat(np.arange(start_day, start_day + days), 24)
    table = calendar_year(Profile(numbered, 3600, year=year, start_day=start_day))
    taken = table.flow_l_per_h[::24]
    assert date_of(table.year, len(taken)).timetuple()[1:3] == (12, 31)
    for date, day in enumerate(taken, 1):
        assert date_of(table.year, date).weekday() == date_of(year, day).weekday()
        if start_day <= date < start_day + days:
            assert day == date
        elif start_day <= date + 364 < start_day + days:
            assert day == date + 364  # the same season
    if start_day == 1 and days >= 365:
        assert len(taken) == days


def test_a_schedule_is_in_whole_minutes_and_holds_one_year():
    profile = made(start_day=60, days=10, step_s=10)
    schedule = read_profile(write_profile(profile, "a.csv", "energyplus")[0])
    assert (schedule.step_s, schedule.start_day, schedule.days) == (60, 1, 365)
    assert np.allclose(
        schedule.flow_l_per_h[59 * 1440 : 69 * 1440], profile.resample(60).flow_l_per_h
    )
    with pytest.raises(InputError, match="one year"):
        write_profile(made(days=400), "a.idf")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["year=2028", "days=365"], "dated 2022, which has as many and also starts on a Saturday"),
        (["year=2028"], "make 365 days from 1 January"),
        (["days=14"], "where the profile has 2 800 l"),
        (["days=1"], "without regard to weekdays, so the table holds 73 000 l"),
    ],
)
def test_a_table_that_differs_from_its_profile_says_so(cli, settings, words):
    options = [part for setting in (*settings, "step_s=3600") for part in ("--set", setting)]
    assert words in cli("generate", "-o", "a.idf", *options).err
    assert words in Path("a.idf").read_text().replace("\n! ", " ")


def test_a_whole_year_needs_no_note(cli):
    assert cli("generate", "flats", "-o", "a.idf", "--year", "2027", "--step", "1h").err == ""
