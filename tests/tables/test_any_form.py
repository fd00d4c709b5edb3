"""A known profile, written in a random mixture of people's forms, comes back whole.

A user who knows the file answers each question truthfully, and gives nothing else but the time
zone and what no file could show. The litres of every hour must then be right.
"""

import datetime
import random
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
from helpers.files import saved

from dhw_fmu.core.messages import as_typed, message_of
from dhw_fmu.formats.reading import read_recording
from dhw_fmu.tables.options import ReadOptions
from dhw_fmu.tables.questions import OpenQuestion

CET, BERLIN = datetime.timezone(datetime.timedelta(hours=1)), ZoneInfo("Europe/Berlin")
STARTS = [(2027, 1, 1), (2027, 2, 11), (2027, 3, 27), (2027, 7, 1), (2027, 10, 30), (2027, 12, 5)]
DATED = [
    *("%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M Uhr", "%d.%m.%y#%H:%M:%S", "%m/%d/%Y %I:%M %p"),
    *("%d/%m/%Y %H:%M", "%d %b %Y %H:%M", "%a %Y-%m-%d_%H:%M:%S", "%Y%m%d%H%M", "serial"),
]
ZONED = ["%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%d %H:%M %Z", "utc", "unix", "unix ms"]
YEARLESS = ["hours", "minutes", "bare minutes", "trnsys", "energyplus"]
FLOWS = {"flow_l_min": 60, "m3_h": 1000, "V [l min⁻¹]": 60, "Liter pro Tag": 1 / 24, "kg/s": 3600}
VOLUMES = {"Volumen [l]": 1, "Usage (Gallons)": 3.785411784, "water dl": 0.1, "V in m³": 1000}


class Known(NamedTuple):
    start: datetime.datetime  # a midnight in standard time
    step_s: int
    litres: list[float]


def known_profile(chance):
    step_s, days = chance.choice([60, 600, 900, 3600]), chance.choice([2, 3, 4])
    litres = [0.0] * (days * 86400 // step_s)
    for day in range(days):
        for hour in chance.sample(range(6, 20), chance.randint(3, 7)):
            first = (day * 86400 + hour * 3600 + chance.randrange(3000)) // step_s
            for step in range(first, first + chance.randint(2, 3)):
                litres[step] += chance.randint(2, 24) / 2
    return Known(datetime.datetime(*chance.choice(STARTS), tzinfo=CET), step_s, litres)


def stamp(time, form, local):
    since_new_year = (time - time.replace(2027, 1, 1, 0, 0, 0)).total_seconds()
    clock = time.astimezone(BERLIN) if local else time
    if form == "energyplus":
        before = time - datetime.timedelta(seconds=1)
        return f" {before:%m/%d}  {time:%H:%M:%S}".replace("00:00:00", "24:00:00")
    serial = (clock.replace(tzinfo=None) - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)
    return {
        "utc": f"{time.astimezone(datetime.UTC):%Y-%m-%dT%H:%M:%S.000Z}",
        "unix": f"{time.timestamp():.0f}",
        "unix ms": f"{time.timestamp():.0f}000",
        "serial": f"{serial:.8f}",
        "hours": f"{since_new_year / 3600:.4f}",
        "trnsys": f"{since_new_year / 3600:+.16E}",
    }.get(form) or (f"{since_new_year / 60:.0f}" if "minutes" in form else f"{clock:{form}}")


def counted(known, chance, kind):
    """A meter's readings at the borders of the steps, with the fault of its kind."""
    count, per_day = np.append(0, np.cumsum(known.litres)), 86400 // known.step_s
    night = per_day + per_day // 6
    if kind == "daily":
        return (count - count[np.arange(len(count)) // per_day * per_day]).tolist()
    if kind == "roll-over":
        return ((count + 100_000 - count[-1] / 2 // 1 + 0.25) % 100_000).tolist()
    count += 41200
    if kind == "reset":
        count[night:] -= count[night]
    values = count.tolist()
    if kind in ("dropout", "unavailable"):
        idle = [k for k in range(2, len(values) - 2) if count[k - 1] == count[k + 1]]
        for place in chance.sample(idle, 4):
            values[place] = 0.0 if kind == "dropout" else kind
    return values


def rows_of(known, chance, form, answers):
    """The header of the values, and each row's seconds from the start and value."""
    step_s, kind = known.step_s, chance.choice(["flow", "volume", "count", "sparse", "draws"])
    if form in ("trnsys", "energyplus"):
        kind = chance.choice(["flow", "volume"])
    is_flow = kind == "flow" or (kind == "sparse" and chance.random() < 0.5)
    header, size = chance.choice(list((FLOWS if is_flow else VOLUMES).items()))
    answers["unit"] = f"{size:.12f}l/h" if is_flow else f"{size}l" + "-total" * (kind == "count")
    if kind == "count":
        fault = chance.choice(["none", "daily", "roll-over", "reset", "dropout", "unavailable"])
        values = counted(known, chance, fault)
        if fault == "roll-over" and size != 1000:
            header, size, answers["unit"] = "Zählerstand [l]", 1, "l-total"
        jitter = chance.choice([0, 0, 2]) if "%S" in form or "unix" in form else 0
        rows = [(k * step_s + chance.randint(0, jitter), v) for k, v in enumerate(values)]
        if chance.random() < 0.3:  # nothing was logged for a part of the last evening
            del rows[-1 - 3600 // step_s : -1]
    else:
        factor = 3600 / step_s if is_flow else 1
        at_end = form in ("trnsys", "energyplus") or (
            kind in ("flow", "volume") and chance.random() < 0.3
        )
        rows = [((k + at_end) * step_s, v * factor) for k, v in enumerate(known.litres)]
        answers["stamps"] = "end" if at_end else "start"
        rows = [(0, 0.0)] * (form == "trnsys") + rows
    if kind == "sparse" and chance.random() < 0.4:
        rows = [(second, value or "") for second, value in rows]
    elif kind in ("sparse", "draws"):
        rows = [row for row in rows if row[1]]
    if kind == "draws":
        rows = [(second + chance.randrange(step_s // 60) * 60, value) for second, value in rows]
        answers["draws"] = "yes"
    if kind in ("sparse", "draws"):
        answers |= {"gaps": "zero", "input_step_s": f"{step_s}s"}
    return header, [(s, v if isinstance(v, str) else f"{v / size:.10f}") for s, v in rows]


def written(chance):
    """A file, what is in it, the options given at once, and the true answers to questions."""
    known, form = known_profile(chance), chance.choice(DATED + ZONED + YEARLESS)
    local = form in DATED + ZONED and chance.random() < 0.5
    answers = {
        "date_order": "mdy" if "%m/" in form else "dmy",
        "time_unit": "min",
        "time_zone": "UTC",
    }
    given = {"time_zone": "Europe/Berlin"} if local or form in ZONED else {}
    header, values = rows_of(known, chance, form, answers)
    if (
        answers.get("stamps") == "end"
        and known.step_s == 3600
        and form in ("utc", "unix", "unix ms")
    ):
        given["stamps"] = "end"  # or the rows are just those of a day in UTC
    times = {"hours": "Time [h]", "minutes": "minutes", "trnsys": "TIME", "energyplus": "Date/Time"}
    head = ["Datum", "Uhrzeit"] if "#" in form else [times.get(form, "time")]
    rows = [
        [*stamp(known.start + datetime.timedelta(seconds=s), form, local).split("#"), value]
        for s, value in values
    ]
    titles = chance.choice([[], [["Export of meter 7"], []], [["Meter:", "4711"]]])
    extra = chance.choice(["", "", "temperature", "cold", "sensors", "no unit", "unit in title"])
    if extra == "unit in title" and "[" in header:
        titles, header = [[f"# Values {header[header.index('[') :]}"]], header.partition("[")[0]
    head.append("Warmwasser" if extra in ("no unit", "cold") else header)
    answers["column"] = head[-1]
    if extra in ("temperature", "cold"):
        head.append("T [°C]" if extra == "temperature" else "Kaltwasser [l]")
        rows = [[*row, str(chance.randint(10, 50))] for row in rows]
    elif extra == "sensors":
        head, answers["where"] = ["sensor", *head], "sensor=hot"
        rows = [["hot", *row] for row in rows] + [["other", *row[:-1], "7"] for row in rows]
    if form not in ("trnsys", "energyplus") and chance.random() < 0.25:
        rows.reverse()
    rows += chance.choice([[], [], [["Summe", *[""] * (len(head) - 2), "300"]], [[], ["The end"]]])
    answers["decimal"] = "point"
    if chance.random() < 0.1 and known.step_s > 60 and form != "trnsys":
        return workbook([*titles, head, *rows]), known, given, answers
    separator = chance.choice(",;\t")
    if separator == ";" and form != "trnsys":
        answers["decimal"] = "comma"
        rows = [[c.replace(".", ",") if is_number(c) else c for c in row] for row in rows]
    text = "\n".join(separator.join(row) for row in [*titles, head, *rows])
    return saved("a.csv", text, chance.choice(["utf-8", "utf-16"])), known, given, answers


def is_number(cell):
    return cell.replace(".", "", 1).isdigit()


def workbook(rows):
    book = openpyxl.Workbook()
    book.active.append(["Year", 2027])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append([float(cell) if is_number(cell) else cell or None for cell in row])
    book.save("a.xlsx")
    return Path("a.xlsx")


def read_with_answers(path, given, answers):
    options = ReadOptions(**given)
    while True:
        try:
            return read_recording(path, options).profile
        except OpenQuestion as question:
            asked = question
        typed = as_typed(message_of(asked))
        assert "--" + asked.option.removesuffix("_s").replace("_", "-") in typed
        assert asked.option in str(asked) and " --" not in str(asked)
        # A question may offer other options too. Each answer is given once, or the test fails.
        offered = [asked.option, *(o for o in ("draws", "gaps") if f"--{o}" in typed)]
        option = next((option for option in offered if option in answers), None)
        assert option, asked
        options = options.answered(option, answers.pop(option))


def by_hour(first, step_s, litres):
    """By the hour since New Year."""
    hours = ((first.timetuple().tm_yday - 1) * 86400 + np.arange(len(litres)) * step_s) // 3600
    return np.bincount(hours % 8760, litres, 8760)


@pytest.mark.parametrize("seed", range(200))
def test_the_litres_of_every_hour_come_back(seed):
    path, known, given, answers = written(random.Random(seed))
    profile = read_with_answers(path, given, answers)
    assert profile.year in (2027, None) and profile.step_s <= 3600
    assert profile.volume_l == pytest.approx(sum(known.litres), rel=1e-5)
    litres = profile.flow_l_per_h * profile.step_s / 3600
    first = datetime.date(2027, 1, 1) + datetime.timedelta(profile.start_day - 1)
    np.testing.assert_allclose(by_hour(first, profile.step_s, litres), by_hour(*known), atol=0.01)
