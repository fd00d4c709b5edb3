"""Workers on a running Dask cluster, and one plain message for each way in which it fails."""

import contextlib
import logging
import pkgutil
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from ..core.as_text import shown
from ..core.errors import InputError, refusal
from ..core.flags import Flag
from ..core.messages import Message
from ..version import VERSION
from .workers import RESUME, Workers

_PATIENCE_S = 5  # without a worker, before the user is told
_ANSWER_S = 10  # for a scheduler to answer
_VERSION_NAME = "dhw_fmu.version:VERSION"


@contextlib.contextmanager
def cluster_workers(
    address: str, wait_s: float | None, tell: Callable[[str], None]
) -> Iterator[Workers]:
    """Dask hands the jobs of a worker that dies to another."""
    try:
        from distributed import Client
    except ImportError:
        raise refusal(
            '{flag} needs Dask. Install it with: python -m pip install "dask[distributed]"',
            flag=Flag("scheduler"),
        ) from None
    with _without_dasks_logs():
        try:
            client = Client(address, timeout=_ANSWER_S, set_as_default=False)
        except (OSError, ValueError):
            raise refusal(
                "{flag} {address}: no Dask scheduler answers there. Start one, and give the "
                "address that it prints, such as tcp://127.0.0.1:8786. {resume}",
                flag=Flag("scheduler"),
                address=shown(address),
                resume=RESUME,
            ) from None
        try:
            _check_packages(client)
            under_way = max(32, 2 * _threads(client))
            yield Workers(
                client.get_executor(pure=False), 1, under_way, _watch(client, wait_s, tell)
            )
        except Exception as error:
            if not isinstance(error, InputError):
                _explain(client, error)
            raise
        finally:
            with contextlib.suppress(OSError):
                client.close(timeout=2)


@contextlib.contextmanager
def _without_dasks_logs() -> Iterator[None]:
    """They would put pages of traceback before our message."""
    disabled = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="distributed")
            yield
    finally:
        logging.disable(disabled)


def _check_packages(client: Any) -> None:
    """Asks with a function of Python's own, which a machine without dhw-fmu can run too."""
    try:
        client.run_on_scheduler(pkgutil.resolve_name, _VERSION_NAME)
    except ImportError as error:
        raise _lacking("the Dask scheduler", error) from None
    answers = client.run(pkgutil.resolve_name, _VERSION_NAME, on_error="return")
    for address, answer in answers.items():
        if isinstance(answer, ImportError):
            raise _lacking(f"the Dask worker {address}", answer)
        if isinstance(answer, str) and answer != VERSION:
            raise InputError(
                f"the Dask worker {address} has dhw-fmu {answer}, but this is {VERSION}. Install "
                f"the same version on all workers, and restart them. {RESUME}"
            )


def _lacking(machine: str, error: ImportError) -> InputError:
    return InputError(
        f"{machine} cannot import dhw-fmu ({error}). Install dhw-fmu {VERSION} for the scheduler "
        f"and all workers, and restart them. {RESUME}"
    )


def _threads(client: Any) -> int:
    """Of all workers together. Asking also shows that the scheduler is still there."""
    with contextlib.suppress(OSError):
        if client.status == "running" and (scheduler := client.scheduler):
            return sum(client.sync(scheduler.ncores, callback_timeout=_ANSWER_S * 3).values())
    raise InputError(
        f"the Dask scheduler has ended, or no longer answers. Start the cluster again. {RESUME}"
    ) from None


def _watch(client: Any, wait_s: float | None, tell: Callable[[str], None]) -> Callable[[], None]:
    """Jobs are handed in before the wait, as a cluster may start its workers only then."""
    alone_since: float | None = None

    def check() -> None:
        nonlocal alone_since
        alone_since = None if _threads(client) else alone_since or time.monotonic()
        if alone_since is None:
            return
        alone_s = time.monotonic() - alone_since
        if alone_s >= _PATIENCE_S:
            tell(
                Message(
                    "The Dask cluster has no workers, so this is waiting for some. Stop it with "
                    "Ctrl+C, or set a limit with {flag}.",
                    flag=Flag("wait_s"),
                )
            )
        if wait_s is not None and alone_s >= wait_s:
            raise refusal(
                'the Dask cluster has had no workers for {seconds:g} s. Start some with "dask '
                'worker {address}", or give a longer {flag}. {resume}',
                seconds=wait_s,
                address=client.scheduler.address,
                flag=Flag("wait_s"),
                resume=RESUME,
            )

    return check


def _explain(client: Any, error: Exception) -> None:
    """Raises an InputError if the cluster is the cause of `error`."""
    from distributed import KilledWorker

    if isinstance(error, KilledWorker):
        raise InputError(
            f"the cluster's workers keep dying. Give them more memory. {RESUME}"
        ) from None
    _threads(client)
    _check_packages(client)  # a worker may have joined since the start
