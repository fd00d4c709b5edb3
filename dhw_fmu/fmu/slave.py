"""What our pythonfmu slaves share: variables by reference, errors, and saved states.

This file travels inside the FMU.
"""

import json
import math
import sys
from abc import abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from pythonfmu.enums import Fmi2Status
from pythonfmu.fmi2slave import Fmi2Slave

from ..core.errors import InputError
from ..core.settings.declarations import declared
from .variables import SUPPLY, Variable

MAX_TIME_S = 1e12
MAX_SUPPLY_C = declared("temperatures.supply_temp_c").high
CONTENT_FILE = "content.json"
_MAX_TAP_C = declared("temperatures.tap_temp_c").high  # and of the cold water
_ODD_TEMPERATURE = (
    "The input {} is {:g}, which is outside 0 to {:g} degC. Give it in degC, not in kelvin."
)


class TableSlave(Fmi2Slave):  # type: ignore[misc]
    """A slave whose variables come from a table in its resources."""

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        if self.resources in sys.path:  # pythonfmu adds it for every instance and leaves it there
            sys.path.remove(self.resources)
        self.content = json.loads(Path(self.resources, CONTENT_FILE).read_text(encoding="utf-8"))
        self.variables = {row[0]: Variable(*row) for row in self.content["variables"]}
        self.starts = {v.name: v.start for v in self.variables.values() if v.start is not None}
        self.given: dict[str, Any] = {}  # the parameters and inputs that the host has set
        self.seed_name = self.instance_name  # a saved state brings its own
        self.start_s = 0.0
        self.running = False
        self._getters: dict[int, Callable[[], Any]] = {}
        self._warned: set[str] = set()

    @abstractmethod
    def prepare(self) -> None:
        """Make the model from the parameters, at the start time. May raise InputError."""

    @abstractmethod
    def getter(self, variable: Variable) -> Callable[[], Any]:
        """How to read a variable of the prepared model."""

    @abstractmethod
    def take_input(self, name: str, value: float) -> None: ...

    @abstractmethod
    def advance(self, time_s: float, step_s: float) -> None: ...

    @abstractmethod
    def saved(self) -> list[Any]:
        """What changes as time goes on, plain enough for JSON."""

    @abstractmethod
    def restore(self, saved: list[Any]) -> None: ...

    def value(self, name: str) -> Any:
        return self.given.get(name, self.starts[name])

    def fail(self, message: str) -> NoReturn:
        """pythonfmu logs an exception's text as a printf format, and only if logging is on."""
        print(f"{self.instance_name}: {message}", file=sys.stderr)
        raise InputError(message.replace("%", "percent")) from None

    def warn(self, message: str) -> None:
        print(f"{self.instance_name}: Note: {message}", file=sys.stderr)
        self.log(message.replace("%", "percent"), Fmi2Status.warning)

    def warn_once(self, template: str, *values: object) -> None:
        if template not in self._warned:
            self._warned.add(template)
            self.warn(template.format(*values))

    def setup_experiment(self, start_time: float, *_: object) -> None:
        if not abs(start_time) <= MAX_TIME_S:
            self.fail("the start time must be finite and within 1e12 s.")
        self.start_s, self._getters = start_time, {}

    def exit_initialization_mode(self) -> None:
        self._ensure_prepared()
        self.running = True

    def do_step(self, current_time: float, step_size: float) -> bool:
        if not (step_size > 0 and self.running and abs(current_time) + step_size <= MAX_TIME_S):
            if not self.running:
                self.fail("doStep needs an initialised FMU that has not been terminated.")
            if step_size != 0 or not math.isfinite(current_time):
                self.fail("time and step size must be within 1e12 s, and the step not negative.")
            return True
        self.advance(current_time, step_size)
        return True

    def terminate(self) -> None:
        self.running = False

    def get_real(self, references: list[int]) -> list[Any]:
        getters = self._getters
        try:
            if len(references) == 1:  # the usual call, and the cost of a step
                return [getters[references[0]]()]
            return [getters[reference]() for reference in references]
        except KeyError:
            return [self._get_unprepared(reference) for reference in references]

    get_integer = get_boolean = get_real

    def _get_unprepared(self, reference: int) -> Any:
        variable = self._variable(reference)
        if variable.causality != "output":
            return self.value(variable.name)
        self._ensure_prepared()
        return self._getters[reference]()

    def set_real(self, references: list[int], values: list[Any]) -> None:
        for reference, value in zip(references, values, strict=True):
            variable = self._variable(reference)
            if variable.causality == "input":
                self._check_input(variable, value)
                if self._getters:
                    self.take_input(variable.name, value)
            elif variable.causality != "parameter" or self.running:
                self.fail(
                    f"{variable.name} cannot be set now: only inputs can after initialisation."
                )
            else:
                self._getters = {}
            self.given[variable.name] = value

    set_integer = set_boolean = set_real

    def _check_input(self, variable: Variable, value: float) -> None:
        if not math.isfinite(value):
            self.fail(f"{variable.name} must be a finite number.")
        highest_c = MAX_SUPPLY_C if variable.name == SUPPLY.name else _MAX_TAP_C
        if variable.unit == "degC" and not 0 <= value <= highest_c:
            self.warn_once(_ODD_TEMPERATURE, variable.name, value, highest_c)

    def _variable(self, reference: int) -> Variable:
        if reference not in self.variables:
            self.fail(f"no variable has the value reference {reference}.")
        return self.variables[reference]

    def _ensure_prepared(self) -> None:
        if not self._getters:
            try:
                self.prepare()
            except InputError as error:
                self.fail(str(error))
            self._getters = {reference: self.getter(v) for reference, v in self.variables.items()}
            self._feed_inputs()

    def _feed_inputs(self) -> None:
        for variable in self.variables.values():
            if variable.causality == "input":
                self.take_input(variable.name, self.value(variable.name))

    def _parameters(self) -> dict[str, Any]:
        names = (v.name for v in self.variables.values() if v.causality == "parameter")
        return {name: self.given[name] for name in names if name in self.given}

    def _get_fmu_state(self) -> dict[str, Any]:
        return {
            "given": dict(self.given),
            "seed_name": self.seed_name,
            "start_s": self.start_s,
            "running": self.running,
            "saved": self.saved() if self._getters else None,
        }

    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        before = self._parameters(), self.seed_name
        self.given, self.start_s = dict(state["given"]), state["start_s"]
        self.running, self.seed_name = state["running"], state["seed_name"]
        if state["saved"] is None or (self._parameters(), self.seed_name) != before:
            self._getters = {}
        if state["saved"] is not None:
            self._ensure_prepared()
            self._feed_inputs()
            self.restore(state["saved"])
