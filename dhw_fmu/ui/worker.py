"""The worker's loop: it reads one job a line, and answers each with a line of JSON."""

import json
import os
import signal
import sys
import traceback
from contextlib import chdir

from ..api.calls import heard_by
from ..core.errors import InputError
from ..core.messages import Message, message_of
from ..tables.cells.limits import most_steps
from . import limits
from .jobs import JOBS, Order, PageListener, SourceFault
from .messages import fault, unforeseen


def work() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches us too, but the server ends us
    most_steps.set(limits.STEPS)  # so that a longer file is refused before it is read in full
    answers, sys.stdout = sys.stdout.buffer, sys.stderr

    def send(line: str) -> None:
        answers.write(line.encode() + b"\n")
        answers.flush()

    for line in sys.stdin.buffer:
        job, values, folder = json.loads(line)
        order = Order(values, PageListener(lambda share: send(f"{share:.3f}")))
        send(answer(job, order, folder))


def answer(job: str, order: Order, folder: str) -> str:
    """Do a job in a folder, and give its result or its fault as JSON."""
    details = {}
    try:
        with chdir(folder), heard_by(order.listener):
            return json.dumps(JOBS[job](order), allow_nan=False)
    except SourceFault as error:
        message, details = error.message, error.details
    except InputError as error:
        message = message_of(error)
    except MemoryError:
        message = Message("There is not enough memory. Take fewer days or a longer time step.")
    except Exception:
        traceback.print_exc()
        message = unforeseen()
    failed = fault(message, order.language, **details)
    failed["fault"]["message"] = failed["fault"]["message"].replace(folder + os.sep, "")
    return json.dumps(failed)


if __name__ == "__main__":
    work()
