"""Reads daily shapes: step functions, Gaussian peaks and hourly tables."""

from functools import cache

from ..as_text import shown
from ..clock import span_ends_min
from ..day_shape import MINUTES, DayShape, Interval, Peak, interval_label
from ..errors import refusal
from ..messages import Message
from ..model import Model
from .declarations import HOURLY_WEIGHTS, SHARE, WEEKDAYS
from .fields import Section, check_shares
from .keys import DEFAULT_SECTIONS

_DAY_NAMES = (
    *(Message("monday"), Message("tuesday"), Message("wednesday"), Message("thursday")),
    *(Message("friday"), Message("saturday"), Message("sunday")),
)


def parse_week(section: Section) -> tuple[DayShape, ...]:
    """The shapes of Monday to Sunday and of a day off. The most specific key wins."""
    shapes = {key: _parse_day(section, key) for key in section.values}
    if len({shape.hourly for shape in shapes.values()}) > 1:
        raise refusal("{key} mixes hourly lists and intervals. Use one kind.", key=section.path)
    week = []
    for number, day in enumerate(WEEKDAYS):
        group = "weekday" if number < 5 else "weekend"
        key = next((key for key in (day, group, "all_days") if key in shapes), None)
        if key is None:
            raise refusal(
                "{key} has no shape for {day}. Add {other_key}.",
                key=section.path,
                day=_DAY_NAMES[number],
                other_key=section.name(group),
            )
        week.append(shapes[key])
    if not any(shape.weight for shape in week):
        raise refusal("{key} is all zero. Make at least one value positive.", key=section.path)
    return (*week, shapes.get("day_off", week[6]))


def parse_school_holiday(section: Section) -> DayShape | None:
    return _parse_day(section, "school_holiday") if "school_holiday" in section else None


def has_default_shape(model: Model) -> bool:
    """Whether some draws follow DHWcalc's default weekday, which has half of them in one hour."""
    return any(category.shapes[0] == _default_weekday() for category in model.categories)


@cache
def _default_weekday() -> DayShape:
    return parse_week(Section(DEFAULT_SECTIONS["daily_shape"], "daily_shape", "daily_shape"))[0]


def _parse_day(week: Section, key: str) -> DayShape:
    if isinstance(week.values[key], list):
        hours = enumerate(week.numbers(key, HOURLY_WEIGHTS))
        return DayShape(tuple(Interval(hour * 60, 60, value) for hour, value in hours), hourly=True)
    day = Section(week.values[key], week.name(key), SHARE)
    intervals = sorted(_parse_interval(day, span) for span in day.values if span != "peaks")
    peaks = [
        Peak(
            row.clock_s("time") / 60,
            row.number("sigma_min"),
            row.number("share_percent"),
        )
        for row in day.rows("peaks")
    ]
    _check_cover(intervals, day.path)
    # DHWcalc's own default weekend adds up to 100.1 %.
    shares = [part.share for part in intervals] + [peak.share for peak in peaks]
    check_shares(shares, Message("the shares of {key}", key=day.path), slack=0.5)
    return DayShape(tuple(intervals), tuple(peaks))


def _parse_interval(day: Section, span: str) -> Interval:
    if not (minutes := span_ends_min(span)):
        raise refusal(
            '{key}: {value} is not an interval such as "06:30-07:30".',
            key=day.path,
            value=shown(span),
        )
    length = (minutes[1] - minutes[0]) % MINUTES or MINUTES
    return Interval(minutes[0] % MINUTES, length, day.number(span))


def _check_cover(intervals: list[Interval], path: str) -> None:
    for place, this in enumerate(intervals, 1):
        following = intervals[place % len(intervals)]
        start = following.start_min + (MINUTES if place == len(intervals) else 0)
        end = this.start_min + this.length_min
        if end > start:
            raise refusal(
                "{key}: {first} and {second} overlap. Start each interval where the one "
                "before ends.",
                key=path,
                first=this.label,
                second=following.label,
            )
        if end < start:
            gap = interval_label(end % MINUTES, start)
            raise refusal('{key}: the intervals leave a gap. Add "{gap}" = 0.', key=path, gap=gap)
