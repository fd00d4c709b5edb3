"""Runs the C engine, in several threads where the households are independent of each other."""

import ctypes
import threading
import weakref
from collections.abc import Callable

import numpy as np

from ..core.errors import InputError
from ..core.method import refusals
from ..core.method.plan import Plan
from ..core.model import Model
from ..core.units import DAY_S, Floats
from .library import Cause, Failure
from .packing import packed_plan

_CHUNK_L = 2e6  # about five milliseconds of work, after which we look up for Ctrl+C
_SLOTS_OF_ALL_THREADS = 100_000_000  # each thread has arrays of its own


class _Worker:
    """One engine, and the flows of the turns that it has taken."""

    def __init__(
        self, library: ctypes.CDLL, plan: Plan, numbers: Floats, slots: int, groups: list[int]
    ):
        self._model = plan.model
        self._library, self._numbers = library, numbers  # the engine points into them
        self._failure = Failure()
        self.flows = [np.zeros(slots) for _ in set(groups)]
        addresses = [flow.ctypes.data for flow in self.flows]
        targets = (ctypes.c_void_p * len(groups))(*(addresses[group] for group in groups))
        self._engine = library.dhw_engine_new(
            numbers.ctypes.data, len(numbers), targets, self._failure
        )
        if not self._engine:
            raise _error(self._failure, self._model)
        weakref.finalize(self, library.dhw_engine_free, self._engine)
        self.turns: int = library.dhw_engine_turns(self._engine)

    def run(self, first: int, end: int) -> None:
        if not self._library.dhw_engine_run(self._engine, first, end, self._failure):
            raise _error(self._failure, self._model)

    def finish(self) -> int:
        """Completes the flows, and returns the late flow."""
        return int(self._library.dhw_engine_finish(self._engine))


def _error(failure: Failure, model: Model) -> Exception:
    """The C engine's failure as the NumPy engine would raise it, so that it can be translated."""
    match failure.cause:
        case Cause.MEMORY:
            return MemoryError()
        case Cause.FLOW_LIMIT:
            return InputError(refusals.cannot_pass(model))
        case Cause.ONE_AT_A_TIME:
            return InputError(refusals.not_one_at_a_time(model))
        case Cause.NO_DAY_LEFT:
            return InputError(refusals.no_day_left(model.categories[int(failure.figures[0])]))
        case Cause.TOO_MANY_DRAWS:
            filled_slots, allowed_slots = failure.figures
            return InputError(refusals.too_many_draws(filled_slots, allowed_slots))
    return InputError(failure.text.decode(errors="replace"))


def check_plan(library: ctypes.CDLL, plan: Plan) -> None:
    """Starting an engine checks its plan. As it takes no turn, it needs no room for flows."""
    _Worker(library, plan, packed_plan(plan), 0, [0] * len(plan.model.categories))


def compiled_engine(
    library: ctypes.CDLL,
    threads: int,
    progress: Callable[[float], object],
    plan: Plan,
    groups: list[int],
) -> tuple[list[Floats], int]:
    """Flows are whole numbers, so the sum has the same bytes however the turns are split."""
    model, numbers = plan.model, packed_plan(plan)
    slots = model.days * DAY_S // model.draw_grid_s
    chunk = max(1, int(_CHUNK_L / model.days / (model.household_l + 20)))
    most = min(model.households // chunk, _SLOTS_OF_ALL_THREADS // slots // len(set(groups)))
    count = 1 if model.limit_is_shared else max(1, min(threads, most))
    workers = [_Worker(library, plan, numbers, slots, groups) for _ in range(count)]
    _share_out(workers, chunk, progress)
    progress(1)
    late = sum(worker.finish() for worker in workers)
    first, *others = workers
    for other in others:
        for total, part in zip(first.flows, other.flows, strict=True):
            total += part
    return first.flows, late


def _share_out(workers: list[_Worker], chunk: int, progress: Callable[[float], object]) -> None:
    """The first worker runs in this thread, which is the one that hears Ctrl+C."""
    turns = workers[0].turns
    firsts, lock = iter(range(0, turns, chunk)), threading.Lock()
    failures: dict[int, BaseException] = {}

    def work(worker: _Worker, tell: Callable[[float], object]) -> None:
        first = 0
        try:
            while not failures:
                with lock:
                    first = next(firsts, turns)
                if first == turns:
                    return
                worker.run(first, min(first + chunk, turns))
                tell(first / turns)
        except BaseException as failure:
            failures[first] = failure

    threads = [threading.Thread(target=work, args=(w, lambda _: None)) for w in workers[1:]]
    for thread in threads:
        thread.start()
    work(workers[0], progress)
    for thread in threads:
        thread.join()
    if failures:
        raise failures[min(failures)]  # the one that a single thread would have met
