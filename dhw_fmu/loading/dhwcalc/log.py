"""Reads DHWcalc's *_log.txt."""

import re
from collections.abc import Mapping
from typing import Any

from ...core.as_text import shown
from ...core.day_shape import MINUTES
from ...core.errors import InputError, located, refusal
from ...core.messages import Message, at
from .controls import Controls, Period, read_value
from .settings import Imported, settings_of

MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
SEED_LABEL = "Random seed (dhw-fmu)"
MODEL_LABEL = "Full model (dhw-fmu)"
TABLE_HEADER = "monday tuesday wednesd thursday friday saturday sunday"

_PERIOD = re.compile(r"(\d\d?):(\d\d) ?[-\u2013] ?(\d\d?):(\d\d) (\S+?) ?%")
_DATES = re.compile(r"(\d+\. ?\d+\.) ?[-\u2013] ?(\d+\. ?\d+\.)")
HOLIDAY = re.compile(rf"{_DATES.pattern} ?-> ?(\S+?) ?%")
_HOUSEHOLDS = re.compile(r"(\d+) households|households\D*(\d+)")
_HEADINGS = re.compile(r"logfile|categories:|mean dhw-volume tapped|day of sine")


def is_log(text: str) -> bool:
    return bool(re.search(r"mean\s+daily\s+draw-off\s+vol", text[:5000].lower()))


def full_model_name(text: str) -> str | None:
    """The TOML file that our own log points to, where a log could not say everything."""
    match = re.search(rf"{re.escape(MODEL_LABEL)}:\s*(.+\.toml)", text, re.IGNORECASE)
    return match[1] if match else None


def at_line(number: int, text: str) -> Message:
    return at(_line(number), text)


def _line(number: int) -> Message:
    return Message("line {number}", number=number)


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
            raise refusal(
                'the line "{label}: ..." is missing. Check that the log is whole.', label=label
            )
        return number, self.lines.pop(number).partition(":")[2].strip()

    def numbers(self, label: str, unit: str, count: int) -> list[float]:
        number, text = self.text(label)
        words = text.removesuffix(unit).split()
        with located(_line(number)):
            if len(words) != count:
                raise refusal(
                    'expected {count} number(s) and "{unit}", not {text}.',
                    count=count,
                    unit=unit,
                    text=shown(text),
                )
            return [read_value(word, unit == "%") for word in words]

    def number(self, label: str, unit: str = "") -> float:
        return self.numbers(label, unit, 1)[0]

    def take(self, pattern: re.Pattern[str], first: int, last: float) -> list[tuple[Any, ...]]:
        """The groups of the matching lines in a range; the last group is a number."""
        found = []
        for number, line in list(self.lines.items()):
            if first < number < last and (match := pattern.fullmatch(line)):
                *groups, last_group = match.groups()
                with located(_line(number)):
                    found.append((*groups, read_value(last_group, True)))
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


def read(text: str, overrides: Mapping[str, Any]) -> Imported:
    log = Log(text)
    seed = {"seed": log.number(SEED_LABEL)} if log.find(re.escape(SEED_LABEL.lower())) else {}
    controls, notes = read_controls(log), []
    # DHWcalc prints this one share without a unit, and only a log with 0 has been seen.
    if controls.holiday_window and 0 < controls.holiday_window[2] < 1:
        first, last, share = controls.holiday_window
        controls = controls._replace(holiday_window=(first, last, round(share * 100, 6)))
        notes.append(
            Message(
                "The relative consumption {share:g} is read as {percent:g} %.",
                share=share,
                percent=share * 100,
            )
        )
    imported = settings_of(controls, overrides)
    return Imported(imported.settings | seed, imported.notes + notes)


def read_controls(log: Log) -> Controls:
    """Every line with a number in it must be understood."""
    log.drop(0, log.find("logfile|family house|total duration") or 0)
    if title := log.find("^logfile"):  # it holds the user's name for the run
        del log.lines[title]
    days, start_day, step_s = read_span(log)
    count = int(log.number("No. of categories"))
    means = log.numbers("Mean flow Rate", "l/h", count)
    shares = log.numbers("portion", "%", count) if count > 1 else [100] * count
    sigmas = log.numbers("sigma", "l/h", count)
    minutes = log.numbers("Duration of draw-off", "min", count)
    controls = Controls(
        households=_households(log),
        step_min=step_s / 60 if step_s % 60 else step_s // 60,
        start_day=start_day,
        days=days,
        daily_volume_l=log.number("Mean daily draw-off vol", "l/day"),
        daylight_saving=_daylight_saving(log),
        flows=tuple(zip(shares, means, sigmas, minutes, strict=True)),
        min_flow_l_per_h=log.number("min. flow rate", "l/h"),
        max_flow_l_per_h=log.number("max. flow rate", "l/h"),
        **_daily_shape(log),
        weekend_ratio_percent=log.number("on weekend-days/on weekdays", "%"),
        **_season(log),
        **_holidays(log),
    )
    for number, rest in log.lines.items():
        if re.search(r"\d", rest) and not _HEADINGS.match(rest):
            raise InputError(
                at_line(
                    number,
                    Message("{text} is not understood. Correct or remove it.", text=shown(rest)),
                )
            )
    return controls


def _households(log: Log) -> int | None:
    if line := log.find(_HOUSEHOLDS.pattern):
        return int(max(_HOUSEHOLDS.findall(log.lines.pop(line))[0]))
    return 1 if log.find("multi.?family") else None


def _daylight_saving(log: Log) -> bool:
    if not log.find("daylight"):  # as in the manual's log
        return False
    line, answer = log.text("Daylight saving time")
    if answer not in ("applied", "not applied"):
        raise InputError(at_line(line, Message('expected "applied" or "not applied".')))
    return answer == "applied"


def _daily_shape(log: Log) -> dict[str, Any]:
    end = log.find("^ratio of the mean|^on weekend") or 0
    weekday, weekend = log.find("^weekdays$"), log.find("^weekend-days$")
    if weekday and weekend:
        periods = (_periods(log, weekday, weekend), _periods(log, weekend, end))
        return {"shape": "steps", "periods": periods}
    if header := log.find("^monday tuesday"):
        return {"shape": "table", "periods": (), "table": _table(log, header, end)}
    standard = log.find("^standard probability|task.?26")
    log.drop(log.find("^probability function") or end, end)
    return {"shape": "standard" if standard else None, "periods": ()}


def _periods(log: Log, first: int, last: int) -> tuple[Period, ...]:
    return tuple(
        ((int(h1) * 60 + int(m1)) % MINUTES, (int(h2) * 60 + int(m2)) % MINUTES, share)
        for h1, m1, h2, m2, share in log.take(_PERIOD, first, last)
    )


def _table(log: Log, header: int, end: int) -> tuple[tuple[float, ...], ...]:
    """The log has a row for each hour and a column for each day."""
    hours = []
    for number in [number for number in log.lines if header < number < end]:
        words = log.lines.pop(number).split()
        with located(_line(number)):
            if len(words) != 7:
                raise refusal(
                    "expected 7 numbers, Monday to Sunday, not {count}.", count=len(words)
                )
            hours.append([read_value(word, True) for word in words])
    if len(hours) != 24:
        raise InputError(
            at_line(
                header,
                Message(
                    "the week table has {count} {count:row|rows}. It needs 24.", count=len(hours)
                ),
            )
        )
    return tuple(zip(*hours, strict=True))


def _season(log: Log) -> dict[str, Any]:
    if log.find("^january"):
        return {"monthly_percent": tuple(log.number(month, "%") for month in MONTHS)}
    return {
        "amplitude_percent": log.number("Sine amplitude", "%"),
        "peak_day": log.number("Day of sine maximum"),
    }


def _holidays(log: Log) -> dict[str, Any]:
    heading, rest = log.text("Holiday Periods")
    log.lines[heading] = rest
    found: dict[str, Any] = {"holidays": tuple(log.take(HOLIDAY, heading - 1, float("inf")))}
    if log.find("^period ?:"):
        line, text = log.text("Period")
        if not (dates := _DATES.fullmatch(text)):
            raise InputError(
                at_line(
                    line,
                    Message('expected dates like "15.6. - 10.9.", not {text}.', text=shown(text)),
                )
            )
        found["holiday_window"] = (*dates.groups(), log.number("Relative consumption", "%"))
        found["holiday_days"] = log.number("Nr. of holidays")
    return found
