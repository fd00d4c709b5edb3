"""Decides whether a loop is built and controlled in a way that was checked in the real engine.

That is one pump, then one heater, then taps in parallel, joined by pipes without losses. Each
check raises an InputError that names the part and says what the user can do.
"""

from typing import NamedTuple

from ...core.as_text import shown
from ...core.errors import InputError
from .checked_parts import (
    DISTRICT_HEATING,
    HEAT_PUMPS,
    PIPE,
    PUMPS,
    VARIABLE_PUMP,
    check_part,
    unchecked,
)
from .document import Document
from .entry import Entry, folded
from .heaters import hot_c_of
from .loops import Loop, Side, named_part
from .schedules import ACTUATORS, Schedules
from .taps import CONNECTIONS, HEATERS

_SOURCES = (*HEATERS, *HEAT_PUMPS, *DISTRICT_HEATING)
_SAME_TEMPERATURE_K = 0.5
_LINEAR_CURVE = [0, 1, 0, 0]


class Plant(NamedTuple):
    """A loop that has passed the checks."""

    loop: Loop
    pump: Entry
    heater: Entry  # a tank, which may be a heat pump's, or district heating
    hot_c: float  # the usual temperature of the heater's water
    setpoint: str  # the name of the loop's schedule
    highest_load_w: float  # above which the operation scheme turns the heater off


def checked_plant(document: Document, loop: Loop, schedules: Schedules) -> Plant:
    if not loop.entry.name:
        raise InputError("its PlantLoop has no name. Give it one.")
    for part in [*loop.parts, loop.entry, *(branch.entry for branch in loop.branches)]:
        check_part(part)
    for side in (loop.supply, loop.demand):
        _check_connectors(document, loop, side)
    pump, source = _pump_and_source(loop)
    _check_demand_side(loop)
    heater = _heater(document, source)
    _check_pump(loop, pump, heater, schedules)
    manager = _setpoint_manager(document, loop, {source, heater})
    highest_load_w = _highest_load_w(document, loop, source, schedules)
    _check_no_actuator(document, loop, heater)
    _check_sizing(document, loop)
    setpoint = manager.text("schedule_name")
    hot_c = hot_c_of(document, heater, schedules, setpoint)
    if pump.kind != VARIABLE_PUMP and _has_bypass(loop.supply):
        _check_setpoint(manager, schedules.usual(setpoint), heater, hot_c)
    return Plant(loop, pump, heater, hot_c, setpoint, highest_load_w)


def _check_connectors(document: Document, loop: Loop, side: Side) -> None:
    """A side is one branch, or else an inlet, parallel branches and an outlet."""
    names = [folded(branch.entry.name) for branch in side.branches]
    if len(names) == 1 and not side.connector_list:
        return
    listing = named_part(document, "ConnectorList", side.connector_list)
    connectors = [
        named_part(document, *(listing.text(f"connector_{n}_{f}") for f in ("object_type", "name")))
        for n in (1, 2)
    ]
    found = {
        (
            connector.kind,
            connector.word("inlet_branch_name") or connector.word("outlet_branch_name"),
            frozenset(map(folded, connector.listed())),
        )
        for connector in connectors
    }
    parallel = frozenset(names[1:-1])
    if not parallel or found != {
        ("Connector:Splitter", names[0], parallel),
        ("Connector:Mixer", names[-1], parallel),
    }:
        raise InputError(
            f"the branches of {loop.entry} do not match its splitters and mixers. List the inlet "
            "branch first and the outlet branch last."
        )


def _pump_and_source(loop: Loop) -> tuple[Entry, Entry]:
    active = [part for part in loop.supply.parts if part.kind != PIPE]
    if not active or active[0].kind not in PUMPS or active[0] not in loop.supply.branches[0].parts:
        raise unchecked(f"the supply side of {loop.entry} starts without a pump", "Put one there")
    pump, *others = active
    sources = [part for part in others if part.kind in _SOURCES]
    if not sources:
        raise unchecked(f"the supply side of {loop.entry} has no heater", "Add one")
    if extra := [part for part in others if part is not sources[0]]:
        raise unchecked(f"{loop.entry} has {extra[0]} as well as {pump} and {sources[0]}")
    return pump, sources[0]


def _check_demand_side(loop: Loop) -> None:
    for branch in loop.demand.branches:
        for part in branch.parts:
            if part.kind not in (PIPE, CONNECTIONS):
                raise unchecked(f"{loop.entry} has {part} on its demand side")
            is_alone = branch in loop.demand.parallel and len(branch.parts) == 1
            if part.kind == CONNECTIONS and not is_alone:
                raise unchecked(
                    f"{part} is in series with other parts", "Give it a parallel branch of its own"
                )


def _heater(document: Document, source: Entry) -> Entry:
    if source.kind in DISTRICT_HEATING:
        if source.is_autosized("nominal_capacity") or not source.text("nominal_capacity"):
            raise InputError(
                f"{source} is autosized for the smooth flow and has no tank, so it is too small "
                "for real draws. Enter its capacity, and run the command again."
            )
        return source
    tank = source
    if source.kind in HEAT_PUMPS:
        tank = named_part(document, source.text("tank_object_type"), source.text("tank_name"))
        check_part(tank)
    feed = tank.text("source_side_inlet_node_name")
    is_condenser = folded(feed) == source.word("condenser_water_outlet_node_name")
    if tank.kind not in HEATERS or (feed and not is_condenser):
        raise unchecked(
            f"{tank} is heated from elsewhere, through the node {shown(feed)}",
            "Give it a heater of its own instead",
        )
    return tank


def _check_pump(loop: Loop, pump: Entry, heater: Entry, schedules: Schedules) -> None:
    if not schedules.is_always_on(pump.text("pump_flow_rate_schedule_name")):
        raise unchecked(f"{pump} has a schedule that is not always 1", "Remove the schedule")
    if pump.kind == VARIABLE_PUMP:
        _check_part_load_curve(pump)
        return
    if not _has_bypass(loop.demand):
        raise unchecked(
            f"{pump} has no bypass beside the taps, and would push its whole flow through them",
            "Add a bypass pipe",
        )
    # Without its layers, the tank gives a heat pump another efficiency.
    if heater.kind == "WaterHeater:Stratified" and heater not in loop.parts:
        raise unchecked(f"the higher flow of {pump} would stir {heater}", f"Use a {VARIABLE_PUMP}")


def _has_bypass(side: Side) -> bool:
    return any(all(part.kind == PIPE for part in branch.parts) for branch in side.parallel)


def _check_setpoint(manager: Entry, setpoint_c: float | None, heater: Entry, hot_c: float) -> None:
    """Circulating water that is as warm as the setpoint takes the bypass, and not the heater."""
    if setpoint_c is None or setpoint_c < hot_c - _SAME_TEMPERATURE_K:
        raise unchecked(
            f"{manager} may ask for cooler water than {heater} gives, so that the circulation "
            "would bypass it at times",
            "Give both the same temperature schedule",
        )


def _check_part_load_curve(pump: Entry) -> None:
    """Only on a straight line does each litre cost the same at any design flow."""
    fields = [f"coefficient_{n}_of_the_part_load_performance_curve" for n in (1, 2, 3, 4)]
    curve = list(map(pump.number, fields, _LINEAR_CURVE))
    power = "design_power_consumption"
    has_power = pump.is_autosized(power) or pump.number(power, 1)
    if has_power and any([curve[0], *curve[2:]]):
        raise unchecked(
            f"the power of {pump} is not proportional to its flow",
            "Set its part-load coefficients to 0, 1, 0, 0",
        )


def _setpoint_manager(document: Document, loop: Loop, heaters: set[Entry]) -> Entry:
    """Give the loop's only control. No other object may refer to one of its nodes."""
    nodes = loop.nodes
    lists = [e for e in document.all("NodeList") if nodes & set(map(folded, e.listed()))]
    names = nodes | {folded(entry.name) for entry in lists}
    own = {loop.entry, *loop.parts, *(branch.entry for branch in loop.branches), *lists, *heaters}
    users = [e for e in document.entries if e not in own and names & _nodes_named_by(e)]
    for user in users:
        is_scheduled = user.kind == "SetpointManager:Scheduled"
        if not (is_scheduled and user.word("control_variable") == "temperature"):
            raise unchecked(f"{user} acts on {loop.entry}", "Use only a SetpointManager:Scheduled")
    if not users:
        raise unchecked(f"{loop.entry} has no SetpointManager:Scheduled", "Add one")
    return users[0]


def _nodes_named_by(entry: Entry) -> set[str]:
    return {
        folded(text)
        for fields in (entry.fields, *entry.groups)
        for field, text in fields.items()
        if "node" in field or not entry.is_known
    }


def _highest_load_w(document: Document, loop: Loop, source: Entry, schedules: Schedules) -> float:
    """Give the end of the heater's load range. One scheme must keep it on from 0 W, all year."""
    name = loop.entry.text("plant_equipment_operation_scheme_name")
    schemes = named_part(document, "PlantEquipmentOperationSchemes", name)
    kind, name, schedule = (
        schemes.text(f"control_scheme_1_{field}")
        for field in ("object_type", "name", "schedule_name")
    )
    scheme = named_part(document, kind, name)
    listing = scheme.text("range_1_equipment_list_name")
    equipment = named_part(document, "PlantEquipmentList", listing)
    if (
        list(map(folded, equipment.listed())) != [folded(source.kind), folded(source.name)]
        or scheme.kind != "PlantEquipmentOperation:HeatingLoad"
        or schemes.text("control_scheme_2_name")
        or scheme.number("load_range_1_lower_limit")
        or not schedules.is_always_on(schedule)
    ):
        raise unchecked(
            f"{schemes} does not keep {source} on at all times and loads",
            "Use one PlantEquipmentOperation:HeatingLoad with one range from 0 W",
        )
    return scheme.number("load_range_1_upper_limit", float("inf"))


def _check_no_actuator(document: Document, loop: Loop, heater: Entry) -> None:
    parts = [loop.entry, heater, *loop.parts, *(branch.entry for branch in loop.branches)]
    names = loop.nodes | {folded(part.name) for part in parts}
    for actuator in document.all(*ACTUATORS):
        # An operation scheme is actuated under the name "loop:scheme".
        target = actuator.word("actuated_component_unique_name")
        is_on_loop = target in names or target.startswith(f"{folded(loop.entry.name)}:")
        if is_on_loop and not actuator.word("actuated_component_type").startswith("schedule"):
            raise unchecked(f"{actuator} acts on {loop.entry}")


def _check_sizing(document: Document, loop: Loop) -> None:
    sizing = document.find(loop.entry.name, "Sizing:Plant")
    if sizing and sizing.word("sizing_option") == "coincident" and resizes_loops(document):
        raise unchecked(
            f"{sizing} takes the loop's flow from a sizing simulation",
            'Set its "Sizing Option" to NonCoincident',
        )


def resizes_loops(document: Document) -> bool:
    """Tell whether an HVAC sizing simulation sizes the loops a second time."""
    field = "do_hvac_sizing_simulation_for_sizing_periods"
    return any(control.word(field) == "yes" for control in document.all("SimulationControl"))
