"""What the user says about the store and the heater that are to be sized."""

from dataclasses import dataclass
from functools import cached_property

from ..core.clock import ALL_DAY, Hours, hh_mm, parse_hours
from ..core.errors import refusal
from .settings import MAX_LOSS_W, Store, check_range

YEARS = 30
MAX_YEARS = 1000
_OF_THE_STORE = ("heater_power_w", "volume_l", "set_temp_c", "band_k", "ambient_temp_c")


@dataclass(frozen=True)
class Brief:
    """A size that is None is sought. docs/sizing.md says where the usable share comes from."""

    heater_power_w: float | None = None
    volume_l: float | None = None
    usable_percent: float = 50
    blocked: tuple[str, ...] = ()  # times of day, such as "17:00-21:00"
    set_temp_c: float = Store.set_temp_c
    band_k: float = Store.band_k
    ambient_temp_c: float = Store.ambient_temp_c
    loss_w: float | None = None  # None: that of Spur et al.'s store, scaled
    seeds: int | None = None

    def __post_init__(self) -> None:
        Store(
            **{key: getattr(self, key) for key in _OF_THE_STORE if getattr(self, key) is not None}
        )
        check_range("usable_percent", self.usable_percent, 5, 100)
        if self.loss_w is not None:
            check_range("loss_w", self.loss_w, 0, MAX_LOSS_W)
        if self.seeds is not None:
            check_range("seeds", self.seeds, 1, MAX_YEARS)
        if self.blocked_hours == ALL_DAY:
            raise refusal("the heater is blocked all day. Leave it some hours to run.")

    @property
    def seeks_power(self) -> bool:
        return self.heater_power_w is None and self.volume_l is not None

    @cached_property
    def blocked_hours(self) -> Hours:
        return parse_hours(", ".join(self.blocked), "blocked") if self.blocked else ()

    @property
    def blocked_texts(self) -> list[str]:
        """Sorted, and merged where they overlap."""
        return [f"{hh_mm(start)}-{hh_mm(start + length)}" for start, length in self.blocked_hours]
