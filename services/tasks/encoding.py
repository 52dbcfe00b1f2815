"""The one form in which a job's result is stored: JSON, shaped by the result's declared type.

The stored text names no module and no function. Decoding builds only the frozen dataclasses that
the type itself declares, so nothing in the store can run code.
"""

import base64
import io
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np

from analytics.analysis import Analysis
from analytics.preparation.prepare import Prepared
from analytics.settings import Settings

_SUBCLASS = "$class"


@dataclass
class _Context:
    """The analysis on whose reading a result is decoded. An analysis in the result replaces it."""

    analysis: Analysis | None

    def under(self, params: Any) -> Analysis:
        if self.analysis is None:
            raise TypeError("This result can be decoded only beside an analysis of its data.")
        self.analysis = self.analysis.under(Settings.from_params(params))
        return self.analysis


class _Codec(NamedTuple):
    dump: Callable[[Any], Any]
    load: Callable[[Any, _Context], Any]


def encode(kind: Any, value: object) -> Any:
    """Turn a value of this type into values for JSON.

    An analysis is kept as its settings. A prepared series is left out, and must be that of the
    analysis that comes before it.
    """
    return _codec(kind).dump(value)


def decode(kind: Any, stored: Any, analysis: Analysis | None = None) -> Any:
    """Rebuild what `encode` was given, on the reading of this analysis."""
    return _codec(kind).load(stored, _Context(analysis))


def _dump_array(array: np.ndarray) -> str:
    saved = io.BytesIO()
    np.save(saved, array, allow_pickle=False)
    return base64.b64encode(saved.getbuffer()).decode()


def _load_array(text: str, _: _Context) -> np.ndarray:
    return np.load(io.BytesIO(base64.b64decode(text)), allow_pickle=False)


_AS_IT_IS = _Codec(lambda value: value, lambda stored, _: stored)
_LEAVES: dict[Any, _Codec] = {
    **dict.fromkeys((Any, Literal, NoneType, str), _AS_IT_IS),
    bool: _AS_IT_IS._replace(dump=bool),
    int: _AS_IT_IS._replace(dump=int),
    # JSON has no NaN or infinity, so those are spelled out.
    float: _Codec(lambda x: float(x) if math.isfinite(x) else str(x), lambda x, _: float(x)),
    np.ndarray: _Codec(_dump_array, _load_array),
    Settings: _Codec(Settings.to_params, lambda params, _: Settings.from_params(params)),
    Analysis: _Codec(lambda one: one.settings.to_params(), lambda params, on: on.under(params)),
    Prepared: _Codec(lambda _: True, lambda _, on: on.analysis and on.analysis.prepared),
}


@cache
def _codec(kind: Any) -> _Codec:
    origin, parts = get_origin(kind) or kind, get_args(kind)
    if hasattr(origin, "__value__"):  # An alias, as NumPy's NDArray is in some versions.
        return _codec(origin.__value__)
    if origin in _LEAVES:
        return _LEAVES[origin]
    if origin in (Union, UnionType):
        return _optional([part for part in parts if part is not NoneType])
    if origin in (dict, Mapping) and parts[0] is str:
        dump, load = _codec(parts[1])
        return _Codec(
            lambda given: {key: dump(value) for key, value in given.items()},
            lambda stored, on: {key: load(value, on) for key, value in stored.items()},
        )
    if origin in (list, Sequence) or (origin is tuple and set(parts[1:]) <= {..., parts[0]}):
        (dump, load), collect = _codec(parts[0]), list if origin is list else tuple
        return _Codec(
            lambda given: list(map(dump, given)),
            lambda stored, on: collect(load(value, on) for value in stored),
        )
    return _fields(kind)


def _optional(kinds: list[Any]) -> _Codec:
    """Make the codec of a union: one type or None, or types that JSON holds as they are."""
    if len(kinds) > 1:
        if not all(kind in (str, int, float, bool) or get_args(kind) == (str,) for kind in kinds):
            raise TypeError(f"A result cannot hold a union of {kinds}.")
        return _AS_IT_IS
    dump, load = _codec(kinds[0])
    return _Codec(
        lambda value: None if value is None else dump(value),
        lambda stored, on: None if stored is None else load(stored, on),
    )


def _fields(kind: Any) -> _Codec:
    """Keep a frozen dataclass or a named tuple field by field. A direct subclass is named."""
    is_frozen = is_dataclass(kind) and vars(kind)["__dataclass_params__"].frozen
    if not (is_frozen or hasattr(kind, "_fields")):
        raise TypeError(f"A result cannot hold {kind}: use a frozen dataclass.")
    codecs = {name: _codec(hint) for name, hint in get_type_hints(kind).items()}
    subclasses = {other.__name__: _codec(other) for other in kind.__subclasses__()}

    def dump(value: Any) -> Any:
        if type(value) is not kind:
            name = type(value).__name__
            return {_SUBCLASS: name, **subclasses[name].dump(value)}
        return {name: codec.dump(getattr(value, name)) for name, codec in codecs.items()}

    def load(stored: Any, on: _Context) -> Any:
        if (name := stored.get(_SUBCLASS, kind.__name__)) != kind.__name__:
            return subclasses[name].load(stored, on)
        # A field that is newer than the stored result takes its default.
        return kind(**{x: codec.load(stored[x], on) for x, codec in codecs.items() if x in stored})

    return _Codec(dump, load)
