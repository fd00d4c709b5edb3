"""What holds in each call of a public function, and how its notes reach whoever called it."""

import functools
import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple, ParamSpec, TypeVar

from ..core.errors import InputError
from ..engines.generation import progress_to
from ..writing.files import inputs_kept
from .arguments import check_spelling, checked

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class ResultWarning(UserWarning):
    """A note on files that were written: what was assumed, or what a format cannot hold.

    The command prints the same text after "Note:". Python's module `warnings` can hide the notes,
    or collect them.

    Example:
        >>> import warnings
        >>> from dhw_fmu import ResultWarning, build_fmu
        >>> with warnings.catch_warnings(record=True) as notes:
        ...     warnings.simplefilter("always", ResultWarning)
        ...     path = build_fmu("flats", "my flat.fmu", fmi=1)
        >>> print(notes[-1].message)
        EnergyPlus cannot unpack an FMU with a space in its name. Use _ instead.
    """


class Listener:
    """Hears what a call says beside its result. This one is Python's; a terminal has another."""

    def note(self, note: str) -> None:
        warnings.warn(str(note), ResultWarning, stacklevel=_depth_in_package())

    def part_of_text(self, note: str) -> None:
        """A note that also stands in the result's text, which a program may never print."""
        self.note(note)

    def summary(self, text: str) -> None:
        """What was written, from a function whose result is a plain list and so has no text."""

    def progress(self, share: float) -> None:
        """Is told the share done of a long run, and 1 at its end. It may raise to stop the run."""

    @contextmanager
    def counting(self, total: int, unit: str) -> Iterator[Callable[[int], object]]:
        """For many profiles. The function that it yields is told how many more are done."""
        yield lambda _more: None


class _Call(NamedTuple):
    listener: Listener
    told: set[str]


_call: ContextVar[_Call | None] = ContextVar("call", default=None)


@contextmanager
def heard_by(listener: Listener) -> Iterator[None]:
    """All within this is one call: each note is told once, and no input is overwritten."""
    with _one_call(listener), progress_to(listener.progress):
        yield


@contextmanager
def _one_call(listener: Listener) -> Iterator[None]:
    before = _call.set(_Call(listener, set()))
    try:
        with inputs_kept():
            yield
    finally:
        _call.reset(before)


def listener() -> Listener:
    call = _call.get()
    return call.listener if call else Listener()


def tell(notes: Iterable[str]) -> None:
    call = _call.get() or _Call(Listener(), set())
    for note in notes:
        if note not in call.told:
            call.told.add(note)
            call.listener.note(note)


def public(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes a function one call, in which all bad input raises InputError.

    None for an optional keyword is its default.
    """
    parameters = inspect.signature(function).parameters.values()
    positional = [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    optional = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY and p.default is not p.empty]

    @functools.wraps(function)
    def called(*arguments: Any, **keywords: Any) -> Result:
        named = checked(function, dict(zip(positional, arguments, strict=False)))
        arguments = (*named.values(), *arguments[len(named) :])
        check_spelling(keywords, own=[*positional, *optional])
        given = {
            k: value for k, value in keywords.items() if value is not None or k not in optional
        }
        keywords = checked(function, given)
        if _call.get():
            return function(*arguments, **keywords)
        try:
            with _one_call(Listener()), _file_errors_refused():
                return function(*arguments, **keywords)
        except InputError as error:
            error.__traceback__ = None  # or a notebook shows pages of our code above the message
            raise

    return called


class _UnusableFile(InputError, OSError):
    """A name that the system refuses."""


@contextmanager
def _file_errors_refused() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if isinstance(error, InputError) or not error.filename:
            raise
        raise _UnusableFile(f"{error.filename}: {error.strerror}. Choose another name.") from None


def _depth_in_package() -> int:
    """So that a warning points at the caller's own line."""
    frame, depth = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").startswith("dhw_fmu."):
        frame, depth = frame.f_back, depth + 1
    return depth
