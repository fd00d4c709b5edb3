"""Collects every column, or combination of columns, that could be the rows' time."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...core.errors import InputError
from ...core.flags import Flag
from ...core.messages import Message
from ...core.units import HOUR_S, MAX_DAYS
from ..cells.columns import Columns
from ..cells.stamp_forms import has_date
from ..cells.table import Column
from ..options import ReadOptions
from ..questions import WITHOUT_TIMES, OpenQuestion, ask
from .dates import stamped_dates
from .headers import DURATION, PEAK, names_end, names_start, names_time, part_named
from .numbered import (
    Written,
    calendar_time,
    clock_columns,
    date_columns,
    numbered_days,
    numbered_times,
    with_clock,
)
from .stamps import read_stamps

_MAY_BE_TIME = re.compile(r"\d:\d\d|\d[-/.]\d\d?[-/.]\d|\d{8}T\d")
_MAY_BE_DATE = re.compile(r"\d{5}")


def possible_times(columns: Columns, options: ReadOptions) -> list[Written]:
    """The likeliest first. With --time-column, only those that the column is part of."""
    table = columns.table
    values = [table.stacked, *map(table.chosen, options.columns)]
    free = [c for c in columns.numeric if c not in values and not DURATION.search(c.header)]
    stamped = [c for c in columns.stamped if not DURATION.search(c.header)]
    stamped = [c for c in stamped if not PEAK.search(c.header)] or stamped
    if options.time_column is not None:
        found = _with_column(columns, stamped, free, options)
    else:
        found = _of_any_column(columns, _without_needless(stamped), free, options)
    return [_with_offset_of_header(written, options) for written in found]


def _with_column(
    columns: Columns, stamped: list[Column], free: list[Column], options: ReadOptions
) -> list[Written]:
    assert options.time_column is not None
    chosen = columns.table.chosen(options.time_column, "time_column")
    if chosen in columns.labels:
        raise _not_understood(columns, chosen)
    is_date = chosen in columns.stamped and _is_dated(chosen)
    # It takes the place of the other dates, or of the other times of day.
    partners = [c for c in stamped if c is not chosen and _is_dated(c) != is_date]
    partners = [c for c in partners if chosen in columns.stamped or _is_dated(c)]
    if options.draws and not partners and chosen in columns.numeric:  # it may number the days
        partners = [c for c in stamped if not _is_dated(c)]
    partners.sort(key=lambda c: (names_end(c.header) != names_end(chosen.header), c.is_constant))
    stamped = [chosen, *partners[:1]] if chosen in columns.stamped else partners[:1]
    free = sorted(free, key=lambda column: column is not chosen)
    found = _calendar_times(columns, stamped, free, options, chosen)
    found = [written for written in found if chosen in written.columns][:1]
    if found or chosen in columns.stamped:
        return found or [_stamped_clock(chosen)]
    if options.draws and options.time_unit in (None, "d") and _numbers_days(columns, chosen):
        others = [column for column in free if column is not chosen]
        if clock := _stamped_clock(stamped[0]) if stamped else clock_columns(columns, others):
            return [with_clock(numbered_days([chosen], columns.full(chosen)), clock)]
    clock = clock_columns(columns, free) if not options.time_unit else None
    in_parts = clock and len(clock.columns) > 1 and chosen in clock.columns
    return [clock] if clock and in_parts else numbered_times(columns, [chosen], options)


def _numbers_days(columns: Columns, column: Column) -> bool:
    """Whether a column that names no unit holds whole numbers, some for several rows."""
    numbers = columns.numbers(column)
    are_days = not (numbers % 1).any() and numbers.max() <= MAX_DAYS
    repeats = len(np.unique(numbers)) < len(numbers)
    return bool(are_days and repeats and not part_named(column.header))


def _of_any_column(
    columns: Columns, stamped: list[Column], free: list[Column], options: ReadOptions
) -> list[Written]:
    found = _calendar_times(columns, stamped, free, options)
    found = found or [_stamped_clock(column) for column in stamped]
    if moving := [written for written in found if written.changes or len(written.seconds) == 1]:
        _check_no_unread_clock(columns, moving)
        return moving
    used = [column for written in found for column in written.columns]
    if numbered := numbered_times(columns, [c for c in free if c not in used], options):
        clock = None if numbered[0].is_within_days else clock_columns(columns, free)
        joins = clock and numbered[0].dated and numbered[0].columns[0] not in clock.columns
        return [with_clock(numbered[0], clock)] if clock and joins else numbered
    for column in columns.labels:
        said = names_time(column.header, and_no_more=True)
        if (said or _MAY_BE_TIME.search(column.first)) and not column.is_constant:
            raise _not_understood(columns, column)
    return found[:1]


def _is_dated(column: Column) -> bool:
    return column.zone is not None or has_date(column.first)


def _without_needless(stamped: list[Column]) -> list[Column]:
    """Of stamps of one form, a constant or an end need not be read beside one that is neither."""
    forms = {c: (_is_dated(c), ":" in c.first or c.zone is not None) for c in stamped}
    may_stay = [
        c for c in stamped if len(stamped) == 1 or (names_start(c.header) and not forms[c][0])
    ]
    ranks = {c: (c not in may_stay and c.is_constant, names_end(c.header)) for c in stamped}
    best = {form: min(ranks[c] for c in stamped if forms[c] == form) for form in forms.values()}
    return sorted((c for c in stamped if ranks[c] == best[forms[c]]), key=ranks.__getitem__)


def _calendar_times(
    columns: Columns,
    stamped: list[Column],
    free: list[Column],
    options: ReadOptions,
    chosen: Column | None = None,
) -> list[Written]:
    """Each date that the table has, with the time of day that belongs to it."""
    dates = list(_dates(columns, stamped, free, options, chosen))
    clocks = [column for column in stamped if not _is_dated(column)]
    place, found = columns.table.columns.index, []
    for date, own in zip(dates, _clocks_of(dates, clocks), strict=True):
        if date.is_within_days:
            # A time of day that follows a full stamp is that of something else.
            coarse = 2 * date.changes < len(date.seconds) - 1
            own = [c for c in own if coarse or c is chosen or place(c) < place(date.columns[0])]
            found += [] if own and coarse else [date]
        elif not own:
            rest = [column for column in free if column not in date.columns]
            needed = date.repeats or date.columns[-1] in free or options.draws or chosen in rest
            clock = clock_columns(columns, rest) if needed else None
            found.append(with_clock(date, clock) if clock else date)
        found += [with_clock(date, _stamped_clock(clock)) for clock in own]
    return found


def _clocks_of(dates: list[Written], clocks: list[Column]) -> list[list[Column]]:
    """For each date, its columns of times of day: one each, or else all to the first bare date."""
    bare = [place for place, date in enumerate(dates) if not date.is_within_days] or [0]
    own = {bare[0]: clocks}
    if len(bare) == len(clocks):
        own = {place: [clock] for place, clock in zip(bare, clocks, strict=True)}
    return [own.get(place, []) for place in range(len(dates))]


def _dates(
    columns: Columns,
    stamped: list[Column],
    free: list[Column],
    options: ReadOptions,
    chosen: Column | None,
) -> Iterator[Written]:
    """A fault in the first is the table's. Later ones with a fault are no time, as a rule."""
    full = [column for column in stamped if _is_dated(column)]
    readers: list[Callable[[], Written | None]]
    readers = [partial(stamped_dates, columns, column, options) for column in full]
    if stamped or not options.time_unit:
        readers.append(partial(date_columns, columns, free))
    for column in free:
        if (column is chosen or names_time(column.header)) and _MAY_BE_DATE.match(column.first):
            readers.append(partial(calendar_time, columns, column, options))
    first: Written | None = None
    for read in readers:
        try:
            date = read()
        except InputError:
            if first is None or (first.repeats and not first.is_within_days):
                raise
            continue
        if date and first and set(date.columns) & set(first.columns):
            continue
        # Beside a date, a bare number of the day or month may be anything.
        if date and (first is None or date.dated or not first.changes or chosen in date.columns):
            first = first or date
            yield date


def _stamped_clock(column: Column) -> Written:
    stamps = read_stamps(column)
    return Written([column], stamps.clock_s.astype(np.int64), False, stamps.offsets_s)


def _check_no_unread_clock(columns: Columns, found: list[Written]) -> None:
    if all(not time.is_within_days and time.repeats for time in found):
        for column in columns.labels:
            if names_time(column.header, and_no_more=True) and re.search(r"\d", column.first):
                raise _not_understood(columns, column)


def _not_understood(columns: Columns, column: Column) -> OpenQuestion:
    advice = Message(
        "Write times as 2027-03-12 07:00. If another column holds them, give {flag}. {otherwise}",
        flag=Flag("time_column"),
        otherwise=WITHOUT_TIMES,
    )
    others = (columns.table.name_of(c) for c in columns.table.columns if c is not column)
    return ask(column.about(0, Message("is not a time stamp.")), advice, [*others, "none"])


def _with_offset_of_header(written: Written, options: ReadOptions) -> Written:
    """From a header such as "time (UTC)". A fixed offset is not worth a note by itself."""
    header = " ".join(column.header for column in written.columns)
    found = re.search(r"(?i)(?<![a-z])(?:utc|gmt)(?![a-z]) ?([-+]\d\d?(?!\d))?", header)
    if written.offsets_s is not None or not found or (found[1] and not options.time_zone):
        return written
    return written._replace(offsets_s=int(found[1] or 0) * HOUR_S)
