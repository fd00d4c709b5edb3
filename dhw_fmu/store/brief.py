"""What the user says about the store and the heater that are to be sized."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, cast

from ..core.clock import ALL_DAY, Hours, hh_mm, parse_hours
from ..core.errors import refusal
from ..core.model import Model
from ..core.profile import Profile
from ..core.settings.declarations import KEYS
from ..core.units import DAY_S
from .settings import Store, check_range

_KEYS = KEYS["sizing"]
YEARS = cast(int, _KEYS["seeds"].default)
MAX_YEARS = int(_KEYS["seeds"].high)
_OF_THE_STORE = ("heater_power_w", "volume_l", "set_temp_c", "band_k", "ambient_temp_c")


@dataclass(frozen=True)
class Brief:
    """A size that is None is sought. docs/background/sizing.md explains the usable share."""

    heater_power_w: float | None = None
    volume_l: float | None = None
    usable_percent: float = cast(int, _KEYS["usable_percent"].default)
    blocked: tuple[str, ...] = ()  # times of day, such as "17:00-21:00"
    set_temp_c: float = Store.set_temp_c
    band_k: float = Store.band_k
    ambient_temp_c: float = Store.ambient_temp_c
    loss_w: float | None = None  # None: that of Spur et al.'s store, scaled
    seeds: int | None = None
    margin_percent: float = 0  # more water at the taps than the source draws

    @classmethod
    def of(cls, source: Model | Profile, options: Mapping[str, Any]) -> Self:
        """The options, and for the others the source's [sizing] and its supply temperature."""
        own = {"set_temp_c": _own_temp_c(source), **sizing_keys(source)}
        if not is_random(source):  # its keys may be those of the model that it came from
            own.pop("seeds", None)
        return cls(**{**own, **options})

    def __post_init__(self) -> None:
        Store(
            **{key: getattr(self, key) for key in _OF_THE_STORE if getattr(self, key) is not None}
        )
        for name in ("usable_percent", "loss_w", "seeds", "margin_percent"):
            if (value := getattr(self, name)) is not None:
                check_range(name, value, _KEYS[name].low, _KEYS[name].high)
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

    @property
    def blocked_text(self) -> str:
        """As people write it: a span across midnight is one span."""
        spans = [(start, start + length) for start, length in self.blocked_hours]
        if len(spans) > 1 and spans[0][0] == 0 and spans[-1][1] == DAY_S:
            spans = [*spans[1:-1], (spans[-1][0], spans[0][1])]
        return ", ".join(f"{hh_mm(start)}-{hh_mm(end)}" for start, end in spans)


def _own_temp_c(source: Model | Profile) -> float:
    """A supply below the taps cannot be the store that serves them. A note then says so."""
    if isinstance(source, Profile):
        taps_c = [flow.tap_temp_c for flow in source.tap_flows]
    else:
        taps_c = [category.tap_temp_c for category in source.categories]
        taps_c += [draw.tap_temp_c for draw in source.fixed_draws]
    is_enough = all(tap_c <= source.supply_temp_c for tap_c in taps_c)
    return source.supply_temp_c if is_enough else Store.set_temp_c


def sizing_keys(source: Model | Profile) -> dict[str, Any]:
    model = source.model if isinstance(source, Profile) else None
    return (model or source).sizing


def is_random(source: Model | Profile) -> bool:
    """Whether the source has other years."""
    return isinstance(source, Model) and bool(source.categories)
