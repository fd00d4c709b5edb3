"""Reads DHWcalc's *_log.txt."""

import re
from typing import Any

from ...core.errors import InputError, located, shown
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

MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
SEED_LABEL = "Random seed (dhw-fmu)"
MODEL_LABEL = "Full model (dhw-fmu)"

_PERIOD = re.compile(r"(\d\d?):(\d\d) ?[-\u2013] ?(\d\d?):(\d\d) (\S+?) ?%")
_HOLIDAY = re.compile(r"(\d+\. ?\d+\.) ?[-\u2013] ?(\d+\. ?\d+\.) ?-> ?(\S+?) ?%")
_HOUSEHOLDS = re.compile(r"(\d+) households|households\D*(\d+)")
_HEADINGS = re.compile(r"logfile|categories:|mean dhw-volume tapped|day of sine")


def is_log(text: str) -> bool:
    return bool(re.search(r"mean\s+daily\s+draw-off\s+vol", text[:5000].lower()))


def full_model_name(text: str) -> str | None:
    """The TOML file that our own log points to, where a log could not say everything."""
    match = re.search(rf"{re.escape(MODEL_LABEL)}:\s*(.+\.toml)", text, re.IGNORECASE)
    return match[1] if match else None


class Log:
    """A log's lines in lower case, each of which is taken once."""

    def __init__(self, text: str) -> None:
        lines = (" ".join(re.sub('[;"]', " ", line).lower().split()) for line in text.split("\n"))
        self.lines = {number: line for number, line in enumerate(lines, 1) if line}

    def find(self, pattern: str) -> int | None:
        return next((n for n, line in self.lines.items() if re.search(pattern, line)), None)

    def text(self, label: str) -> tuple[int, str]:
        number = self.find(rf"^{re.escape(label.lower())}\.? ?:")
        if number is None:
            raise InputError(f'the line "{label}: ..." is missing. Check that the log is whole.')
        return number, self.lines.pop(number).partition(":")[2].strip()

    def numbers(self, label: str, unit: str, count: int) -> list[float]:
        number, text = self.text(label)
        words = text.removesuffix(unit).split()
        with located(f"line {number}"):
            if len(words) != count:
                raise InputError(f'expected {count} number(s) and "{unit}", not {shown(text)}.')
            return [_whole_if_so(read_number(word)) for word in words]

    def number(self, label: str, unit: str = "") -> float:
        return self.numbers(label, unit, 1)[0]

    def take(self, pattern: re.Pattern[str], first: int, last: float) -> list[tuple[Any, ...]]:
        """The groups of the matching lines in a range; the last group is a number."""
        found = []
        for number, line in list(self.lines.items()):
            if first < number < last and (match := pattern.fullmatch(line)):
                with located(f"line {number}"):
                    found.append((*match.groups()[:-1], read_number(match.groups()[-1])))
                del self.lines[number]
        return found

    def drop(self, first: int, last: float) -> None:
        self.lines = {n: line for n, line in self.lines.items() if not first < n < last}


def read_span(log: Log) -> tuple[float, float, int]:
    """The days, the start day and the step in seconds."""
    return (
        log.number("Total duration", "days"),
        log.number("Start day", ". day of the year"),
        round(log.number("Time step duration", "min") * 60),
    )


def read(text: str, overrides: dict[str, Any]) -> Imported:
    log = Log(text)
    log.drop(0, log.find("logfile|family house|total duration") or 0)
    days, start_day, step_s = read_span(log)
    volume_l = log.number("Mean daily draw-off vol", "l/day")
    imported = Imported({"daily_volume_l": volume_l, "days": days, "start_day": start_day}, [])
    settings = imported.settings
    multi_family = log.find("multi.?family")
    if line := log.find(_HOUSEHOLDS.pattern):
        settings["households"] = int(max(_HOUSEHOLDS.findall(log.lines.pop(line))[0]))
    if log.find("^daylight saving"):
        line, answer = log.text("Daylight saving time")
        if answer not in ("applied", "not applied"):
            raise InputError(f'line {line}: expected "applied" or "not applied".')
        settings["daylight_saving"] = answer == "applied"
    if log.find(re.escape(SEED_LABEL.lower())):
        settings["seed"] = log.number(SEED_LABEL)
    settings |= _flows(log, step_s)
    _daily_shape(log, imported, overrides)
    settings["week"] = {"weekend_ratio_percent": log.number("on weekend-days/on weekdays", "%")}
    if log.find("^january"):
        settings["season"] = {"monthly_percent": [log.number(month, "%") for month in MONTHS]}
    else:
        settings["season"] = {
            "amplitude_percent": log.number("Sine amplitude", "%"),
            "peak_day": log.number("Day of sine maximum"),
        }
    _holidays(log, imported, overrides, bool(multi_family))
    for number, rest in log.lines.items():
        if re.search(r"\d", rest) and not _HEADINGS.match(rest):
            raise InputError(
                f"line {number}: {shown(rest)} is not understood. Correct or remove it."
            )
    return imported


def _flows(log: Log, step_s: int) -> dict[str, Any]:
    count = int(log.number("No. of categories"))
    means = log.numbers("Mean flow Rate", "l/h", count)
    shares = log.numbers("portion", "%", count) if count > 1 else [100] * count
    sigmas = log.numbers("sigma", "l/h", count)
    minutes = log.numbers("Duration of draw-off", "min", count)
    rows = list(zip(shares, means, sigmas, minutes, strict=True))
    least, most = log.number("min. flow rate", "l/h"), log.number("max. flow rate", "l/h")
    return flow_settings(step_s, rows, least, most)


def _daily_shape(log: Log, imported: Imported, overrides: dict[str, Any]) -> None:
    start, end = log.find("probability function") or 0, log.find("^ratio of the mean|^on weekend")
    weekday, weekend = log.find("^weekdays$"), log.find("^weekend-days$")
    if weekday and weekend and end and overrides.get(SHAPE_KEY) != "task26":
        days = {
            day: [
                Period(int(h1) * 60 + int(m1), int(h2) * 60 + int(m2), share)
                for h1, m1, h2, m2, share in log.take(_PERIOD, first, last)
            ]
            for day, first, last in (("weekday", weekday, weekend), ("weekend", weekend, end))
        }
        add_step_functions(imported, days)
        return
    if overrides.get(SHAPE_KEY) == "task26" or log.find("task.?26"):
        add_task26_curves(imported)
    elif not given(overrides, "daily_shape"):
        raise InputError(
            "the log holds no step functions for weekdays and weekend-days. For the Task 26 "
            f"curves give --set {SHAPE_KEY}=task26; for a week table use the run's .ini file."
        )
    log.drop(start, end or 0)


def _holidays(log: Log, imported: Imported, overrides: dict[str, Any], multi_family: bool) -> None:
    heading, rest = log.text("Holiday Periods")
    log.lines[heading] = rest
    if given(overrides, "household_holidays") or "holidays" in overrides:
        log.drop(heading - 1, float("inf"))
    elif multi_family and any(n >= heading and re.search(r"\d", s) for n, s in log.lines.items()):
        raise InputError(
            f"line {heading}: how DHWcalc logs a multi-family holiday window is not known. Give "
            "--set household_holidays.first=06-01 and .last, .duration_days and .use_percent."
        )
    elif holidays := log.take(_HOLIDAY, heading - 1, float("inf")):
        imported.settings["holidays"] = [
            {"first": first, "last": last, "use_percent": use} for first, last, use in holidays
        ]


def _whole_if_so(number: float) -> float:
    return int(number) if number.is_integer() else number
