"""Over which time each reading's water flowed, where the readings are on no regular step."""

from typing import NamedTuple

import numpy as np

from ...core.as_text import step_text
from ...core.flags import Flag
from ...core.messages import Message, joined
from ...core.units import DAY_S, HOUR_S, Flags, Floats, Ints
from ..options import ReadOptions
from ..questions import DRAWS, HOLD, OpenQuestion, ask
from ..time.axis import TimeAxis
from ..time.grid import LONG, round_step
from ..time.headers import names_end
from ..time.placement import span_text
from ..time.stamps import months_later
from .readings import Readings

_MONTH_S = 30.44 * DAY_S


class Spans(NamedTuple):
    step_s: int  # on which they are to be laid
    starts: Floats
    ends: Floats
    litres: Floats
    places: Ints  # among the readings
    unknown: Flags  # spans of which the file does not say when, or whether, water flowed
    note: str
    covers: tuple[float, float] | None = None  # where that is more than from the first to the last


def of_draws(readings: Readings, seconds: Ints, axis: TimeAxis, options: ReadOptions) -> Spans:
    assert readings.lasts_s is not None
    unit, lasts_s = readings.unit, readings.lasts_s
    litres = readings.values * unit.size * (lasts_s / HOUR_S if unit.per_hour else 1)
    at_end = options.stamps == "end" if options.stamps else names_end(axis.columns[-1].header)
    starts = seconds.astype(float) - (lasts_s if at_end else 0.0)
    ends = starts + np.maximum(lasts_s, 1e-3)
    days = float(starts.min() // DAY_S * DAY_S), float(np.ceil(ends.max() / DAY_S) * DAY_S)
    step_s, places = options.input_step_s or 60, np.arange(len(litres))
    return Spans(step_s, starts, ends, litres, places, places < 0, "", days)


def of_count(readings: Readings, seconds: Ints, axis: TimeAxis, options: ReadOptions) -> Spans:
    read = np.flatnonzero(~readings.empty)
    read = read if len(read) > 1 else np.arange(len(seconds))
    times, rises = seconds[read].astype(float), np.round(np.diff(readings.values[read]), 9)
    rises = np.maximum(rises, 0) * readings.unit.litres
    changes = np.diff(seconds)
    short, usual = np.quantile(changes, [0.25, 0.5], method="lower").tolist()
    even = short >= 0.7 * usual and (changes <= LONG * usual).mean() > 0.7
    logs_changes = axis.columns[0].header == "last_changed" and not (even and len(changes) > 5)
    step_s = options.input_step_s or _step(usual if even else short, changes, logs_changes)
    nearest = np.rint(times / step_s) * step_s
    if even:  # a logger's jitter is no reason to move water into the step before
        near = np.abs(times - nearest) <= step_s / 10
        times = np.maximum.accumulate(np.where(near, nearest, times))
    starts, ends = times[:-1].copy(), times[1:]
    gaps = ends - starts > LONG * max(step_s, 0 if logs_changes else usual)
    # A logger that writes only changes was idle during a gap that ends with an ordinary rise.
    ordinary = rises[~gaps]
    in_gaps = (ends - starts)[gaps].sum() > (ends[-1] - starts[0]) / 2
    always_rises = (ordinary > 0).sum() > 0.9 * len(ordinary)
    logs_changes |= bool(in_gaps and gaps.sum() > 1 and always_rises and usual <= 900)
    idle = gaps & (options.gaps == "zero")
    if logs_changes and len(ordinary):
        idle |= gaps & (rises <= ordinary.max())
    covers = float(starts[0]), float(ends[-1])
    starts[idle] = ends[idle] - min(usual, step_s)
    longer_than_data = 2 * (times[1:] - times[:-1]) > max(times[-1] - times[0], 2 * DAY_S)
    unknown = gaps & ((~idle & (rises > 0)) | longer_than_data)
    step = step_text(step_s)
    notes = [Message("The count is laid on steps of {step}, with its total kept.", step=step)]
    if unknown.any():
        longest = span_text(round((ends - starts)[unknown].max() / 60) * 60)
        notes.append(Message("Over gaps of up to {span}, its rise is spread evenly.", span=longest))
    if idle.any():
        note = Message(
            "Where rows are missing, for {span} in all, no water is taken to flow until just "
            "before the next.",
            span=span_text(round((starts - times[:-1]).sum() / 60) * 60),
        )
        notes.append(note)
    starts = np.maximum(np.minimum(starts, ends - 1e-3), covers[0])
    return Spans(step_s, starts, ends, rises, read[1:], unknown, joined(notes, " "), covers)


def _step(interval: float, changes: Ints, logs_changes: bool) -> int:
    if logs_changes:
        return 60
    if DAY_S % interval == 0 and (changes == interval).mean() > 0.5:
        return int(interval)
    return max(round_step(interval), 60)


def of_uneven_rows(
    readings: Readings, seconds: Ints, axis: TimeAxis, options: ReadOptions
) -> Spans:
    """Flows and volumes last from their stamp to the next, or from the one before to theirs."""
    changes, values, unit = np.diff(seconds), readings.values, readings.unit
    usual, at_end = float(np.median(changes)), (options.stamps or axis.marks) == "end"
    times = seconds.astype(float)
    changes = np.append(usual, changes) if at_end else np.append(changes, usual)
    lasts_s, gaps = changes.astype(float), changes > 1.5 * usual
    doubtful = _doubtful_gaps(readings, changes, gaps, axis, options)
    if options.gaps == "zero":  # a gap after a row without water is missing time too
        lasts_s[doubtful | (gaps & (values == 0))] = usual
    starts = times - lasts_s if at_end else times
    litres = values * unit.size * (lasts_s / HOUR_S if unit.per_hour else 1)
    step_s = options.input_step_s or max(round_step(np.quantile(changes, 0.25)), 60)
    if not options.input_step_s and unit.per_hour and gaps.any() and not (seconds % 60).any():
        step_s = min(step_s, int(np.gcd.reduce(np.append(seconds, HOUR_S))))
    span = Message("since the row before") if at_end else Message("until the next row")
    if (lasts_s < changes).any():
        span = Message("{span}, but not through a gap", span=span)
    note = Message(
        "Each row is taken to last {span}, and is laid on steps of {step}.",
        span=span,
        step=step_text(step_s),
    )
    if (lasts_s > 1.5 * usual).any():
        dry, wet = (span_text(int(spans.max())) for spans in (lasts_s, lasts_s * (litres > 0)))
        longest = Message("Rows last up to {dry}, and with water up to {wet}.", dry=dry, wet=wet)
        note = joined([note, longest], " ")
    places = np.arange(len(values))
    return Spans(step_s, starts, starts + lasts_s, litres, places, readings.empty, note)


def periods_of(seconds: Ints, axis: TimeAxis, at_end: bool) -> tuple[Ints, Ints] | None:
    """The starts and ends, if most months have a row, whichever day names it. So too for quarters
    or years that are named by their first or last day."""
    if len(seconds) < 2 or np.diff(seconds[:3]).min() < 27 * DAY_S:
        return None
    if not axis.may_be_clock_time:  # a summer's midnight is 23:00 in standard time
        seconds = seconds + HOUR_S * (seconds % DAY_S == DAY_S - HOUR_S)
    months = months_later(seconds - at_end, 0)
    apart = np.rint(np.diff(months) / _MONTH_S)
    count = int(apart.min())
    on_first = (seconds == months_later(seconds, 0)).all()
    on_last = (months_later(seconds, 1) - seconds <= DAY_S).all()
    regular = np.diff(seconds).min() >= 27 * DAY_S and count == np.median(apart)
    if not (regular and (count == 1 or (count in (3, 6, 12) and (on_first or on_last)))):
        return None
    starts = months_later(months, 1 - count) if at_end or on_last else months
    return starts, months_later(starts, count)


def of_periods(
    readings: Readings, starts: Ints, ends: Ints, axis: TimeAxis, options: ReadOptions
) -> Spans:
    gaps_s, unit = starts[1:] - ends[:-1], readings.unit
    if (gaps_s > 0).any() and not options.gaps:
        place = int(np.argmax(gaps_s > 0))
        raise ask_gaps(readings, axis, place + 1, after_gap(int(gaps_s[place])), holds=False)
    ends = np.append(starts[1:], ends[-1]) if options.gaps == "hold" else ends
    litres = readings.values * unit.size * ((ends - starts) / HOUR_S if unit.per_hour else 1)
    note = Message(
        "Each row is a period, whose water is spread evenly over its days. The first lasts {span}.",
        span=span_text(int(ends[0] - starts[0])),
    )
    step_s, places = options.input_step_s or DAY_S, np.arange(len(litres))
    span = starts.astype(float), ends.astype(float)
    return Spans(step_s, *span, litres, places, readings.empty, note)


def _doubtful_gaps(
    readings: Readings, changes: Ints, gaps: Flags, axis: TimeAxis, options: ReadOptions
) -> Flags:
    """Find the rows whose water may not flow through their gap, and ask unless an option says."""
    values, column = readings.values, axis.columns[0]
    doubtful = gaps & (values > 0)
    if not readings.unit.per_hour:
        few = len(values) < 8 and np.median(changes) < DAY_S
        if (doubtful.any() or few) and not (options.stamps or options.gaps):
            advice = Message(
                "Give {draws} if each is one draw, {stamps} if each is the volume since the row "
                "before, or {gaps} if rows without flow are left out.",
                draws=DRAWS,
                stamps=Flag("stamps", "end"),
                gaps=Flag("gaps", "zero"),
            )
            raise ask(Message("the rows are unevenly spaced."), advice)
        return doubtful
    # A logger that writes only changes ends each draw with a zero.
    idle_s = changes[gaps & (values == 0)].sum()
    logs_changes = idle_s > changes.sum() / 2 and (np.diff(values) == 0).mean() < 0.1
    if logs_changes or column.header == "last_changed":
        doubtful &= changes > HOUR_S
    if doubtful.any() and not options.gaps:
        problem = Message("stands before a gap.")
        raise ask_gaps(readings, axis, int(doubtful.argmax()), problem, logs_changes)
    return doubtful


def after_gap(seconds: int) -> Message:
    return Message("comes after a gap of {span}.", span=span_text(seconds))


def ask_gaps(
    readings: Readings, axis: TimeAxis, place: int, problem: str, holds: bool
) -> OpenQuestion:
    """Ask about the gap at a reading. `holds` is whether rows seem to last until the next."""
    advice = [Message("Give {flag} if missing rows mean no flow.", flag=Flag("gaps", "zero"))]
    if readings.unit.per_hour or holds:
        advice.append(HOLD)
    where = axis.columns[0].about(readings.row(place), problem)
    return ask(where, joined(advice[:: -1 if holds else 1], " "))
