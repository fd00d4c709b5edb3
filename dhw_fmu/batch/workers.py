"""Where a district's work is done: here, or by the workers of an executor."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from typing import NamedTuple, TypeVar

from ..core.errors import refusal
from ..core.flags import Flag

Job = TypeVar("Job")
Result = TypeVar("Result")

RESUME = "Then run the same command again. It skips what is finished."


class Workers(NamedTuple):
    executor: Executor | None = None
    threads: int | None = 1  # for one building; None is all cores
    under_way: int = 32  # jobs handed over at a time, which bounds the memory
    watch: Callable[[], None] = lambda: None  # raises if waiting for a result is in vain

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
                    yield self._result(waiting.popleft())
            while waiting:
                yield self._result(waiting.popleft())
        finally:
            for future in waiting:
                future.cancel()

    def _result(self, future: Future[Result]) -> Result:
        while not wait([future], timeout=1).done:
            self.watch()
        return future.result()


@contextlib.contextmanager
def local_workers(cores: int, jobs: int) -> Iterator[Workers]:
    processes = min(cores, jobs)
    if processes <= 1:
        yield Workers(None, cores)
        return
    from .processes import NotStarted, Processes

    with Processes(processes) as executor:
        try:
            yield Workers(executor, cores // processes, max(32, 2 * processes))
        except NotStarted:
            raise refusal(
                "a worker was stopped as it started. In a Python script, put your code under "
                '`if __name__ == "__main__":`, as each worker imports the script. Or give {flag}.',
                flag=Flag("jobs", "1"),
            ) from None
        except BrokenExecutor:
            raise refusal(
                "a worker was stopped, perhaps for lack of memory. Close other programs, or give "
                "fewer {flag}. {resume}",
                flag=Flag("jobs"),
                resume=RESUME,
            ) from None
