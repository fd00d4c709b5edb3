"""Hosts for Model Exchange in FMI 2 and 3. They integrate the outputs themselves."""

from ctypes import c_double

import fmpy
import numpy as np
from helpers.fmu_masters import Master


class Solver(Master):
    """After initialisation it leaves the FMU in event mode."""

    interface = "modelExchange"

    def __init__(self, path, *arguments, **parameters):
        self.indicator_count = fmpy.read_model_description(path).numberOfEventIndicators
        self.is_continuous = False
        super().__init__(path, *arguments, **parameters)

    def begin(self):
        """Ends an event, and returns the time of the next."""
        update = (
            self.fmu.newDiscreteStates if self.version == "2" else self.fmu.updateDiscreteStates
        )
        *_, next_s = update()
        self.fmu.enterContinuousTimeMode()
        self.is_continuous = True
        return next_s

    def take_event(self):
        self.fmu.enterEventMode()
        return self.begin()

    def visit(self, time_s, **inputs):
        self.fmu.setTime(time_s)
        self.set(**inputs)
        if self.is_continuous:
            self.fmu.completedIntegratorStep()

    def indicators(self):
        values = (c_double * self.indicator_count)()
        self.fmu.getEventIndicators(values, len(values))
        return list(values)


class SearchingSolver(Solver):
    """Steps past each event, reads the outputs there, and searches back, as OpenModelica does.

    Like the code that OpenModelica writes, it takes no event at the start, believes the first time
    event to be at 0, and takes one only when `next event < time` becomes true.
    """

    def integrals(self, stop_s, names, longest_step_s=5000, inputs=lambda time_s: {}):
        """Of the outputs over hours, so l from l/h and Wh from W."""
        self.inputs, self.next_event_s, self.events = inputs, 0, 0
        time_s, totals, step_s = self.time_s, np.zeros(len(names)), 1e-4
        while time_s < stop_s:
            signs, before = self._signs_at(time_s), np.array(self.get(*names))
            trial_s = min(time_s + step_s, stop_s)
            has_event, after = self._signs_at(trial_s) != signs, np.array(self.get(*names))
            end_s = self._first_change_s(time_s, trial_s, signs) if has_event else trial_s
            # The solver's polynomial, here a line, runs through the trial point.
            at_end = before + (after - before) * (end_s - time_s) / (trial_s - time_s)
            totals += (before + at_end) / 2 * (end_s - time_s) / 3600
            time_s, step_s = end_s, min(50 * step_s, longest_step_s)
            if has_event:
                self._take_events(time_s, signs)
        return totals

    def _signs_at(self, time_s):
        self.visit(time_s, **self.inputs(time_s))
        return [self.next_event_s < time_s, *(value > 0 for value in self.indicators())]

    def _first_change_s(self, before_s, after_s, signs):
        while after_s - before_s > 1e-5:
            middle_s = (before_s + after_s) / 2
            if self._signs_at(middle_s) == signs:
                before_s = middle_s
            else:
                after_s = middle_s
        return after_s

    def _take_events(self, time_s, signs):
        while True:
            before, signs = signs, self._signs_at(time_s)
            if not (signs[0] > before[0] or signs[1:] != before[1:]):
                return
            self.next_event_s = self.take_event()
            self.events += 1
