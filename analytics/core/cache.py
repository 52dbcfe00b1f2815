"""Remembers recent results, so that a change recomputes only what depends on it."""

import hashlib
import threading
from collections.abc import Callable, Hashable, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache, cached

P = ParamSpec("P")
T = TypeVar("T")

BUDGET_BYTES = 600_000_000
_ENTRY_BYTES = 200_000  # Charged for every entry, which bounds their number.
_SCALARS = (str, int, float, type(None))


def _array_bytes(entry: Any) -> int:
    """Count the bytes of the arrays in a cache entry. One that several parts share counts once."""
    total, seen, left = 0, set(), [entry]
    while left:
        value = left.pop()
        if isinstance(value, _SCALARS) or id(value) in seen:
            continue
        seen.add(id(value))
        if isinstance(value, tuple | list):
            left += value
        elif isinstance(value, dict):
            left += value.values()
        elif hasattr(type(value), "__dataclass_fields__"):
            left += vars(value).values()
        else:
            total += int(getattr(value, "nbytes", 0))
    return total


# An entry is charged for its key too, because the key keeps the data alive.
_entries: LRUCache[Hashable, tuple[Hashable, Any]] = LRUCache(
    BUDGET_BYTES, getsizeof=lambda entry: _ENTRY_BYTES + _array_bytes(entry)
)


@cached(_entries, key=lambda key, compute: key, condition=threading.Condition())
def _entry(key: Hashable, compute: Callable[[], Any]) -> tuple[Hashable, Any]:
    return key, compute()


def recall(key: Hashable, compute: Callable[[], T]) -> T:
    """Give the result kept under a key, or compute it: once, even if threads ask together."""
    return _entry(key, compute)[1]


def remember(function: Callable[P, T]) -> Callable[P, T]:
    """Keep the results of a pure function of hashable arguments."""

    @wraps(function)
    def remembered(*args: P.args, **kwargs: P.kwargs) -> T:
        return recall((function, args, tuple(kwargs.items())), lambda: function(*args, **kwargs))

    return remembered


def fingerprint(value: object) -> Hashable:
    """A key for a value that may hold arrays and mappings. Equal contents give equal keys."""
    if isinstance(value, np.ndarray):
        return value.shape, value.dtype.str, hashlib.sha256(value.tobytes()).digest()
    if isinstance(value, Mapping):
        return fingerprint(tuple(value.items()))
    return tuple(map(fingerprint, value)) if isinstance(value, tuple | list) else value
