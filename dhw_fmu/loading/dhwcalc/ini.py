"""Reads the .ini file in which DHWcalc 2.02b saves its controls."""

import difflib
import re
from collections.abc import Mapping
from typing import Any

from ...core.as_text import shown, unmistakable
from ...core.day_shape import MINUTES
from ...core.errors import InputError, located, refusal
from ...core.messages import Message
from .controls import SHAPES, STEPS_MIN, Controls, Flows, Holiday, Period, read_value
from .log import HOLIDAY, at_line
from .settings import Imported, asked_shape, settings_of

FLOW_KEYS = ("portion", "mean", "sigma", "dur")
WEEK_HOURS = 168

_FOUR_FLOWS = ((14, 60, 120, 1), (36, 360, 120, 1), (10, 840, 12, 10), (40, 480, 24, 5))
# A series' switch in [Par], the model's key, and the keys of its first value, last value and step.
_SERIES = (
    ("MeanVol", "daily_volume_l", ("VolMin", "VolMax", "VolStep")),
    ("MaxFlow", "max_flow_l_per_h", ("MaxFirst", "MaxLast", "MaxStep")),
    ("MeanFlow", "categories.draw.mean_flow_l_per_h", ("FlowMin", "FlowMax", "FlowStep")),
)

Sections = dict[str, dict[str, float | str]]


def is_ini(text: str) -> bool:
    return bool(re.search(r"^\s*\[main\]", text[:5000].lower(), re.MULTILINE))


def default_sections(step_min: int) -> Sections:
    """DHWcalc's keys in its order, with the values that a file without them gets.

    At a longer step it keeps the one-minute flows, and lets each draw last that step.
    """
    periods = [period for day in Controls().periods for period in day]
    four = [(*row[:3], row[3] if step_min == 1 else step_min) for row in _FOUR_FLOWS]
    return {
        "Main": {
            "SingleMulti": 0, "NoHH": "", "BoxCateg": 0, "StepBox": 0, "StartDay": 1,
            "NrDays": 10, "Vol": 200, "Dls": 0, "FileName": "DHW0001",
        },
        "Prob": {
            "Day": 1, "Week": 120, "SinAmpl": 10, "SinMax": 45, "StepMon": 0, "HolPeriodMul": 0,
            "NrHol": 14, "relHol": 0, "HolCount": 0,
            "HmultDay1": 0, "HmultDay2": 0, "HmultMon1": 6, "HmultMon2": 8,
        },
        "Probday": {
            **{f"Interval{k}": period[1] // 30 - 1 for k, period in enumerate(periods, 1)},
            "Scroll": 0, "Numb": 1,
            **{f"vol{k}": period[2] for k, period in enumerate(periods, 1)},
        },
        "ProbTab": {str(hour): 0 for hour in range(WEEK_HOURS)},
        "Probyear": {"Amplitude": 10, "Month": 1, **{f"Scroll{k}": 100 for k in range(1, 13)}},
        "Flow1": {"mean": 480, "dur": step_min, "sigma": 120, "min": 6, "max": 1200},
        "Flow4": {
            **{
                f"{key}{k}": row[FLOW_KEYS.index(key)]
                for key in ("mean", "portion", "dur", "sigma")
                for k, row in enumerate(four, 1)
            },
            "min": 1, "max": 1200,
        },
    }  # fmt: skip


class Ini:
    """Values by section and key, with their lines, which configparser would not keep."""

    def __init__(self, text: str) -> None:
        self.defaults = default_sections(1)
        self.lacking: dict[str, None] = {}  # the sections and keys whose defaults were taken
        self._sections: dict[str, dict[str, tuple[int, str]]] = {}
        values = None
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            if line[:1] in "#;" or not (line := re.split(r"\s[#;]", line)[0].strip(' \t;,"')):
                continue
            key, equals, value = (part.strip(' \t\u00a0"') for part in line.partition("="))
            if heading := re.fullmatch(r"\[(.*)\]", line):
                values = self._sections.setdefault(heading[1].strip().lower(), {})
            elif values is not None:
                if not equals:
                    raise InputError(
                        at_line(
                            number,
                            Message("cannot read {text}. Write key=value.", text=shown(line)),
                        )
                    )
                if key.lower() in values:
                    raise InputError(
                        at_line(
                            number, Message("{entry} is given twice. Remove one.", entry=shown(key))
                        )
                    )
                values[key.lower()] = number, value
        if not self._sections.get("main"):
            raise refusal("the section [Main] is missing or empty. Save the file in DHWcalc.")

    def section(self, name: str) -> dict[str, tuple[int, str]]:
        return self._sections.get(name.lower(), {})

    def text(self, section: str, key: str) -> str:
        return self.section(section).get(key.lower(), (0, ""))[1]

    def place(self, section: str, key: str) -> str:
        return at_line(self.section(section)[key.lower()][0], key)

    def number(self, section: str, key: str, empty: float | None = None) -> float:
        """`empty` stands in for a box that may be left blank."""
        if key.lower() not in self.section(section):
            return self._default(section, key)
        with located(self.place(section, key)):
            if text := self.text(section, key):
                return read_value(text, section.startswith("Prob") or key.startswith("portion"))
            if empty is None:
                raise refusal("the value is missing. Fill it in.")
        return empty

    def code(self, section: str, key: str, count: int) -> int:
        """A place in one of DHWcalc's lists, which count from 0."""
        number = self.number(section, key)
        if not (isinstance(number, int) and 0 <= number < count):
            raise refusal(
                "{entry} must be a whole number from 0 to {highest}, not {number}.",
                entry=self.place(section, key),
                highest=count - 1,
                number=number,
            )
        return number

    def _default(self, section: str, key: str) -> float:
        known = {name.lower() for name in self.defaults[section]}
        strange = self.section(section).keys() - known
        for near in difflib.get_close_matches(key.lower(), strange, n=1):
            if not near.startswith("holnr.") and section != "ProbTab":
                raise refusal(
                    '{entry} is not known. Did you mean "{known}"?',
                    entry=self.place(section, near),
                    known=key,
                )
        self.lacking[f"[{section}] {key}" if self.section(section) else f"[{section}]"] = None
        return read_value(str(self.defaults[section][key]))


def read(text: str, overrides: Mapping[str, Any], source: str = "FILE") -> Imported:
    """`source` is the file's name, for the command that runs its series."""
    ini = Ini(text)
    controls = read_controls(ini, asked_shape(overrides))
    settings, notes = imported = settings_of(controls, overrides)
    if name := ini.text("Main", "FileName"):
        settings["name"] = name
    if lacking := list(ini.lacking):
        listed = ", ".join(lacking[:4]) + (", ..." if lacking[4:] else "")
        notes.append(
            Message("The file lacks {entries}, so DHWcalc's defaults hold there.", entries=listed)
        )
    if controls.step_min > 1 and ini.lacking.keys() & {"[Flow1]", "[Flow4]"}:
        notes.append(
            Message(
                "As when DHWcalc loads such a file, its one-minute flows last {minutes} min "
                "each, which makes large draws. If the run has a log, take that.",
                minutes=controls.step_min,
            )
        )
    if any(minutes % controls.step_min for share, *_, minutes in controls.flows if share):
        notes.append(
            Message(
                "DHWcalc needs durations of whole steps. dhw-fmu keeps the others as they "
                "were typed."
            )
        )
    notes += _series_notes(ini, settings["categories"], overrides, source)
    return imported


def read_controls(ini: Ini, shape: str | None = None) -> Controls:
    """Reads only the sections that the file's switches, or `shape`, bring into play."""
    step_min = STEPS_MIN[ini.code("Main", "StepBox", len(STEPS_MIN))]
    ini.defaults = default_sections(step_min)
    section = ("Flow1", "Flow4")[ini.code("Main", "BoxCateg", 2)]
    shape = shape or SHAPES[ini.code("Prob", "Day", len(SHAPES))]
    controls = Controls(
        step_min=step_min,
        start_day=ini.number("Main", "StartDay"),
        days=ini.number("Main", "NrDays"),
        daily_volume_l=ini.number("Main", "Vol"),
        daylight_saving=ini.code("Main", "Dls", 2) == 0,  # the first button is "apply"
        flows=_flows(ini, section),
        min_flow_l_per_h=ini.number(section, "min"),
        max_flow_l_per_h=ini.number(section, "max"),
        shape=shape,
        periods=(_periods(ini, 1), _periods(ini, 7)) if shape == "steps" else (),
        table=_table(ini) if shape == "table" else (),
        weekend_ratio_percent=ini.number("Prob", "Week"),
    )
    if ini.code("Prob", "StepMon", 2):
        months = tuple(ini.number("Probyear", f"Scroll{month}") for month in range(1, 13))
        controls = controls._replace(monthly_percent=months)
    else:
        amplitude, peak_day = ini.number("Prob", "SinAmpl"), ini.number("Prob", "SinMax")
        controls = controls._replace(amplitude_percent=amplitude, peak_day=peak_day)
    if not ini.code("Main", "SingleMulti", 2):
        return controls._replace(holidays=_holidays(ini))
    households = ini.code("Main", "NoHH", 10**6) if ini.text("Main", "NoHH") else 1
    if ini.code("Prob", "HolPeriodMul", 2):  # the second button is "disabled"
        return controls._replace(households=households)
    first, last = (
        f"{ini.code('Prob', f'HmultDay{k}', 31) + 1}.{ini.code('Prob', f'HmultMon{k}', 12) + 1}."
        for k in (1, 2)
    )
    return controls._replace(
        households=households,
        holiday_window=(first, last, ini.number("Prob", "relHol")),
        holiday_days=ini.number("Prob", "NrHol"),
    )


def _flows(ini: Ini, section: str) -> Flows:
    if section == "Flow1":
        return ((100, *(ini.number(section, key) for key in FLOW_KEYS[1:])),)
    rows = []
    for k in range(1, 5):
        share = ini.number(section, f"portion{k}", empty=0)
        blank = None if share else 0
        rows.append((share, *(ini.number(section, f"{key}{k}", blank) for key in FLOW_KEYS[1:])))
    return tuple(rows)


def _periods(ini: Ini, first: int) -> tuple[Period, ...]:
    numbers = range(first, first + 6)
    ends = [(ini.code("Probday", f"Interval{k}", 48) + 1) * 30 % MINUTES for k in numbers]
    shares = [ini.number("Probday", f"vol{k}") for k in numbers]
    return tuple((ends[k - 1], ends[k], shares[k]) for k in range(6))


def _table(ini: Ini) -> tuple[tuple[float, ...], ...]:
    keys = ini.section("ProbTab")
    # DHWcalc saves the hours from 0 but loads them from 1, so files made to be loaded count so.
    first = int("0" not in keys and str(WEEK_HOURS) in keys)
    hours = [ini.number("ProbTab", str(first + hour), empty=0) for hour in range(WEEK_HOURS)]
    return tuple(tuple(hours[start : start + 24]) for start in range(0, WEEK_HOURS, 24))


def _holidays(ini: Ini) -> tuple[Holiday, ...]:
    listed = sum(key.startswith("holnr.") for key in ini.section("Prob"))
    # Saving over a file leaves deleted periods in it, so the count decides.
    count = ini.code("Prob", "HolCount", 1000) if ini.text("Prob", "HolCount") else listed
    holidays = []
    for key in (f"HolNr.{k + 1}" for k in range(count)):
        if not (text := " ".join(ini.text("Prob", key).split())):
            raise refusal(
                "HolCount is {count}, but {entry} is missing. Add it, or lower HolCount.",
                count=count,
                entry=key,
            )
        with located(ini.place("Prob", key)):
            if not (match := HOLIDAY.fullmatch(text)):
                raise refusal(
                    'expected a period like "3.8. - 16.8. -> 0%", not {text}.', text=shown(text)
                )
            holidays.append((match[1], match[2], read_value(match[3], True)))
    return tuple(holidays)


def _series_notes(
    ini: Ini, categories: Mapping[str, Any], overrides: Mapping[str, Any], source: str
) -> list[str]:
    for switch, key, names in _SERIES:
        applies = switch != "MeanFlow" or "draw" in categories
        texts = [ini.text("Par", name).replace(",", ".") for name in names]
        is_range = all(re.fullmatch(r"\d+(\.\d*)?", text) for text in texts)
        if ini.text("Par", switch) == "1" and applies and is_range and key not in overrides:
            sweep = ":".join(unmistakable(f"{float(text):.12g}") for text in texts)
            command = f'dhw-fmu series "{source}" --vary {key}={sweep} -o run.txt'
            return [
                Message(
                    "This is the file's single profile. For its series range, run: {command}",
                    command=command,
                )
            ]
    return []
