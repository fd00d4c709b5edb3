"""The store of Spur et al. (2006): a stratified tank whose immersed coil holds water of its own.

Tap water runs up the coil, which has one cell in each layer of the tank. Heat crosses the coil's
wall whether water flows or not, so the coil recovers between draws. This travels in the store FMU.
"""

import math
from collections.abc import Iterator

from ..core.errors import InputError
from ..core.temperatures import mixing_valve
from ..core.units import HOUR_S
from .settings import Store
from .water import J_PER_L_K, nusselt_inside, water_at

_COPPER_W_PER_M_K = 390
_IDLE_STEPS = 30
_MAX_SPEED_M_PER_S = 20


def wall_losses_w_per_k(store: Store) -> tuple[float, float]:
    """Through the insulation of the side, and of one end."""
    area_m2 = store.volume_l / 1000 / store.height_m
    widening = math.log1p(store.insulation_m / math.sqrt(area_m2 / math.pi))
    conductivity = store.insulation_w_per_m_k
    side = 2 * math.pi * conductivity * store.height_m / widening
    return side, conductivity * area_m2 / store.insulation_m


class Tank:
    """Temperatures are listed from the bottom up, and energies summed since the start, in J."""

    STATE = ("layers_c", "coil_c", "heating", "delivered_j", "lost_j", "heated_j")

    def __init__(self, store: Store, valve: bool) -> None:
        self.store, self.valve = store, valve
        nodes = store.nodes
        self.layers_c = [float(store.start_temp_c)] * nodes
        self.coil_c = list(self.layers_c)
        self.heating = False
        self.delivered_j = self.lost_j = self.heated_j = 0.0
        self._bore_m = store.coil_diameter_m - 2 * store.coil_wall_m
        self._cell_l = math.pi / 4 * self._bore_m**2 * store.coil_length_m / nodes * 1000
        self._layer_j_per_k = store.volume_l / nodes * J_PER_L_K
        side, end = wall_losses_w_per_k(store)
        self._losses_w_per_k = [side / nodes + end * (k in (0, nodes - 1)) for k in range(nodes)]
        area_per_height_m = store.volume_l / 1000 * nodes / store.height_m**2
        self._between_w_per_k = water_at(50).conductivity_w_per_m_k * area_per_height_m

    @property
    def stored_j(self) -> float:
        """Above 0 degC."""
        return (
            sum(self.layers_c) * self._layer_j_per_k + sum(self.coil_c) * self._cell_l * J_PER_L_K
        )

    def run(
        self, duration_s: float, flow_l_per_h: float, cold_c: float, tap_c: float
    ) -> Iterator[tuple[float, float]]:
        """Advance at a constant flow at the tap. Yields each step's litres and temperature."""
        flow_l_per_s, store = flow_l_per_h / HOUR_S, self.store
        cell_m = store.coil_length_m / store.nodes
        if flow_l_per_s / self._cell_l * cell_m > _MAX_SPEED_M_PER_S:
            raise InputError(
                f"{flow_l_per_h:.0f} l/h would pass the coil at over {_MAX_SPEED_M_PER_S} m/s. "
                "Raise coil_diameter_m."
            )
        longest_s = store.step_s * _IDLE_STEPS
        if flow_l_per_s > 0:  # water must not skip a cell
            longest_s = min(
                store.step_s, store.step_s / max(store.step_s, 1) * self._cell_l / flow_l_per_s
            )
        steps = math.ceil(duration_s / longest_s)
        for _ in range(steps):
            step_s, outlet_c = duration_s / steps, self.coil_c[-1]
            share = mixing_valve(tap_c, cold_c, outlet_c)[1] if self.valve else 1.0
            self._push(flow_l_per_s * share * step_s, cold_c)
            self._exchange(flow_l_per_s * share, step_s)
            self._lose_and_heat(step_s)
            if flow_l_per_s > 0:
                yield flow_l_per_s * step_s, cold_c + share * (outlet_c - cold_c)

    def _push(self, litres: float, cold_c: float) -> None:
        if litres:
            coil, part = self.coil_c, litres / self._cell_l
            self.delivered_j += litres * J_PER_L_K * (coil[-1] - cold_c)
            inflows = zip(coil, [cold_c, *coil], strict=False)
            self.coil_c = [temp + part * (inflow - temp) for temp, inflow in inflows]

    def _exchange(self, flow_l_per_s: float, step_s: float) -> None:
        """Natural convection outside (the paper's equations 1 and 2), the wall, then the inside."""
        store, layers, coil = self.store, self.layers_c, self.coil_c
        length_m = store.coil_length_m / store.nodes
        wall = math.log(store.coil_diameter_m / self._bore_m) / (2 * _COPPER_W_PER_M_K)
        cell_j_per_k = self._cell_l * J_PER_L_K
        both_j_per_k = 1 / (1 / cell_j_per_k + 1 / self._layer_j_per_k)
        for node, (layer_c, cell_c) in enumerate(zip(layers, coil, strict=True)):
            gap_k = layer_c - cell_c
            if abs(gap_k) < 1e-6:
                continue
            water, film = water_at(cell_c), water_at(layer_c - gap_k / 4)
            nusselt = nusselt_inside(water, flow_l_per_s, self._bore_m)
            inner = wall + 1 / (nusselt * water.conductivity_w_per_m_k)
            outer = inner
            for _ in range(2):  # Ra follows the part of the gap that lies outside the wall
                outside_k = abs(gap_k) * outer / (outer + inner)
                rayleigh = film.rayleigh_per_k_m3 * outside_k * store.coil_diameter_m**3
                nusselt = store.nusselt_factor * rayleigh**store.nusselt_exponent
                outer = 1 / (nusselt * film.conductivity_w_per_m_k)
            w_per_k = math.pi * length_m / (outer + inner)
            heat_j = -gap_k * both_j_per_k * math.expm1(-w_per_k * step_s / both_j_per_k)
            layers[node] -= heat_j / self._layer_j_per_k
            coil[node] += heat_j / cell_j_per_k

    def _lose_and_heat(self, step_s: float) -> None:
        store, layers, j_per_k = self.store, self.layers_c, self._layer_j_per_k
        for node, w_per_k in enumerate(self._losses_w_per_k):
            drop_k = (layers[node] - store.ambient_temp_c) * min(1, w_per_k * step_s / j_per_k)
            layers[node] -= drop_k
            self.lost_j += drop_k * j_per_k
        part = min(0.5, self._between_w_per_k * step_s / j_per_k)
        for node in range(store.nodes - 1):
            conducted_k = part * (layers[node + 1] - layers[node])
            layers[node] += conducted_k
            layers[node + 1] -= conducted_k
        sensor_c = layers[store.nodes // 2]  # the heater is at the bottom, its sensor halfway up
        self.heating = sensor_c < store.set_temp_c - (0 if self.heating else store.band_k)
        if self.heating and store.heater_power_w:
            room_j = sum(max(0, store.set_temp_c + 0.1 - temp) for temp in layers) * j_per_k
            heat_j = min(store.heater_power_w * step_s, room_j)
            layers[0] += heat_j / j_per_k
            self.heated_j += heat_j
        self.layers_c = _stably_layered(layers)


def _stably_layered(temps_c: list[float]) -> list[float]:
    """Warm water below cold rises and mixes."""
    pools: list[tuple[float, int]] = []
    for total in temps_c:
        count = 1
        while pools and pools[-1][0] * count > total * pools[-1][1]:
            below, below_count = pools.pop()
            total, count = total + below, count + below_count
        pools.append((total, count))
    return [total / count for total, count in pools for _ in range(count)]
