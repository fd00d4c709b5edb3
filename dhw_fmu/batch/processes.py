"""Local worker processes, which end with their parent and whose death is always noticed.

ProcessPoolExecutor has one pipe for all results, and waits for ever if a worker dies while it
sends a large one. Here each worker has a pipe of its own, and a thread that listens to it.
"""

import multiprocessing
import multiprocessing.connection
import os
import queue
import signal
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from typing import Any


class NotStarted(BrokenExecutor):
    """A worker ended before it was ready."""


class Processes(ThreadPoolExecutor):
    def __init__(self, count: int) -> None:
        super().__init__(count)
        context = multiprocessing.get_context("spawn")  # as they must start on Windows
        self._idle: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._processes = []
        self._ready: set[Any] = set()
        for _ in range(count):
            ours, theirs = context.Pipe()
            self._processes.append(context.Process(target=_serve, args=(theirs,), daemon=True))
            self._processes[-1].start()
            theirs.close()
            self._idle.put((ours, self._processes[-1].sentinel))

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        return super().submit(self._ask, (work, arguments, named))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """At once: a job can take minutes, and no worker writes a file."""
        for process in self._processes:
            process.terminate()
        super().shutdown(wait, cancel_futures=cancel_futures)
        for process in self._processes:
            process.join()

    def _ask(self, call: object) -> Any:
        pipe, ended = self._idle.get()
        try:
            if pipe not in self._ready:
                # On Windows, a worker that ends before it has taken its pipe leaves that open.
                if pipe not in multiprocessing.connection.wait([pipe, ended]):
                    raise NotStarted
                pipe.recv()
                self._ready.add(pipe)
            pipe.send(call)
            result, error = pipe.recv()
        except (EOFError, OSError):
            raise (BrokenExecutor if pipe in self._ready else NotStarted) from None
        finally:
            self._idle.put((pipe, ended))
        if error:
            raise error
        return result


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        pipe.send(None)  # ready
        while True:
            work, arguments, named = pipe.recv()
            try:
                answer: tuple[Any, Exception | None] = work(*arguments, **named), None
            except Exception as error:
                answer = None, error
            pipe.send(answer)
    except (EOFError, OSError):
        return


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
