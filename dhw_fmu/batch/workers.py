"""Where a district's work is done: here, in local processes, or on a Dask cluster."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import NamedTuple, TypeVar

from ..core.errors import InputError, shown

Job = TypeVar("Job")
Result = TypeVar("Result")

_RESUME = "Run the command again; it skips what is finished."


class Workers(NamedTuple):
    executor: Executor | None = None
    threads: int | None = 1  # for one building; None is all cores
    under_way: int = 32  # jobs handed over at a time, which bounds the memory

    def results(self, work: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
        """In the jobs' order whichever finishes first, so that a sum's bytes never vary."""
        if self.executor is None:
            yield from map(work, jobs)
            return
        waiting: deque[Future[Result]] = deque()
        try:
            for job in jobs:
                waiting.append(self.executor.submit(work, job))
                if len(waiting) > self.under_way:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        finally:
            for future in waiting:
                future.cancel()


@contextlib.contextmanager
def local_workers(cores: int, jobs: int) -> Iterator[Workers]:
    processes = min(cores, jobs)
    if processes <= 1:
        yield Workers(None, cores)
        return
    from .processes import Processes

    with Processes(processes) as executor:
        try:
            yield Workers(executor, cores // processes, max(32, 2 * processes))
        except BrokenExecutor:
            raise InputError(
                f"a worker was stopped, perhaps for lack of memory. {_RESUME}"
            ) from None


@contextlib.contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Dask hands the jobs of a worker that dies to another."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In the checkout, run: python -m pip install ".[cluster]"'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"--scheduler {shown(address)}: no Dask scheduler answers there. Give the address "
            "that it printed, such as tcp://127.0.0.1:8786."
        ) from None
    with client:
        try:
            yield Workers(
                client.get_executor(pure=False), 1, max(32, 2 * sum(client.nthreads().values()))
            )
        except KilledWorker:
            raise InputError(
                f"the cluster's workers keep dying. Give them more memory. {_RESUME}"
            ) from None
