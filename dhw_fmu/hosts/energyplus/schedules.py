"""A schedule's value in each time step, as EnergyPlus computes it.

idfkit has an evaluator too, but it differs from EnergyPlus: see docs/maintainers/energyplus.md.
"""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.as_text import shown
from ...core.day_shape import MINUTES
from ...core.errors import InputError, located
from ...core.units import Floats, Ints
from ...tables.cells.text import read_text
from .dates import DAY_TYPES, LEAP_DAY, parse_date_rule, place_of
from .document import Document, is_ours
from .entry import Entry, folded
from .run_year import RunYear

_DAYS = ("Schedule:Day:Hourly", "Schedule:Day:Interval", "Schedule:Day:List")
_WEEKS = ("Schedule:Week:Daily", "Schedule:Week:Compact")
_YEARS = ("Schedule:Constant", "Schedule:Compact", "Schedule:Year", "Schedule:File")
ACTUATORS = (
    "EnergyManagementSystem:Actuator",
    "ExternalInterface:Actuator",
    "ExternalInterface:FunctionalMockupUnitImport:To:Actuator",
    "ExternalInterface:FunctionalMockupUnitExport:To:Actuator",
)
_BUILT_IN = {"": 1.0, "constant-1.0": 1.0, "constant-0.0": 0.0}
_SEPARATORS = {"tab": "\t", "space": None, "fixed": None, "semicolon": ";"}
_GROUPS = {"alldays": range(12), "weekday": range(1, 6), "weekend": (0, 6)}


class Schedule(NamedTuple):
    days: Floats  # a row of values, one for each time step, for each day that differs
    rows: Ints  # the row of each of the 366 dates and each type of day
    follows_daylight_saving: bool = True

    def over(self, year: RunYear) -> Floats:
        """A row for each day, in the schedule's own time."""
        return self.days[self.rows[year.places, year.day_types]]

    @property
    def highest(self) -> float:
        return float(self.days[np.unique(self.rows)].max())


class Schedules:
    """The schedules of one model. Each is evaluated once, however many taps share it."""

    def __init__(self, document: Document, step_s: int) -> None:
        self._document, self._step_min = document, step_s // 60
        self._evaluated: dict[str, Schedule] = {}
        self._lines: dict[Path, list[str]] = {}

    def named(self, name: str) -> Schedule:
        """A blank name means always 1. Raises an InputError that says why there are no values."""
        if folded(name) not in self._evaluated:
            self._evaluated[folded(name)] = self._evaluate(name)
        return self._evaluated[folded(name)]

    def usual(self, name: str) -> float | None:
        """Give a schedule's mean over the year, or None if it is blank or cannot be read."""
        try:
            schedule = self.named(name)
        except InputError:
            return None
        return float(schedule.days.mean(axis=1)[schedule.rows[:, :7]].mean()) if name else None

    def lowest(self, name: str) -> float | None:
        """Give a schedule's lowest value on weekdays and holidays, or None if it cannot be read."""
        try:
            schedule = self.named(name)
        except InputError:  # such as one that EMS sets
            return None
        return float(schedule.days[schedule.rows[:, :8]].min())

    def is_always_on(self, name: str) -> bool:
        return (self.lowest(name) or 0) >= 1

    def files(self) -> list[Path]:
        """Those that the model's schedules read."""
        return [self._path(entry) for entry in self._document.all("Schedule:File")]

    def _evaluate(self, name: str) -> Schedule:
        entry = self._document.find(name, *_YEARS)
        if folded(name) in _BUILT_IN and not entry:
            return self._constant(_BUILT_IN[folded(name)])
        if not entry:
            raise InputError(self._why_not_found(name))
        if self._is_actuated(name):
            raise InputError(f"the schedule {shown(name)} is set while EnergyPlus runs.")
        with located(entry):
            if entry.kind == "Schedule:Constant":
                return self._constant(entry.number("hourly_value"))
            if entry.kind == "Schedule:Compact":
                return self._compact(entry)
            return self._year(entry) if entry.kind == "Schedule:Year" else self._file(entry)

    def _why_not_found(self, name: str) -> str:
        for entry in self._document.entries:
            is_schedule = "schedule" in folded(entry.kind).split(":") or not entry.is_known
            if not is_schedule or folded(entry.name) != folded(name):
                continue
            if entry.kind.startswith("ExternalInterface"):
                return f"the schedule {shown(name)} is set from outside while EnergyPlus runs."
            if entry.kind not in (*_YEARS, *_WEEKS, *_DAYS):
                return (
                    f"the schedule {shown(name)} is a {entry.kind}, which is unknown to this "
                    "command. Write it as a Schedule:Compact or a Schedule:Year."
                )
        return f"the schedule {shown(name)} is missing."

    def _is_actuated(self, name: str) -> bool:
        return any(
            actuator.word("actuated_component_unique_name") == folded(name)
            and actuator.word("actuated_component_type").startswith("schedule")
            and not is_ours(actuator.name)
            for actuator in self._document.all(*ACTUATORS)
        )

    def _constant(self, value: float) -> Schedule:
        return Schedule(np.full((1, MINUTES // self._step_min), value), _first_rows())

    def _compact(self, entry: Entry) -> Schedule:
        days, rows, first = [self._at_steps(np.zeros(MINUTES), "")], _first_rows(), 0
        for through, *period in _sections(entry.listed(), "through"):
            end = place_of(*parse_date_rule(through[len("through") :])[:2]) + 1
            taken: set[int] = set()
            for listed, *fields in _sections(period, "for"):
                words = [field.lower() for field in fields if field.lower().startswith("interp")]
                fields = fields[len(words) :]
                values = [entry.as_number(value) for value in fields[1::2]]
                rows[first:end, _day_types(listed, taken)] = len(days)
                days.append(self._intervals(fields[::2], values, "".join(words)))
            first = end
        if first != 366:
            raise InputError('it does not end with "Through: 12/31".')
        return Schedule(np.array(days), rows)

    def _year(self, entry: Entry) -> Schedule:
        days = {"": self._at_steps(np.zeros(MINUTES), "")}
        rows = _first_rows() - 1
        fields = entry.listed()
        for start in range(0, len(fields) - 4, 5):
            names = self._week(fields[start])
            days |= {name: self._day(name) for name in set(names) - set(days)}
            dates = [int(entry.as_number(field)) for field in fields[start + 1 : start + 5]]
            first, last = place_of(*dates[:2]), place_of(*dates[2:])
            places = (first + np.arange((last - first) % 366 + 1)) % 366
            order = list(days)
            rows[places] = [order.index(name) for name in names]
        if rows[LEAP_DAY, 0] < 0:
            rows[LEAP_DAY] = rows[LEAP_DAY - 1]
        if rows.min() < 0:
            raise InputError("it does not cover the whole year.")
        return Schedule(np.array(list(days.values())), rows)

    def _week(self, name: str) -> list[str]:
        """The name of the day schedule for each type of day."""
        entry = self._part(name, _WEEKS)
        if entry.kind == "Schedule:Week:Daily":
            return [entry.word(f"{day_type}_schedule_day_name") for day_type in DAY_TYPES]
        names, fields = [""] * len(DAY_TYPES), entry.listed()
        taken: set[int] = set()
        for listed, day in zip(fields[::2], fields[1::2], strict=False):
            for day_type in _day_types(listed, taken):
                names[day_type] = folded(day)
        return names

    def _day(self, name: str) -> Floats:
        entry = self._part(name, _DAYS)
        interpolation = entry.word("interpolate_to_timestep")
        if entry.kind == "Schedule:Day:Interval":
            fields = entry.listed()
            values = [entry.as_number(value) for value in fields[1::2]]
            return self._intervals(fields[::2], values, interpolation)
        if entry.kind == "Schedule:Day:Hourly":
            values = [entry.number(f"hour_{hour}") for hour in range(1, 25)]
        else:
            values = [entry.as_number(value) for value in entry.listed()]
        if len(values) * (item_min := _item_min(entry)) != MINUTES:
            raise InputError(f"{entry} does not cover one day.")
        return self._at_steps(np.repeat(values, item_min), interpolation)

    def _part(self, name: str, kinds: tuple[str, ...]) -> Entry:
        if entry := self._document.find(name, *kinds):
            return entry
        raise InputError(self._why_not_found(name))

    def _intervals(self, untils: list[str], values: list[float], interpolation: str) -> Floats:
        ends = [_minute_of(until) for until in untils]
        if len(ends) != len(values) or ends != sorted(ends) or ends[-1:] != [MINUTES]:
            raise InputError('the "Until" times of a day do not rise to 24:00, each with a value.')
        if "linear" in interpolation:
            by_minute = np.interp(np.arange(1, MINUTES + 1), ends, values)
        else:
            by_minute = np.repeat(values, np.diff([0, *ends]))
        return self._at_steps(by_minute, interpolation)

    def _at_steps(self, by_minute: Floats, interpolation: str) -> Floats:
        """EnergyPlus takes a step's last minute, unless it is told to average."""
        steps = by_minute.reshape(-1, self._step_min)
        return steps.mean(axis=1) if re.search("yes|average", interpolation) else steps[:, -1]

    def _file(self, entry: Entry) -> Schedule:
        item_min = _item_min(entry)
        column = self._column(entry, MINUTES // item_min)
        days = len(column) * item_min // MINUTES
        by_minute = np.repeat(column, item_min)
        values = self._at_steps(by_minute, entry.word("interpolate_to_timestep"))
        dates = np.arange(366)
        rows = dates - (dates >= LEAP_DAY) * (366 - days)  # else 28 February comes twice
        follows = entry.word("adjust_schedule_for_daylight_savings") != "no"
        return Schedule(values.reshape(days, -1), _first_rows() + rows[:, None], follows)

    def _column(self, entry: Entry, rows_a_day: int) -> Floats:
        """EnergyPlus reads a leap day if there are rows for one, whatever hours are stated."""
        path = self._path(entry)
        if path not in self._lines:
            self._lines[path] = read_text(path).rstrip().split("\n")
        skipped, column = int(entry.number("rows_to_skip_at_top")), entry.number("column_number")
        separator = _SEPARATORS.get(entry.word("column_separator"), ",")
        count = rows_a_day * (366 if len(self._lines[path]) - skipped >= 366 * rows_a_day else 365)
        lines, place = self._lines[path][skipped : skipped + count], int(column) - 1
        try:
            values = [float(line.split(separator)[place].strip() or 0) for line in lines]
        except (ValueError, IndexError):
            values = []
        if len(values) < count or not np.isfinite(values).all():
            raise InputError(f"column {column:g} of {path} does not hold {count} numbers.")
        return np.array(values)

    def _path(self, entry: Entry) -> Path:
        """EnergyPlus looks in the working folder, and beside the model."""
        path = Path(entry.text("file_name").replace("\\", "/"))
        beside = self._document.path.parent / path
        return path if path.is_file() and not beside.is_file() else beside


def _first_rows() -> Ints:
    return np.zeros((366, len(DAY_TYPES)), dtype=np.int64)


def _sections(fields: list[str], keyword: str) -> list[list[str]]:
    """The fields, cut before each that starts with `keyword`."""
    sections: list[list[str]] = []
    for field in fields:
        if field.lower().startswith(keyword):
            sections.append([])
        elif not sections:
            raise InputError(f'{shown(field)} stands where "{keyword.title()}:" is expected.')
        sections[-1].append(field)
    return sections


def _day_types(listed: str, taken: set[int]) -> list[int]:
    """Those that a field such as "For: Weekdays Holidays" names. They join `taken`."""
    listed = listed.lower()
    named = {place for place, name in enumerate(DAY_TYPES) if name.split("design")[0] in listed}
    named.update(*(group for word, group in _GROUPS.items() if word in listed))
    if "allotherday" in listed:
        named |= set(range(len(DAY_TYPES))) - taken
    taken |= named
    return sorted(named)


def _minute_of(until: str) -> int:
    if not (time := re.search(r"(\d+) *: *(\d+)", until)):
        raise InputError(f"{shown(until)} is not a time such as 07:30.")
    return 60 * int(time[1]) + int(time[2])


def _item_min(entry: Entry) -> int:
    minutes = int(entry.number("minutes_per_item")) or 60
    if minutes < 0 or 60 % minutes:
        raise InputError(f"{minutes} minutes per item do not divide an hour.")
    return minutes
