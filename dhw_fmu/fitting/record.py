"""A meter's record, cut down to the days and the water that a model should follow."""

import numpy as np

from ..core.as_text import amount, grouped, step_text
from ..core.calendar import SATURDAY, Calendar
from ..core.errors import InputError, refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..core.profile import Profile
from ..core.steps import resampled
from ..core.units import DAY_S, HOUR_S, Flags, Floats
from .days import FEWEST_DAYS, Record
from .idle import without_idle_days
from .leaks import MOST_HOUSEHOLD_L, without_base_load, without_leak

_LEAST_PULSE_L = 0.2  # a finer resolution is as good as none
_SHORT_GAP_S = 300
_STEPS_S = [step_s for step_s in range(60, HOUR_S + 1, 60) if HOUR_S % step_s == 0]


def record_of(profile: Profile, missing: Flags, notes: list[str]) -> Record:
    """`missing` marks the steps that the meter lacks. What is left out is added to `notes`."""
    if profile.step_s > HOUR_S:
        raise refusal(
            "steps of {step} do not show the course of a day. A fit needs a reading every hour "
            "or more often. Take a preset instead, with {flag}.",
            step=step_text(profile.step_s),
            flag=Flag("daily_volume_l", f"{profile.volume_l / profile.covered_days:.0f}"),
        )
    steps, step_s = DAY_S // profile.step_s, _working_step_s(profile.step_s)
    days, known_s = len(missing) // steps, int(np.count_nonzero(~missing)) * profile.step_s
    if known_s + profile.step_s < 14 * DAY_S:  # a count has one step less than readings
        raise _too_short(known_s // DAY_S)
    flow, missing = profile.flow_l_per_h[: days * steps], missing[: days * steps]
    if missing.reshape(days, steps).any(axis=1).mean() > 0.5:
        flow, missing = _bridged(flow, missing, max(1, _SHORT_GAP_S // profile.step_s), notes)
    whole = ~missing.reshape(days, steps).any(axis=1)
    _check_length(int(whole.sum()))
    flow = resampled(flow, profile.step_s, step_s)
    litres = flow.reshape(days, -1)[whole] * (step_s / HOUR_S)
    if gaps := int(np.ceil(profile.days)) - len(litres):
        notes.append(
            Message(
                "Days with gaps are left out: {gaps} of {days}.", gaps=gaps, days=gaps + len(litres)
            )
        )
    calendar = Calendar.of(profile.year, profile.start_day, days)
    pulse_l = _pulse_l(litres)
    if profile.circulation_w is not None:  # in a column of its own
        litres, circulation_w = without_leak(litres, pulse_l, notes), profile.circulation_w.mean()
    elif profile.measured_as_heat:
        litres, circulation_w = _without_circulation(profile, litres, notes)
    else:
        litres, circulation_w = without_leak(litres, pulse_l, notes), 0
    record = Record(litres, np.flatnonzero(whole), calendar, pulse_l, float(circulation_w))
    record = without_idle_days(_without_bursts(record, notes), notes)
    _check_length(len(record.day))
    if len(set(record.weekday >= SATURDAY)) < 2:
        raise refusal("a fit needs both weekdays and weekend days without gaps. Record for longer.")
    return record


def as_metered(litres: Floats, pulse_l: float) -> Floats:
    """What a meter that counts whole pulses would show of a series."""
    if not pulse_l:
        return litres
    return np.diff(np.floor(np.cumsum(litres) / pulse_l), prepend=0).reshape(litres.shape) * pulse_l


def _without_circulation(
    profile: Profile, litres: Floats, notes: list[str]
) -> tuple[Floats, float]:
    """A heat meter's draws, and its base load in W."""
    drawn, base_l_per_h = without_base_load(litres)
    if not base_l_per_h:
        notes.append(
            Message(
                "This heat meter shows no load that lasts all day and night. If it also measures "
                "a circulation that pauses at night, that heat counts as draws."
            )
        )
        return litres, 0
    base_w = base_l_per_h * 1000 * profile.energy_kwh / profile.volume_l
    notes.append(
        Message(
            "About {heat} W flow even in the quietest hours, which is {percent} % of the heat. "
            "The model has this as the loss of its circulation, and the rest as draws.",
            heat=amount(base_w),
            percent=round(100 * (1 - drawn.sum() / litres.sum())),
        )
    )
    return drawn, base_w


def _working_step_s(step_s: int) -> int:
    """Whole minutes that divide an hour; if it can be, a small multiple of the meter's step."""
    longer = [one for one in _STEPS_S if one >= step_s]
    return next((one for one in longer if one % step_s == 0 and one <= 2 * step_s), longer[0])


def _check_length(days: int) -> None:
    if days < FEWEST_DAYS:
        raise _too_short(days)


def _too_short(days: int) -> InputError:
    return refusal(
        "a fit needs two weeks or more of whole days without gaps, and this has {days}. Record "
        "for longer, or take a preset and give it this file's daily volume.",
        days=days,
    )


def _bridged(flow: Floats, missing: Flags, longest: int, notes: list[str]) -> tuple[Floats, Flags]:
    """For a radio link that loses a reading now and then, which would leave no day whole."""
    steps, known = np.arange(len(flow)), np.flatnonzero(~missing)
    after = np.searchsorted(known, steps)
    lengths = np.diff(np.r_[-1, known, len(flow)])[after] - 1
    short = missing & (lengths <= longest)
    if short.any():
        notes.append(
            Message(
                "Most days have gaps, so the {count} steps in short gaps take the flow of the step "
                "before.",
                count=grouped(int(short.sum())),
            )
        )
    before = flow[known[np.maximum(after - 1, 0)]]
    return np.where(short & (flow == 0), before, flow), missing & ~short


def _pulse_l(litres: Floats) -> float:
    """The least volume, if the others are its multiples and it is no steady flow of draws."""
    series = litres.ravel()
    steps = np.flatnonzero(series > 1e-6)
    if not len(steps) or (least := float(series[steps].min())) < _LEAST_PULSE_L:
        return 0.0
    pulses, ones = series[steps] / least, steps[series[steps] < 1.5 * least]
    are_whole = np.mean(np.abs(pulses - pulses.round()) < 0.02) > 0.95
    return least if are_whole and np.mean(np.diff(ones, prepend=-2) > 1) > 0.55 else 0.0


def _without_bursts(record: Record, notes: list[str]) -> Record:
    """One day of a burst pipe, or one jump of a count, would spoil the volume and all peaks."""
    daily_l = record.daily_l
    usual_l = np.percentile(daily_l[daily_l >= min(1, daily_l.max())], 90, method="lower")
    bursts = daily_l > max(5 * usual_l, 2 * MOST_HOUSEHOLD_L)
    if bursts.any():
        notes.append(
            Message(
                "Days with over five times the volume of a busy day are left out as faults: "
                "{count}, with up to {litres} l.",
                count=np.count_nonzero(bursts),
                litres=amount(daily_l.max()),
            )
        )
    return record.only(~bursts)
