"""The two loops that sizing spends its time in. native/store/loops.c is their twin, bit for bit."""

import ctypes
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..core.units import Floats
from ..engines.generation import chosen_library

MAX_SWITCHES = 2_000_000


class Segments(NamedTuple):
    """Stretches of time in which nothing changes."""

    hours: Floats
    heat_w: Floats
    allowed: Floats  # the share of its power that the heater may give


class Thermostat(NamedTuple):
    power_w: float
    loss_w: float
    start_wh: float  # the heater starts when the store lacks this much
    empty_wh: float


class Gaps(NamedTuple):
    """The most by which the summed demand outruns the summed supply, for each heater."""

    once_wh: Floats  # from a full store at the start
    repeated_wh: Floats  # where the end of the profile runs on into its start


def changes(segments: Segments, store: Thermostat) -> Iterator[tuple[float, float, float, float]]:
    """At each change: the hour, the Wh that the store lacks, the heater's hours, the Wh unmet.

    The store starts full. Its heater runs from `start_wh` until it is full again.
    """
    power_w, loss_w, start_wh, empty_wh = store
    now_h = lacking_wh = running_h = unmet_wh = 0.0
    heating = False
    for left_h, heat_w, allowed in zip(*(part.tolist() for part in segments), strict=True):
        while left_h > 0:
            net_w = heat_w + loss_w - power_w * allowed * heating
            target_wh = start_wh if not heating else 0.0 if net_w < 0 else empty_wh
            span_h = left_h
            if heating and net_w > 0 and lacking_wh == empty_wh:
                unmet_wh += net_w * span_h
            elif net_w and (target_wh - lacking_wh) / net_w < left_h:
                span_h, lacking_wh = (target_wh - lacking_wh) / net_w, target_wh
            else:
                lacking_wh = min(max(lacking_wh + net_w * span_h, 0.0), empty_wh)
            now_h += span_h
            left_h -= span_h
            running_h += heating * allowed * span_h
            heating = lacking_wh > 0 if heating else lacking_wh >= start_wh
            yield now_h, lacking_wh, running_h, unmet_wh


def meets(segments: Segments, store: Thermostat) -> bool:
    """Whether the store never runs empty. One so small that it switches without end fails too."""
    most = len(segments.hours) + MAX_SWITCHES
    if library := chosen_library():
        library.dhw_store_meets.restype = ctypes.c_bool
        numbers = (ctypes.c_double * len(store))(*store)
        return bool(library.dhw_store_meets(_for_c(segments), numbers, ctypes.c_size_t(most)))
    points = changes(segments, store)
    return not any(point[3] for point in islice(points, most)) and not next(points, None)


def gaps(segments: Segments, powers_w: Floats, losses_w: Floats) -> Gaps:
    """The cumulative-demand method, for heaters that run whenever the store is not full."""
    sums_wh = np.zeros((4, len(powers_w)))
    if library := chosen_library():
        arrays = [np.ascontiguousarray(one, np.float64) for one in (powers_w, losses_w, sums_wh)]
        count = ctypes.c_size_t(len(powers_w))
        library.dhw_store_gaps(_for_c(segments), count, *(array.ctypes for array in arrays))
    else:
        for place, (power_w, loss_w) in enumerate(zip(powers_w, losses_w, strict=True)):
            net_w = segments.heat_w + loss_w - power_w * segments.allowed
            sums = np.cumsum(net_w * segments.hours)
            lows = np.minimum.accumulate(np.minimum(sums, 0))
            sums_wh[:, place] = sums[-1], lows[-1], max(sums.max(), 0), (sums - lows).max()
    last, lowest, highest, widest = sums_wh
    return Gaps(widest, np.maximum(widest, last - lowest + highest))


def _for_c(segments: Segments) -> ctypes.Array[ctypes.c_size_t]:
    return (ctypes.c_size_t * 4)(len(segments.hours), *(part.ctypes.data for part in segments))
