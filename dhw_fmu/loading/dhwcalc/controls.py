"""What can be set in DHWcalc's windows. Its log and its ini file are two spellings of this."""

from collections.abc import Sequence
from typing import NamedTuple

from ...core.numbers import as_setting, read_number, typed_number

STEPS_MIN = (1, 3, 6, 10, 12, 15, 30, 60)
SHAPES = ("standard", "steps", "table")

Flows = Sequence[Sequence[float]]  # for each category: share %, mean l/h, sigma l/h, minutes
Period = tuple[int, int, float]  # first minute of the day, end, share %
Holiday = tuple[str, str, float]  # first and last day, such as "3.8.", and use %


class Controls(NamedTuple):
    """The defaults are DHWcalc's."""

    households: int | None = None  # None is a single-family house
    step_min: float = 1
    start_day: float = 1
    days: float = 10
    daily_volume_l: float = 200
    daylight_saving: bool = True
    flows: Flows = ((100, 480, 120, 1),)
    min_flow_l_per_h: float = 6
    max_flow_l_per_h: float = 1200
    shape: str | None = "steps"  # one of SHAPES, or None where it is none of them
    periods: Sequence[Sequence[Period]] = (
        (
            (1320, 390, 2), (390, 450, 50), (450, 720, 6),
            (720, 780, 16), (780, 1080, 6), (1080, 1320, 20),
        ),
        (
            (1380, 420, 3.8), (420, 540, 47.5), (540, 900, 7.1),
            (900, 1020, 23.8), (1020, 1200, 3.6), (1200, 1380, 14.3),
        ),
    )  # fmt: skip
    table: Sequence[Sequence[float]] = ()  # 24 hours for each day from Monday
    weekend_ratio_percent: float = 120
    amplitude_percent: float = 10
    peak_day: float = 45
    monthly_percent: Sequence[float] = ()  # in place of the sine
    holidays: Sequence[Holiday] = ()
    holiday_window: Holiday | None = None  # of a multi-family house
    holiday_days: float = 14  # of each household, within that window


def read_value(text: str, is_share: bool = False) -> float:
    """A number with either decimal mark. In a share, 33.333 cannot be thousands."""
    return as_setting(typed_number(text) if is_share else read_number(text))
