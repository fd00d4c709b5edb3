"""Reads the .ini file in which DHWcalc saves its settings.

The layout is known from one real file. Where a code's meaning is not, the user is asked.
"""

import re
from typing import Any

from ...core.errors import InputError, located, shown
from ...core.settings.keys import WEEKDAYS
from ...tables.numbers import read_number
from .settings import (
    SHAPE_KEY,
    Imported,
    Period,
    add_step_functions,
    add_task26_curves,
    flow_settings,
    given,
)

_STEP_OF_CODE = {5: 900}


def is_ini(text: str) -> bool:
    return bool(re.search(r"^\s*\[main\]", text[:5000].lower(), re.MULTILINE))


class Ini:
    """Values by section and key, with their lines, which configparser would not keep."""

    def __init__(self, text: str) -> None:
        self._values: dict[tuple[str, str], tuple[int, str]] = {}
        section = ""
        for number, line in enumerate(text.split("\n"), 1):
            line = line.strip().strip(';"').strip() if line.strip()[:1] != ";" else ""
            if heading := re.fullmatch(r"\[(.*)\]", line):
                section = heading[1].strip().lower()
            elif "=" in line and not line.startswith("#"):
                key, _, value = (part.strip() for part in line.partition("="))
                if (section, key.lower()) in self._values:
                    raise InputError(f"line {number}: {shown(key)} is given twice. Remove one.")
                self._values[section, key.lower()] = (
                    number,
                    re.split(r"\s[#;]", value)[0].strip(' "'),
                )

    def text(self, section: str, key: str) -> str:
        return self._values.get((section.lower(), key.lower()), (0, ""))[1]

    def number(self, section: str, key: str) -> float:
        if not self.text(section, key):
            raise InputError(f"[{section}] {key} is missing or empty. Save the file again.")
        line, text = self._values[section.lower(), key.lower()]
        with located(f"line {line}: {key}"):
            number = read_number(text)
        return int(number) if number.is_integer() else number

    def flag(self, section: str, key: str) -> bool:
        number = self.number(section, key)
        if number not in (0, 1):
            raise InputError(f"[{section}] {key} must be 0 or 1, not {number}.")
        return bool(number)


def read(text: str, overrides: dict[str, Any]) -> Imported:
    ini = Ini(text)
    imported = Imported(
        {
            "daily_volume_l": ini.number("Main", "Vol"),
            "days": ini.number("Main", "NrDays"),
            "start_day": ini.number("Main", "StartDay"),
            "daylight_saving": ini.flag("Main", "Dls"),
            "week": {"weekend_ratio_percent": ini.number("Prob", "Week")},
        },
        [],
    )
    settings = imported.settings
    if name := ini.text("Main", "FileName"):
        settings["name"] = name
    settings |= _flows(ini, _step_s(ini, overrides))
    imported.notes.append(
        f"The ini file's codes are undocumented. They were read as {len(settings['categories'])} "
        f"categories (BoxCateg) at {settings['step_s'] / 60:g} min (StepBox)."
    )
    _daily_shape(ini, imported, overrides)
    if not ini.flag("Prob", "StepMon"):
        settings["season"] = {
            "amplitude_percent": ini.number("Prob", "SinAmpl"),
            "peak_day": ini.number("Prob", "SinMax"),
        }
    elif not given(overrides, "season"):
        raise _ask("StepMon=1", "the monthly factors", '"season.monthly_percent=[100, ...]"')
    _holidays(ini, imported, overrides)
    return imported


def _ask(code: str, what: str, mend: str) -> InputError:
    return InputError(f"{code}: how DHWcalc saves {what} is not known for sure. Give --set {mend}.")


def _step_s(ini: Ini, overrides: dict[str, Any]) -> int:
    code = ini.number("Main", "StepBox")
    step_s = _STEP_OF_CODE.get(int(code), overrides.get("step_s"))
    if not isinstance(step_s, int):
        raise _ask(f"StepBox={code}", "this time step", "step_s=SECONDS")
    return step_s


def _flows(ini: Ini, step_s: int) -> dict[str, Any]:
    if ini.flag("Main", "BoxCateg"):
        section, keys = "Flow4", ("portion", "mean", "sigma", "dur")
        rows = [[ini.number(section, f"{key}{k}") for key in keys] for k in range(1, 5)]
    else:
        section = "Flow1"
        rows = [[100, *(ini.number(section, key) for key in ("mean", "sigma", "dur"))]]
    return flow_settings(step_s, rows, ini.number(section, "min"), ini.number(section, "max"))


def _daily_shape(ini: Ini, imported: Imported, overrides: dict[str, Any]) -> None:
    code = ini.number("Prob", "Day")
    kind = overrides.get(SHAPE_KEY, "steps" if code == 1 else None)
    if kind == "steps":
        days = {}
        for day, first in (("weekday", 1), ("weekend", 7)):
            numbers = range(first, first + 6)
            ends = [int(ini.number("Probday", f"Interval{k}") + 1) * 30 for k in numbers]
            shares = [ini.number("Probday", f"vol{k}") for k in numbers]
            days[day] = [Period(ends[k - 1], ends[k], shares[k]) for k in range(6)]
        add_step_functions(imported, days)
    elif kind == "table":
        hours = [ini.number("ProbTab", str(hour)) for hour in range(168)]
        week = {day: hours[24 * k : 24 * k + 24] for k, day in enumerate(WEEKDAYS)}
        imported.settings["daily_shape"] = week
    elif kind == "task26":
        add_task26_curves(imported)
    elif SHAPE_KEY in overrides or not given(overrides, "daily_shape"):
        raise _ask(f"Day={code}", "this daily shape", f"{SHAPE_KEY}=steps, =table or =task26")


def _holidays(ini: Ini, imported: Imported, overrides: dict[str, Any]) -> None:
    if not ini.flag("Main", "SingleMulti"):
        count = ini.number("Prob", "HolCount")
        if count and not given(overrides, "holidays"):
            mend = "\"holidays=[{first='07-14', last='07-27', use_percent=0}]\""
            raise _ask(f"HolCount={count}", "single holidays", mend)
        return
    imported.settings["households"] = ini.number("Main", "NoHH") if ini.text("Main", "NoHH") else 1
    if ini.flag("Prob", "HolPeriodMul"):
        first, last = (
            f"{ini.number('Prob', f'HmultDay{k}') + 1}.{ini.number('Prob', f'HmultMon{k}') + 1}."
            for k in (1, 2)
        )
        imported.settings["household_holidays"] = {
            "first": first,
            "last": last,
            "duration_days": ini.number("Prob", "NrHol"),
            "use_percent": ini.number("Prob", "relHol"),
        }
        imported.notes.append(f"The holiday window (Hmult keys) was read as {first} to {last}")
