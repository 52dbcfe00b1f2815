"""What surrounds every call: one BLAS thread, and errors and cautions in Python's terms."""

import inspect
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache

import numpy as np
import scipy.linalg  # noqa: F401 - it has a BLAS of its own, which must be loaded to be limited.
from threadpoolctl import ThreadpoolController

from analytics.core import errors
from analytics.core.findings import Action
from analytics.core.origin import origin_called
from analytics.export.command import REPORTED
from lagscope._errors import Caution, InputError
from lagscope._frames import LAYOUT

# Remedies in a message, and characters in each, to keep it readable.
_MOST_REMEDIES, _LONGEST_REMEDY = 4, 100


class _OneThread:
    """A context that limits BLAS to one thread.

    Sums shared among threads round otherwise than the command's, and small ones are slower. The
    limit is the whole process's, so the first call to come sets it and the last lifts it.
    """

    def __init__(self) -> None:
        self._lock, self._calls, self._limit = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._calls:
                self._limit.enter_context(_libraries().limit(limits=1, user_api="blas"))
            self._calls += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._calls -= 1
            if not self._calls:
                self._limit.close()


_ONE_THREAD = _OneThread()
_libraries = cache(ThreadpoolController)


@contextmanager
def calling(in_memory: bool) -> Iterator[None]:
    """Compute as the command line does, and raise the public error."""
    try:
        # A result that overflows says so itself.
        with _ONE_THREAD, np.errstate(all="ignore"), origin_called("data" if in_memory else "file"):
            yield
    except errors.InputError as error:
        message = worded(str(error), error.setting, error.actions, in_memory)
        raise InputError(message, error.setting) from None


def worded(text: str, option: str | None, actions: Sequence[Action], in_memory: bool) -> str:
    """Follow a message with the options that settle it. Data in memory has no layout to set."""
    if in_memory and option in LAYOUT:
        option = None
    remedies = list(dict.fromkeys(filter(None, map(_as_options, actions))))[:_MOST_REMEDIES]
    remedy = " or ".join(remedies) or (option if option in REPORTED else None)
    return f"{text} (Option: {remedy})" if remedy else text


def caution(text: str) -> None:
    """Warn, at the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("lagscope._", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, Caution, stacklevel=level)


def _as_options(action: Action) -> str:
    """Spell a remedy as keyword options, or give "" if it removes something or is no option."""
    changes = {name.removeprefix("+"): value for name, value in action.changes.items()}
    if not all(name in REPORTED and value not in (None, []) for name, value in changes.items()):
        return ""
    written = ", ".join(f"{name}={value!r}" for name, value in changes.items())
    return written if len(written) <= _LONGEST_REMEDY else ", ".join(changes)
