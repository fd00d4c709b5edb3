"""Our reading of a model's schedules and calendar, against the values in the real EnergyPlus."""

import random
import re
from pathlib import Path

import numpy as np
import pytest
from helpers.files import ROOT, saved
from helpers.needs import package_folder

from dhw_fmu.hosts.energyplus.document import Document
from dhw_fmu.hosts.energyplus.run_year import run_year
from dhw_fmu.hosts.energyplus.schedules import Schedules
from dhw_fmu.hosts.energyplus.weather import read_weather_calendar
from validation.energyplus import simulate

BLOCK = (ROOT / "models/energyplus/block.idf").read_text()
SHELL = "Version, 25.2; Building, B;\n" + BLOCK[BLOCK.index("GlobalG") : BLOCK.index("! Schedules")]
HOLIDAYS = """
RunPeriodControl:SpecialDays, A, January 1, 1, Holiday;
RunPeriodControl:SpecialDays, B, 3rd Monday in February, 1, Holiday;
RunPeriodControl:SpecialDays, C, last thursday in march, 2, CustomDay1;
RunPeriodControl:SpecialDays, D, 4 Mar, 1, CustomDay2;
RunPeriodControl:SpecialDays, E, 3/5, , ;
RunPeriodControl:SpecialDays, F, 12/30, 4, SummerDesignDay;
RunPeriodControl:SpecialDays, G, 1st Sunday in Mar, 1, Holiday;
"""


def weather(leap=False, holidays=""):
    typical = next(package_folder("pyenergyplus").glob("data/weather/*Chicago*.epw"))
    lines = typical.read_text().splitlines()
    lines[4] = f"HOLIDAYS/DAYLIGHT SAVINGS,{'Yes' if leap else 'No'},0,0,{holidays or 0}"
    end = 8 + 59 * 24
    leap_day = [line.replace(",2,28,", ",2,29,", 1) for line in lines[end - 24 : end] if leap]
    return saved("weather.epw", "\n".join([*lines[:end], *leap_day, *lines[end:], ""]))


def in_both(objects, epw):
    model = saved("model/in.idf", SHELL + objects)
    document = Document(model)
    return (
        simulate(model, epw, "run").series,
        document,
        run_year(document, read_weather_calendar(epw)),
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("periods", "leap"),
    [
        (["1, 1, , 3, 31, , Sunday, No, No, No"], False),
        (["1, 1, , 3, 31, , Thursday, No, No, Yes"], False),
        (["1, 1, , 3, 31, , Saturday, Yes, No, Yes"], False),
        (["2, 10, , 3, 31"], False),
        (["2, 10, 2027, 3, 31, 2027, Sunday"], False),
        (["1, 1, 2028, 3, 31, 2028, , No, No, Yes"], True),
        (["1, 1, 2028, 3, 31, 2028, , No, No, Yes"], False),
        (["3, 1, 2028, 3, 31, 2028"], False),
        (["2, 20, , 3, 10, , Friday"], True),
        (["12, 20, , 3, 10, , Tuesday, No, No, No"], False),
        (["12, 20, 2027, 3, 10, 2028, , No, No, No"], True),
        (["1, 1, , 1, 31, , Sunday", "3, 1, , 3, 31, , Sunday"], False),
    ],
    ids=str,
)
def test_each_day_has_the_type_that_energyplus_gives_it(periods, leap):
    objects = "".join(f"RunPeriod, P{n}, {period};\n" for n, period in enumerate(periods))
    objects += f"Timestep, 1; {HOLIDAYS} Output:Variable, *, Site Day Type Index, Daily;"
    series, _, year = in_both(objects, weather(leap, "1,Fair,1/17"))
    stamps = re.findall(r"(?m)^3,\d+, ?(\d+), ?(\d+),", Path("run/eplusout.eso").read_text())
    places = [(np.datetime64(f"2000-{m:0>2}-{d:0>2}") - np.datetime64("2000")) for m, d in stamps]
    days = np.searchsorted(year.places, np.array(places).astype(int))
    assert sorted(days) == list(np.flatnonzero(year.periods >= 0))
    assert list(year.day_types[days] + 1) == list(series["Site Day Type Index"]["Environment"])


def random_schedules(rng):
    """Every kind of schedule, with every kind of interpolation."""

    def values(count):
        return [str(rng.randrange(100) / 100) for _ in range(count)]

    def intervals(until="Until: "):
        ends = [*sorted(rng.sample(range(1, 1440), 5)), 1440]
        return ", ".join(f"{until}{end // 60}:{end % 60:02}, {values(1)[0]}" for end in ends)

    days = [f"Schedule:Day:Hourly, D0, , {', '.join(values(24))};"]
    for how in ("No", "Average", "Linear"):
        days.append(f"Schedule:Day:Interval, D{len(days)}, , {how}, {intervals('')};")
        for minutes in (5, 30):
            listed = ", ".join(values(1440 // minutes))
            days.append(f"Schedule:Day:List, D{len(days)}, , {how}, {minutes}, {listed};")
    names = [f"d{number}" for number in range(len(days))]
    rows = "\n".join(";".join(values(2)) for _ in range(8760 * 6))
    saved("model/table.csv", f"title\n{rows}\n")
    return (
        "\n".join(days)
        + f"""
        Schedule:Week:Daily, W1, {", ".join(names[:7] + names[5:])};
        Schedule:Week:Compact, W2, For: Weekdays Holiday, d7, saturday, d8, AllOtherDays, d9;
        Schedule:Year, Year, , w1, 3, 1, 3, 12, w2, 3, 13, 12, 31,
            w2, 1, 1, 2, 10, w1, 2, 11, 2, 28;
        Schedule:Constant, Constant, , 0.3;
        Schedule:Compact, Compact, , through: 28 Feb, for: weekdays, {intervals()},
            FOR Sunday CustomDay2, Interpolate: Average, {intervals("until ")},
            For: AllOtherDays, Interpolate: Linear, {intervals()},
            Through: 12/31, For: Weekends Monday, {intervals()}, For: Holidays, {intervals()};
        Schedule:File, Sampled, , table.csv, 2, 1, 8760, Semicolon, No, 10;
        Schedule:File, Averaged, , table.csv, 1, 1, 8760, Semicolon, Yes, 10;
        Schedule:File, Hourly, , table.csv, 1, 1, 8784, Semicolon;
        Schedule:File, Hourly Averaged, , table.csv, 1, 1, 8760, Semicolon, Yes, 60;
        """
    )


@pytest.mark.parametrize(("steps_an_hour", "year", "leap"), [(4, 2027, False), (2, 2028, True)])
def test_each_kind_of_schedule_has_the_values_that_energyplus_gives_it(steps_an_hour, year, leap):
    objects = random_schedules(random.Random(year)) + HOLIDAYS
    objects += f"RunPeriod, P, 2, 1, {year}, 3, 31, {year}; Timestep, {steps_an_hour};"
    objects += "Output:Variable, *, Schedule Value, Timestep;"
    series, document, run = in_both(objects, weather(leap))
    schedules = Schedules(document, run.step_s)
    wrong = [
        name
        for name, values in series["Schedule Value"].items()
        if not np.allclose(schedules.named(name).over(run)[run.periods == 0].ravel(), values)
    ]
    assert len(series["Schedule Value"]) >= 7 and wrong == []


@pytest.mark.parametrize("version", ["8.1", "9.0", "23.2", "99.1"])
def test_schedules_read_the_same_in_other_versions(version):
    objects = random_schedules(random.Random(1))
    tested, other = (
        Schedules(Document(saved("model/in.idf", f"Version, {number}; {objects}")), 900)
        for number in ("25.2", version)
    )
    for name in ("Year", "Constant", "Compact", "Hourly"):
        expected, found = tested.named(name), other.named(name)
        assert np.array_equal(found.days[found.rows], expected.days[expected.rows])
